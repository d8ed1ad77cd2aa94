#include "tdesign/harmonics/evaluator.hpp"

#include <numeric>

#include "catch.hpp"
#include "plain.hpp"
#include "simd.hpp"
#include "tdesign/designs/generate/solve/problem.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/harmonics/fast_transform.hpp"
#include "tdesign/harmonics/transform.hpp"
#include "tdesign/harmonics/zonal_series.hpp"
#include "tdesign/lib/machine/threads.hpp"

using namespace tdesign;

namespace {

constexpr EvaluatorKind all_kinds[] = {EvaluatorKind::pairwise, EvaluatorKind::direct,
                                       EvaluatorKind::fast};

double criterion_of(EvaluatorKind kind, int degree, const Points& points) {
  return make_evaluator(kind, {degree})->evaluate(points, {}, full_accuracy).value;
}

/// Points where a transform is most likely to go wrong.
Points awkward_points(const std::string& family, std::size_t count) {
  Points points = plain::scattered(count, count);
  for (Vec3& p : points) {
    if (family == "clustered") p = normalised(Vec3{0.3, -0.5, 0.6} + 0.05 * p);
    if (family == "polar")
      p = normalised(
          {0.2 * p.x * std::pow(p.z, 8), 0.2 * p.y * std::pow(p.z, 8), p.z > 0 ? 1.0 : -1.0});
    if (family == "date line") p = normalised({p.x, 1e-9 * p.y * std::pow(p.z, 20), p.z});
  }
  if (family == "polar") points.insert(points.end(), {{0, 0, 1}, {0, 0, -1}, {0, 0, 1}});
  if (family == "date line")
    points.insert(points.end(), {{-1, 0, 0}, {-1, -0.0, 0}, {1, -0.0, 0}, {0, 1, 0}});
  return points;
}

}  // namespace

TEST_CASE("every evaluator agrees with plain code on every SIMD target", "[harmonics]") {
  Points points = plain::scattered(70);
  points.insert(points.end(), {{0, 0, 1}, {0, 0, -1}, points[0], -1 * points[1]});
  const auto n = static_cast<double>(points.size());
  for (const int degree : {1, 2, 3, 8, 21}) {
    for (const bool uniform : {true, false}) {
      Points expected, gradient(points.size());
      const double factor = uniform ? 1 / (n * n) : 1 / (2 * n);
      const long double sum = plain::pair_sum(
          points, degree, [&](int l) { return uniform ? 1 : 1.0L / (l * (l + 1)); }, &expected);
      for (Vec3& g : expected) g = factor * g;
      for (const SimdTarget& target : simd_targets()) {
        const ScopedSimdTarget scope(target);
        for (const auto kind : all_kinds) {
          CAPTURE(degree, uniform, target.name, kind);
          const auto evaluator =
              make_evaluator(kind, {degree, uniform ? Weighting::uniform : Weighting::by_degree});
          CHECK(evaluator->evaluate(points, gradient, full_accuracy).value ==
                Approx(factor * sum).epsilon(1e-12));
          CHECK(plain::relative_error(plain::flat(gradient), plain::flat(expected)) < 1e-12);
        }
      }
    }
  }
}

TEST_CASE("the three evaluators agree on awkward points, few or many", "[harmonics]") {
  for (const std::string family : {"random", "clustered", "polar", "date line"}) {
    for (const auto& [degree, count] :
         {std::pair{6, 1500}, {7, 1500}, {60, 9}, {61, 9}, {130, 300}}) {
      const Points points = awkward_points(family, count);
      Points expected(points.size()), gradient(points.size());
      const double value = make_evaluator(EvaluatorKind::direct, {degree})
                               ->evaluate(points, expected, full_accuracy)
                               .value;
      for (const auto kind : {EvaluatorKind::pairwise, EvaluatorKind::fast}) {
        CAPTURE(family, degree, count, kind);
        CHECK(make_evaluator(kind, {degree})->evaluate(points, gradient, full_accuracy).value ==
              Approx(value).epsilon(1e-11));
        CHECK(plain::relative_error(plain::flat(gradient), plain::flat(expected)) < 1e-10);
      }
    }
  }
}

TEST_CASE("gradients match finite differences", "[harmonics]") {
  const Points points = awkward_points("polar", 5), others = plain::scattered(9);
  std::vector<double> x(plain::flat(points).begin(), plain::flat(points).end());
  for (const double entry : plain::flat(others)) x.push_back(1.3 * entry);
  for (const auto kind : all_kinds) {
    const Arrangement all_free{.orbits = points.size() + others.size()};
    WeylObjective objective(7, Unknowns(all_free), kind, one_process());
    objective.fix_accuracy(full_accuracy);
    CHECK(plain::gradient_error(std::ref(objective), x) < 1e-7);
  }
}

TEST_CASE("the regular polyhedra are 2-, 3- and 5-designs and no more", "[harmonics]") {
  for (const auto& [points, degree] :
       {std::pair{plain::tetrahedron(), 2}, {plain::octahedron(), 3}, {plain::icosahedron(), 5}}) {
    for (const auto kind : all_kinds) {
      CHECK(std::abs(criterion_of(kind, degree, points)) <
            (kind == EvaluatorKind::pairwise ? 1e-14 : 1e-28));
      CHECK(criterion_of(kind, degree + 1, points) > 1);
    }
  }
  // The octahedron's degree 4: 9 (2 P_4(1) + 4 P_4(0)) / 6.
  CHECK(criterion_of(EvaluatorKind::direct, 4, plain::octahedron()) == Approx(5.25));
}

TEST_CASE("A does not change under rotation, permutation or the number of threads", "[harmonics]") {
  const Points points = plain::scattered(600);
  const Vec3 z = normalised({1, -2, 0.5});
  const Isometry rotation{tangent_frame(z).u, tangent_frame(z).v, z};
  Points moved(points.rbegin(), points.rend());
  for (Vec3& p : moved) p = rotation(p);
  for (const auto kind : all_kinds) {
    const double expected = criterion_of(kind, 40, points);
    for (const int threads : {1, 3}) {
      const ScopedThreads scope(threads);
      CHECK(criterion_of(kind, 40, moved) == Approx(expected).epsilon(1e-12));
    }
  }
}

TEST_CASE("sin^m theta does not underflow at high degree", "[harmonics]") {
  // By the addition theorem, one point anywhere has A = t (t + 2).
  for (const double theta : {0.0, 1e-200, 1e-3, 0.37, 0.8, 1.5}) {
    CHECK(criterion_of(EvaluatorKind::direct, 2500, {from_angles(theta, 1)}) ==
          Approx(2500.0 * 2502).epsilon(1e-9));
  }
  const Points pair{from_angles(0.37, 1), from_angles(0.375, 1.01)};
  Points expected, gradient(2);
  plain::pair_sum(
      pair, 2500, [](int) { return 0.25L; }, &expected);
  make_evaluator(EvaluatorKind::direct, {2500})->evaluate(pair, gradient, full_accuracy);
  CHECK(plain::relative_error(plain::flat(gradient), plain::flat(expected)) < 1e-8);
}

TEST_CASE("the basis matrix has the textbook harmonics, and the kernel matrix is its Gram matrix",
          "[harmonics]") {
  const Points points = plain::scattered(40);
  std::vector<double> y(harmonic_count(6) * 40), kernel(std::size_t{40} * 40);
  basis_matrix(6, points, y);
  const Vec3 p = points[0];
  const double unit = std::sqrt(0.25 / std::numbers::pi);
  const std::vector expected{unit, unit * std::sqrt(3) * p.y, unit * std::sqrt(3) * p.z,
                             unit * std::sqrt(3) * p.x, unit * std::sqrt(15) * p.x * p.y};
  CHECK(plain::relative_error(std::span(y).first(5), expected) < 1e-15);
  for (const SimdTarget& target : simd_targets()) {
    const ScopedSimdTarget scope(target);
    kernel_matrix(ZonalSeries::reproducing_kernel(6), points, kernel);
    for (std::size_t j = 0; j < 40; ++j) {
      CHECK(kernel[j] == near(std::inner_product(y.data(), &y[49], &y[49 * j], 0.0), 1e-13));
    }
  }
}

namespace {

struct Outputs {
  Coefficients sums;
  std::vector<double> values;
  Points gradients;
};

struct Inputs {
  Inputs(int degree, Points at) : points(std::move(at)), expansion(degree), weights(points.size()) {
    Random random(test_seed(degree));
    for (double& value : expansion.values()) value = random.normal();
    for (int l = 0; l <= degree; ++l) expansion.sine(l, 0) = 0;
    for (double& weight : weights) weight = random.normal();
  }

  Outputs through(EvaluatorKind kind, double accuracy, bool single = false) const {
    Outputs out{expansion, weights, points};
    const auto transform = make_transform(kind, expansion.degree());
    if (single) dynamic_cast<FastTransform&>(*transform).allow_single_precision();
    transform->set_points(points, accuracy);
    transform->adjoint(weights, out.sums);
    transform->synthesise(expansion, out.values);
    transform->gradient(expansion, out.gradients);
    return out;
  }

  Points points;
  Coefficients expansion;
  std::vector<double> weights;
};

}  // namespace

TEST_CASE("adjoint and synthesis are transposes, at any accuracy", "[harmonics]") {
  for (const int degree : {1, 14, 47}) {
    const Inputs in(degree, awkward_points(degree == 14 ? "polar" : "random", 200));
    for (const auto& [kind, accuracy] : {std::pair{EvaluatorKind::direct, 0.0},
                                         {EvaluatorKind::fast, 0.0},
                                         {EvaluatorKind::fast, 1e-2}}) {
      const Outputs out = in.through(kind, accuracy);
      const auto sums = out.sums.values(), expansion = in.expansion.values();
      CHECK(std::inner_product(sums.begin(), sums.end(), expansion.begin(), 0.0) ==
            near(std::inner_product(out.values.begin(), out.values.end(), in.weights.begin(), 0.0),
                 1e-11 * degree));
    }
  }
}

TEST_CASE("the fast transform stays within the accuracy asked for, on every SIMD target",
          "[harmonics]") {
  for (const std::string family : {"random", "clustered", "polar", "date line"}) {
    for (const auto& [degree, count] : {std::pair{3, 2000}, {24, 2000}, {101, 100}}) {
      const Inputs in(degree, awkward_points(family, count));
      const Outputs exact = in.through(EvaluatorKind::direct, full_accuracy);
      for (const SimdTarget& target : simd_targets()) {
        const ScopedSimdTarget scope(target);
        for (const auto& [accuracy, single] : {std::pair{1e-2, true},
                                               {1e-4, true},
                                               {1e-2, false},
                                               {1e-4, false},
                                               {1e-6, true},
                                               {1e-8, false},
                                               {1e-10, false},
                                               {1e-12, false}}) {
          INFO(accuracy << (single ? ", single precision allowed" : ""));
          CAPTURE(family, degree, target.name);
          const Outputs out = in.through(EvaluatorKind::fast, accuracy, single);
          CHECK(plain::relative_error(out.sums.values(), exact.sums.values()) < accuracy);
          CHECK(plain::relative_error(out.values, exact.values) < accuracy);
          CHECK(plain::relative_error(plain::flat(out.gradients), plain::flat(exact.gradients)) <
                accuracy);
        }
        if (family != "random") break;
      }
    }
  }
}
