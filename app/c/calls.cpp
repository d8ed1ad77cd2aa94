// The functions that make a set.
#include <cmath>

#include "boundary.hpp"
#include "tdesign/designs/base/limits.hpp"
#include "tdesign/designs/catalogue.hpp"
#include "tdesign/designs/weights.hpp"
#include "tdesign/lib/machine/system.hpp"
#include "tdesign/lib/machine/threads.hpp"

namespace tdesign::c {
namespace {

/// Runs `make`, which takes options whose `progress` is the caller's function.
template <class Make>
int make_set(const tdesign_options* options, tdesign_set** set, const Make& make) try {
  require(static_cast<const void*>(set), "set");
  *set = nullptr;
  const tdesign_options defaults;
  const tdesign_options& given = options != nullptr ? *options : defaults;
  GenerateOptions values = given.values;
  bool stopped = false;
  values.progress = [&](const Progress& p) {
    if (given.progress == nullptr || stopped) return !stopped;
    const std::string stage(p.stage);
    const tdesign_progress shown{stage.c_str(), p.points, p.iteration,
                                 p.residual.value_or(std::nan("")), p.seconds};
    stopped = given.progress(&shown, given.progress_data) != 0;
    return !stopped;
  };
  try {
    Design design = make(values);
    if (stopped) throw NoDesignError("interrupted", std::move(design));
    *set = new tdesign_set(std::move(design));
    return TDESIGN_OK;
  } catch (const NoDesignError& error) {
    if (given.keep_best) *set = new tdesign_set(error.best());
    return failed(stopped ? TDESIGN_STOPPED : TDESIGN_NO_DESIGN, error.what());
  }
} catch (...) {
  return failed_by_exception();
}

}  // namespace
}  // namespace tdesign::c

using namespace tdesign;

int tdesign_generate(int degree, const tdesign_options* options, tdesign_set** set) {
  return c::make_set(options, set, [&](GenerateOptions& o) {
    o.degree = degree;
    return generate(o);
  });
}

int tdesign_catalogue(int degree, const tdesign_options* options, tdesign_set** set) {
  return c::make_set(options, set, [&](const GenerateOptions& o) {
    check_threads(o.threads);
    const ScopedThreads threads(o.threads);
    return o.weighted ? catalogue_rule(degree) : catalogue_design(degree, o.sigma);
  });
}

int tdesign_verify(const double* xyz, const double* weights, size_t count, int degree,
                   const tdesign_options* options, tdesign_set** set) {
  return c::make_set(options, set, [&](const GenerateOptions& o) {
    Design design{c::copied_points(xyz, count)};
    if (weights != nullptr) design.weights.assign(weights, weights + count);
    const double start = wall_seconds();
    const auto proceed = [&] {
      return o.progress({.stage = "verify", .points = count, .seconds = wall_seconds() - start});
    };
    design.report =
        verify(design.points, {.degree = degree == 0 ? std::nullopt : std::optional(degree),
                               .tolerance = o.tolerance.value_or(default_tolerance),
                               .sigma = o.sigma,
                               .threads = o.threads,
                               .proceed = proceed,
                               .weights = design.weights,
                               .explain = true});
    return design;
  });
}

int tdesign_exact_weights(const double* xyz, size_t count, int degree,
                          const tdesign_options* options, tdesign_set** set) {
  return c::make_set(options, set, [&](const GenerateOptions& o) {
    return exact_weights(c::copied_points(xyz, count),
                         {degree, o.tolerance.value_or(default_tolerance), o.threads, o.progress});
  });
}
