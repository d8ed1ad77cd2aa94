#include <fmt/format.h>

#include <cmath>

#include "boundary.hpp"
#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/core/option_table.hpp"
#include "tdesign/designs/io/file_options.hpp"

namespace tdesign::c {
namespace {

/// Calls `use` with the row of this name and the options that it is for. Returns false if C has
/// none.
template <class Use>
bool with_option(tdesign_options& options, std::string_view name, const Use& use) {
  const auto look_in = [&](auto table, auto& target) {
    const auto* option = find_option(table, name);
    return option != nullptr && option->role != OptionRole::disk && use(*option, target);
  };
  return look_in(generate_options(), options.values) ||
         look_in(reading_options(), options.reading) ||
         look_in(writing_options(), options.writing) ||
         look_in(harmonic_options(), options.harmonics) ||
         look_in(weights_options(), options.weighting);
}

/// `set` returns whether the option is of its kind.
template <class Set>
int set_option(tdesign_options* options, const char* name, const char* kind, const Set& set) try {
  require(options, "options");
  require(name, "name");
  if (!with_option(*options, name, set))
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

const char* tdesign_option_kind(const char* name) try {
  tdesign_options unused;
  const char* kind = nullptr;
  c::with_option(unused, name != nullptr ? name : "", [&](const auto& option, auto& /*target*/) {
    kind = option_kind_names.names.at(static_cast<std::size_t>(option.member.kind)).data();
    return true;
  });
  return kind;
} catch (...) {
  return nullptr;
}

int tdesign_option_integer(tdesign_options* options, const char* name, int64_t value) {
  if (options != nullptr && name != nullptr && std::string_view(name) == "keep_best") {
    if (value != 0 && value != 1) return c::failed(TDESIGN_BAD_INPUT, "keep_best must be 0 or 1");
    options->keep_best = value == 1;
    return TDESIGN_OK;
  }
  return c::set_option(options, name, "an integer", [&](const auto& option, auto& target) {
    const bool flag = option.member.kind == OptionKind::flag;
    if (!flag && option.member.kind != OptionKind::integer) return false;
    if (const std::int64_t most = flag ? 1 : option.range.most; value < 0 || value > most)
      throw InputError(fmt::format("{} must be from 0 to {}, not {}", name, most, value));
    option.member.set(target, flag ? FieldValue(value == 1) : field(value));
    return true;
  });
}

int tdesign_option_real(tdesign_options* options, const char* name, double value) {
  return c::set_option(options, name, "a real number", [&](const auto& option, auto& target) {
    if (option.member.kind != OptionKind::real) return false;
    if (std::isnan(value)) throw InputError(fmt::format("{} cannot be NaN", name));
    option.member.set(target, value);
    return true;
  });
}

int tdesign_option_text(tdesign_options* options, const char* name, const char* value) {
  return c::set_option(options, name, "text", [&](const auto& option, auto& target) {
    c::require(value, "value");
    if (option.name == "smoothing" && std::string_view(value) == "auto") {
      options->harmonics.smoothing.reset();
      return options->harmonics.auto_smoothing = true;
    }
    if (option.member.kind != OptionKind::text) return false;
    option.member.set(target, std::string(value));
    return true;
  });
}

int tdesign_option_points(tdesign_options* options, const char* name, const double* xyz,
                          size_t count) {
  return c::set_option(options, name, "points", [&](const auto& option, auto& target) {
    if (option.member.kind != OptionKind::points) return false;
    target.*option.member.points = c::copied_points(xyz, count);
    return true;
  });
}

int tdesign_option_numbers(tdesign_options* options, const char* name, const double* values,
                           size_t count) {
  return c::set_option(options, name, "numbers", [&](const auto& option, auto& target) {
    if (option.member.kind != OptionKind::numbers) return false;
    c::require(values, "values");
    if (count > max_points)
      throw InputError(fmt::format("{} numbers are beyond the limit of {}", count, max_points));
    (target.*option.member.numbers).assign(values, values + count);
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
