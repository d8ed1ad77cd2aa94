// What must hold for every row of the table of groups.
#include "tdesign/designs/symmetry/group_table.hpp"
#include "catch.hpp"
#include "plain.hpp"
#include "seeded.hpp"
#include "simd.hpp"
#include "tdesign/designs/generate/plan/recipe.hpp"
#include "tdesign/designs/generate/solve/dense_model.hpp"
#include "tdesign/designs/generate/start/starts.hpp"
#include "tdesign/designs/symmetry/counts.hpp"
#include "tdesign/designs/symmetry/finder.hpp"
#include "tdesign/designs/symmetry/images.hpp"
#include "tdesign/designs/symmetry/operations.hpp"
#include "tdesign/harmonics/zonal_series.hpp"

using namespace tdesign;

namespace {

/// Four general orbits, one on each mirror, and all the axes.
struct MixedSet {
  MixedSet(Symmetry symmetry, bool weighted)
      : arrangement{symmetry, 4, (1U << group_of(symmetry).axis_orbits.size()) - 1, {}, weighted} {
    Random random(test_seed());
    for (std::size_t k = 0; k < arrangement.types().on_mirrors.size(); ++k) {
      arrangement.orbits += arrangement.on_mirrors.at(k) = 1;
      at.representatives.push_back(arrangement.type(k).along_arc(0.1 + 0.2 * random.uniform()));
    }
    while (at.representatives.size() < arrangement.orbits)
      at.representatives.push_back(random.direction());
    for (std::size_t k = 0; k < arrangement.weight_count(); ++k)
      at.weights.push_back(0.7 + 0.6 * random.uniform());
  }

  Arrangement arrangement;
  Configuration at;
};

void check_closure(const Group& group) {
  const Vec3 p = normalised({0.3, 0.52, 0.8});
  Points orbit;
  for (const Isometry& g : group.elements) orbit.push_back(g(p));
  PointFinder finder(orbit, 2e-15);
  std::size_t matches = 0;
  for (const Isometry& g : group.elements)
    matches +=
        std::ranges::count_if(orbit, [&](Vec3 q) { return finder.point_at(g(q)).has_value(); });
  CHECK(matches == group.order() * group.order());
  CHECK(group.cosets.size() * group.axial.order() == group.order());
}

/// The kernel, averaged over the group, spans the invariant harmonics.
void check_invariants(const Group& group, int degree) {
  const Points points = plain::scattered(3 * group.invariants(degree) + 20);
  Matrix gram(points.size(), points.size());
  const ZonalSeries kernel = ZonalSeries::reproducing_kernel(degree);
  std::vector<double> row(points.size() + Columns::padding);
  const Columns columns(points);
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (const Isometry& g : group.elements) {
      zonal_row(kernel, g(points[i]), columns, 0, row.data());
      for (std::size_t j = 0; j < points.size(); ++j) gram(j, i) += row[j];
    }
  }
  const std::vector<double> values = symmetric_eigenvalues(gram);
  CHECK(std::ranges::count_if(values, [&](double v) { return v > 1e-12 * values.back(); }) ==
        group.invariants(degree) + 1);
}

void check_objective(const MixedSet& set, int degree) {
  const Unknowns unknowns(set.arrangement);
  const Unknowns::Saved whole = unknowns.to_saved(set.at);
  CHECK(unknowns.from_saved(whole).representatives == set.at.representatives);
  CHECK(unknowns.from_saved(whole).weights == set.at.weights);
  const auto x = unknowns.to_vector(set.at);
  const double residual = plain::residual(whole.points, degree, whole.weights);
  for (const auto kind : {EvaluatorKind::direct, EvaluatorKind::fast}) {
    WeylObjective objective(degree, unknowns, kind, one_process(),
                            Clearance(set.arrangement, degree));
    objective.fix_accuracy(full_accuracy);
    CHECK(plain::gradient_error(std::ref(objective), x) < 1e-7);
    std::vector<double> gradient(x.size());
    objective(x, gradient);
    CHECK(objective.residual() == Approx(residual).epsilon(1e-12));
  }
}

/// At a zero, the Gauss-Newton matrix is the Hessian.
void check_gauss_newton(Symmetry symmetry, bool weighted) {
  constexpr int degree = 6;
  const Pattern pattern{symmetry, weighted};
  Arrangement arrangement =
      arrangements_of(pattern, usual_count(pattern, 2 * degree, HUGE_VAL)).front();
  Random random(test_seed());
  const Watch always = [](const Progress& /*progress*/) { return true; };
  SolveOptions options =
      recipe_for_attempt({{.degree = degree, .tolerance = 1e-12}}, arrangement).descent;
  options.keeps_clear = false;
  Attempt attempt(options, relaxed_start(arrangement, degree, random, tuned::even_discs));
  attempt.converge({.most = 10}, random, always);
  REQUIRE(attempt.solution().stop == Stop::converged);
  const Unknowns unknowns(arrangement);
  const auto x = unknowns.to_vector(attempt.solution().configuration);
  WeylObjective objective(degree, unknowns, EvaluatorKind::direct, one_process());
  for (const SimdTarget& target : simd_targets()) {
    const ScopedSimdTarget scope(target);
    DenseModel model(degree, unknowns);
    Matrix normal(model.dimension(), model.dimension());
    model.linearise(x, normal);
    // A single unknown would not do: it may run along the family of designs.
    std::vector<double> step(model.dimension()), product(step.size()), change(step.size());
    for (double& entry : step) entry = 1e-6 * random.normal();
    for (std::size_t i = 0; i < step.size(); ++i) {
      for (std::size_t j = 0; j < step.size(); ++j)
        product[i] += normal(std::max(i, j), std::min(i, j)) * step[j];
    }
    std::vector<double> move(x.size()), moved(x.size()), gradient(x.size()), rise(x.size());
    model.to_step(step, move);
    for (const double side : {-0.5, 0.5}) {
      for (std::size_t i = 0; i < x.size(); ++i) moved[i] = x[i] + side * move[i];
      objective(moved, gradient);
      for (std::size_t i = 0; i < x.size(); ++i) rise[i] += 2 * side * gradient[i];
    }
    model.to_local(rise, change);
    CAPTURE(target.name);
    CHECK(plain::relative_error(product, change) < 1e-5);
  }
}

void check_newton_steps(Symmetry symmetry, int degree) {
  const Design design = seeded(
      {.degree = degree, .solver = Solver::gn, .symmetry = symmetry, .sigma = SigmaMode::skip});
  CHECK(plain::residual(design.points, degree) < 1e-13);
}

void check_recognition(const MixedSet& set) {
  const Symmetry symmetry = set.arrangement.symmetry;
  const Unknowns::Saved whole = Unknowns(set.arrangement).to_saved(set.at);
  const Design rows =
      one_of_each_orbit({.points = whole.points, .weights = whole.weights}, symmetry);
  CHECK(rows.points.size() == set.arrangement.weight_count());
  CHECK(Expansion(symmetry, rows.points, 1e-9).points.size() == whole.points.size());

  const Points axes = plain::scattered(2, 5);
  Points turned;
  for (const Vec3 p : whole.points) turned.push_back(frame_along(axes[0], axes[1])(p));
  const Arrangement found =
      SymmetryFinder(turned, whole.weights, 1e-10).find_largest().value_or(Orbits{}).arrangement;
  CHECK(symmetry_names(found.symmetry) == symmetry_names(symmetry));
  CHECK(found.mirror_orbits() == set.arrangement.mirror_orbits());
}

void check_groups(const std::function<bool(int)>& takes_fold) {
  for (const Symmetry symmetry : all_point_groups()) {
    const int n = row_of(symmetry).n;
    if (!takes_fold(n)) continue;
    CAPTURE(symmetry_names(symmetry));
    CHECK(symmetry_names.parse(symmetry_names(symmetry)) == symmetry);
    check_closure(group_of(symmetry));
    check_invariants(group_of(symmetry), std::clamp(n + 1, 6, 25));
    check_recognition({symmetry, true});
    if (n <= 6) check_newton_steps(symmetry, 12);
    for (const bool weighted : {false, true}) {
      CAPTURE(weighted);
      if (n <= 6 || weighted == (n % 4 < 2))
        check_objective({symmetry, weighted}, std::clamp(n + 2, 11, 26));
      if (n <= 6 || weighted == (n % 4 < 2)) check_gauss_newton(symmetry, weighted);
    }
  }
}

}  // namespace

TEST_CASE("the smallest groups are closed, counted, differentiated and recognised", "[designs]") {
  check_groups([](int n) { return n == 1; });
}

TEST_CASE("the groups with n = 1 have the orientation of their families", "[designs]") {
  const Vec3 p{1, 2, 3};
  for (const auto& [name, images] : {std::pair{"c1v", Points{{1, -2, 3}}},
                                     {"d1", {{1, -2, -3}}},
                                     {"d1h", {{1, -2, -3}, {1, 2, -3}, {1, -2, 3}}},
                                     {"d1d", {{1, -2, -3}, {-1, -2, -3}, {-1, 2, 3}}}}) {
    CAPTURE(name);
    const Symmetry symmetry = symmetry_names.parse(name);
    const Group& group = group_of(symmetry);
    CHECK(group.order() == images.size() + 1);
    for (const Vec3 image : images)
      CHECK(std::ranges::any_of(group.elements, [&](const Isometry& g) { return g(p) == image; }));
    check_closure(group);
    check_invariants(group, 6);
    check_newton_steps(symmetry, 12);
    for (const bool weighted : {false, true}) {
      check_objective({symmetry, weighted}, 11);
      check_gauss_newton(symmetry, weighted);
    }
  }
}

TEST_CASE("all the groups up to 24-fold are closed, counted, differentiated and recognised",
          "[designs][slow]") {
  check_groups([](int n) { return n > 1 && n <= 24; });
}
