// The functions that make a set.
#include <cmath>

#include "boundary.hpp"
#include "tdesign/designs/catalogue.hpp"
#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/weights.hpp"
#include "tdesign/lib/machine/system.hpp"
#include "tdesign/lib/machine/threads.hpp"

namespace tdesign::c {
namespace {

/// Runs `make`, which takes options whose `progress` is the caller's function, and may add fields.
template <class Make>
int make_set(const tdesign_options* options, tdesign_set** set, const Make& make) try {
  require(static_cast<const void*>(set), "set");
  *set = nullptr;
  const tdesign_options& given = options_or_defaults(options);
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
    Fields extra;
    Design design = make(values, extra);
    if (stopped) throw NoDesignError("interrupted", std::move(design));
    *set = new tdesign_set(std::move(design), extra);
    return TDESIGN_OK;
  } catch (const NoDesignError& error) {
    if (given.keep_best) *set = new tdesign_set(error.best());
    return failed(stopped ? TDESIGN_STOPPED : TDESIGN_NO_DESIGN, error.what());
  }
} catch (...) {
  return failed_by_exception();
}

/// `findings` says what to look at, and `o` how.
Report judged(const Points& points, VerifyOptions findings, const GenerateOptions& o) {
  const double start = wall_seconds();
  findings.tolerance = o.tolerance.value_or(default_tolerance);
  findings.sigma = o.sigma;
  findings.threads = o.threads;
  findings.proceed = [&] {
    return o.progress(
        {.stage = "verify", .points = points.size(), .seconds = wall_seconds() - start});
  };
  return verify(points, findings);
}

std::optional<int> unless_zero(int degree) {
  return degree == 0 ? std::nullopt : std::optional(degree);
}

}  // namespace
}  // namespace tdesign::c

using namespace tdesign;

int tdesign_generate(int degree, const tdesign_options* options, tdesign_set** set) {
  return c::make_set(options, set, [&](GenerateOptions& o, Fields& /*extra*/) {
    o.degree = degree;
    return generate(o);
  });
}

int tdesign_catalogue(int degree, const tdesign_options* options, tdesign_set** set) {
  return c::make_set(options, set, [&](const GenerateOptions& o, Fields& extra) {
    check_threads(o.threads);
    const ScopedThreads threads(o.threads);
    Catalogued found = take_from_catalogue(degree, o.weighted, o.symmetry, o.sigma);
    extra = entry_fields(found.entry);
    return std::move(found.design);
  });
}

int tdesign_verify(const double* xyz, const double* weights, size_t count, int degree,
                   const tdesign_options* options, tdesign_set** set) {
  return c::make_set(options, set, [&](const GenerateOptions& o, Fields& /*extra*/) {
    PointSet given = c::copied_set(xyz, weights, count, options);
    Report report =
        c::judged(given.points,
                  {.degree = c::unless_zero(degree), .weights = given.weights, .explain = true}, o);
    return to_design(std::move(given), std::move(report));
  });
}

int tdesign_verify_file(const void* bytes, size_t size, const char* name, int degree,
                        const tdesign_options* options, tdesign_set** set) {
  return c::make_set(options, set, [&](const GenerateOptions& o, Fields& extra) {
    PointSet found = c::read_contents(bytes, size, name, options);
    extra = {{"reading", found.reading}};
    Report report = c::judged(found.points, verify_options(found, c::unless_zero(degree)), o);
    return to_design(std::move(found), std::move(report));
  });
}

int tdesign_exact_weights(const double* xyz, size_t count, int degree,
                          const tdesign_options* options, tdesign_set** set) {
  return c::make_set(options, set, [&](const GenerateOptions& o, Fields& /*extra*/) {
    return exact_weights(c::copied_points(xyz, count),
                         {degree, o.tolerance.value_or(default_tolerance), o.threads, o.progress, 0,
                          c::options_or_defaults(options).weighting.max_gain});
  });
}
