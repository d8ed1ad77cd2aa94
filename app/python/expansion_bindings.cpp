// analyse, synthesise and the harmonic matrix. The package has checked the arrays' shapes.
#include <cstring>
#include <numbers>

#include "conversions.hpp"
#include "tdesign/designs/core/limits.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/lib/machine/threads.hpp"

namespace tdesign::python {
namespace {

template <class Number>
using Columns = nb::ndarray<const Number, nb::ndim<2>, nb::c_contig, nb::device::cpu>;

std::span<const Vec3> points_in(const Rows& rows) {
  return {reinterpret_cast<const Vec3*>(rows.data()), rows.size() / 3};
}

/// A NumPy array that owns the numbers, without a copy.
template <class Number>
nb::object as_matrix(std::vector<Number> numbers, std::size_t rows) {
  auto* owned = new std::vector(std::move(numbers));
  const nb::capsule owner(owned,
                          [](void* p) noexcept { delete static_cast<std::vector<Number>*>(p); });
  return nb::ndarray<nb::numpy, Number>(owned->data(), {rows, owned->size() / rows}, owner).cast();
}

/// Runs `work` with the options, and returns what `convert` makes of its result. If the points do
/// not determine the coefficients, it returns the message and the highest order instead.
template <class Work, class Convert>
nb::object run_with(const nb::dict& keywords, const Work& work, const Convert& convert) {
  const Options given(keywords);
  HarmonicOptions o = given.fill(harmonic_options());
  given.take("threads", o.threads);
  given.take("auto_smoothing", o.auto_smoothing);
  given.take("exact_degree", o.exact_degree);
  const auto weights = given.get<Vector>("weights");
  if (weights) o.weights = {weights->data(), weights->size()};
  Pulse pulse;
  o.proceed = [&] { return pulse.beat([] { return true; }); };
  try {
    return convert(without_gil([&] { return work(o); }));
  } catch (const UndeterminedError& error) {
    return nb::make_tuple(error.what(), error.highest_order);
  } catch (const Error&) {
    pulse.finish();
    throw;
  }
}

template <class Number>
void define_transforms(nb::module_& m) {
  m.def(
      "analyse",
      [](const Rows& points, const Columns<Number>& values, int order, const nb::dict& keywords) {
        return run_with(
            keywords,
            [&](const HarmonicOptions& o) {
              return analyse(points_in(points), std::span(values.data(), values.size()), order, o);
            },
            [&](std::vector<Number> found) {
              return as_matrix(std::move(found), harmonic_count(order));
            });
      },
      nb::arg().noconvert(), nb::arg().noconvert(), nb::arg(), nb::arg());
  m.def(
      "synthesise",
      [](const Rows& points, const Columns<Number>& coefficients, int order,
         const nb::dict& keywords) {
        return run_with(
            keywords,
            [&](const HarmonicOptions& o) {
              return synthesise(points_in(points),
                                std::span(coefficients.data(), coefficients.size()), order, o);
            },
            [&](std::vector<Number> found) {
              return as_matrix(std::move(found), points.shape(0));
            });
      },
      nb::arg().noconvert(), nb::arg().noconvert(), nb::arg(), nb::arg());
}

/// What a design's report shows, if these are still its points and weights. Else 0.
int exact_degree(const Design& design, const Rows& points, const std::optional<Vector>& weights) {
  const bool same = points.size() == 3 * design.points.size() &&
                    std::memcmp(points.data(), design.points.data(), points.nbytes()) == 0 &&
                    (weights ? std::ranges::equal(weights_with_sum(design, 4 * std::numbers::pi),
                                                  std::span(weights->data(), weights->size()))
                             : design.weights.empty());
  return same ? exact_degree_of(design) : 0;
}

}  // namespace

void define_expansion(nb::module_& m) {
  define_transforms<double>(m);
  define_transforms<std::complex<double>>(m);
  m.def("exact_degree", exact_degree, nb::arg(), nb::arg(), nb::arg().none());
  m.def(
      "are_unit_vectors",
      [](const Rows& points, std::optional<int> threads) {
        check_threads(threads.value_or(0));
        const ScopedThreads chosen(threads.value_or(0));
        return are_unit_vectors(points_in(points));
      },
      nb::arg(), nb::arg().none());
  m.def("harmonic_matrix", [](const Rows& points, int order, const nb::dict& keywords) {
    return run_with(
        keywords,
        [&](const HarmonicOptions& o) { return harmonic_matrix(points_in(points), order, o); },
        [](HarmonicMatrix found) {
          nb::dict fields;
          fields["matrix"] = as_matrix(std::move(found.entries), found.rows);
          fields["condition_number"] = found.condition_number;
          fields["highest_order"] = found.highest_order;
          return fields;
        });
  });
}

}  // namespace tdesign::python
