// The functions that read a set.
#include <cmath>
#include <numbers>

#include "boundary.hpp"
#include "tdesign/designs/core/field.hpp"
#include "tdesign/designs/io/report/report_json.hpp"
#include "tdesign/designs/io/report/report_text.hpp"

using namespace tdesign;

namespace {

template <class T>
const T* field_of(const tdesign_set* set, const char* name) {
  return set != nullptr && name != nullptr ? find_field<T>(set->fields, name) : nullptr;
}

}  // namespace

tdesign_set::tdesign_set(Design found, const Fields& extra)
    : design(std::move(found)),
      weights(weights_with_sum(design, 4 * std::numbers::pi)),
      fields(fields_of(design)),
      text(report_text(design, extra)),
      json(report_json(design, extra)) {
  fields.insert(fields.end(), extra.begin(), extra.end());
  if (!design.report.weighted) return;
  for (const auto& [name, value] : weighted_fields(*design.report.weighted))
    fields.emplace_back("weighted." + name, value);
}

void tdesign_free(tdesign_set* set) { delete set; }

size_t tdesign_size(const tdesign_set* set) {
  return set != nullptr ? set->design.points.size() : 0;
}

const double* tdesign_points(const tdesign_set* set) {
  return set != nullptr ? reinterpret_cast<const double*>(set->design.points.data()) : nullptr;
}

const double* tdesign_weights(const tdesign_set* set) {
  return set != nullptr ? set->weights.data() : nullptr;
}

int tdesign_degree(const tdesign_set* set) {
  return set != nullptr ? set->design.report.degree : 0;
}

double tdesign_residual(const tdesign_set* set) {
  return set != nullptr ? set->design.report.residual : std::nan("");
}

int tdesign_is_exact(const tdesign_set* set) {
  return set != nullptr && set->design.report.verdict == Verdict::design ? 1 : 0;
}

double tdesign_figure(const tdesign_set* set, const char* name) {
  if (const auto* real = field_of<double>(set, name)) return *real;
  if (const auto* whole = field_of<std::int64_t>(set, name)) return static_cast<double>(*whole);
  if (const auto* truth = field_of<bool>(set, name)) return *truth ? 1 : 0;
  return std::nan("");
}

const char* tdesign_text(const tdesign_set* set, const char* name) {
  const auto* text = field_of<std::string>(set, name);
  return text != nullptr ? text->c_str() : nullptr;
}

const char* tdesign_warning(const tdesign_set* set, size_t index) {
  return set != nullptr && index < set->design.warnings.size() ? set->design.warnings[index].c_str()
                                                               : nullptr;
}

const char* tdesign_report(const tdesign_set* set) {
  return set != nullptr ? set->text.c_str() : nullptr;
}

const char* tdesign_json(const tdesign_set* set) {
  return set != nullptr ? set->json.c_str() : nullptr;
}
