#include <fmt/format.h>

#include <cmath>

#include "boundary.hpp"
#include "tdesign/designs/base/limits.hpp"

namespace tdesign::c {
namespace {

/// `set` returns whether it knows the name.
template <class Set>
int set_option(tdesign_options* options, const char* name, const char* kind, const Set& set) try {
  require(options, "options");
  require(name, "name");
  if (!set(options->values, std::string_view(name)))
    throw InputError(fmt::format("'{}' is no option that takes {}", name, kind));
  return TDESIGN_OK;
} catch (...) {
  return failed_by_exception();
}

}  // namespace
}  // namespace tdesign::c

using namespace tdesign;

tdesign_options* tdesign_options_new() { return new (std::nothrow) tdesign_options; }
void tdesign_options_free(tdesign_options* options) { delete options; }

int tdesign_option_integer(tdesign_options* options, const char* name, int64_t value) {
  return c::set_option(options, name, "an integer", [&](GenerateOptions& o, std::string_view key) {
    const auto take = [&]<class T>(std::string_view own, T& member, std::int64_t most) {
      if (key != own) return false;
      if (value < 0 || value > most)
        throw InputError(fmt::format("{} must be from 0 to {}, not {}", own, most, value));
      member = static_cast<T>(value);
      return true;
    };
    return take("points", o.points, max_points) || take("seed", o.seed, INT64_MAX) ||
           take("threads", o.threads, INT32_MAX) ||
           take("max_iterations", o.max_iterations, INT64_MAX) || take("fewest", o.fewest, 1) ||
           take("weighted", o.weighted, 1) || take("keep_best", options->keep_best, 1) ||
           take("normalise", options->reading.normalise, 1) ||
           take("skip_empty", options->reading.skip_empty, 1) ||
           take("off_mirrors", o.off_mirrors, 1) || take("orbits", options->writing.orbits, 1) ||
           take("axes", options->reading.axes, 1) || take("digits", options->writing.digits, 17);
  });
}

int tdesign_option_real(tdesign_options* options, const char* name, double value) {
  return c::set_option(
      options, name, "a real number", [&](GenerateOptions& o, std::string_view key) {
        const auto take = [&](std::string_view own, std::optional<double>& member) {
          if (key != own) return false;
          if (std::isnan(value)) throw InputError(fmt::format("{} cannot be NaN", own));
          member = value;
          return true;
        };
        return take("tolerance", o.tolerance) || take("max_mesh_ratio", o.max_mesh_ratio) ||
               take("min_sigma", o.min_sigma) || take("time_limit", o.time_limit);
      });
}

int tdesign_option_text(tdesign_options* options, const char* name, const char* value) {
  return c::set_option(options, name, "text", [&](GenerateOptions& o, std::string_view key) {
    c::require(value, "value");
    const auto take = [&](std::string_view own, const auto& names, auto& member) {
      if (key == own) member = names.parse(value);
      return key == own;
    };
    const ColumnConvention columns;
    if (key == "dataset") options->reading.dataset = value;
    return key == "dataset" || take("columns", columns, options->reading.columns) ||
           take("expand", symmetry_names, options->reading.expand) ||
           take("as", columns, options->writing.columns) ||
           take("weights", weight_sum_names, options->writing.weights) ||
           take("method", method_names, o.method) || take("solver", solver_names, o.solver) ||
           take("evaluator", evaluator_names, o.evaluator) || take("start", start_names, o.start) ||
           take("symmetry", symmetry_names, o.symmetry) || take("sigma", sigma_mode_names, o.sigma);
  });
}

int tdesign_option_points(tdesign_options* options, const char* name, const double* xyz,
                          size_t count) {
  return c::set_option(options, name, "points", [&](GenerateOptions& o, std::string_view key) {
    if (key != "start_points" && key != "keep") return false;
    (key == "keep" ? o.keep : o.start_points) = c::copied_points(xyz, count);
    return true;
  });
}

int tdesign_option_progress(tdesign_options* options, tdesign_progress_function function,
                            void* data) {
  if (options == nullptr) return c::failed(TDESIGN_BAD_INPUT, "options is a null pointer");
  options->progress = function;
  options->progress_data = data;
  return TDESIGN_OK;
}
