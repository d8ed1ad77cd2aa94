// The least-squares problem, for every choice of its variables.
#include "tdesign/designs/generate/solve/problem.hpp"
#include "catch.hpp"
#include "plain.hpp"
#include "seeded.hpp"
#include "simd.hpp"
#include "tdesign/lib/dense/vector_algebra.hpp"

using namespace tdesign;

namespace {

constexpr int problem_degree = 14;

/// Five general orbits, one on each mirror, the axes, and two kept orbits if asked.
Arrangement arrangement_with(Symmetry symmetry, bool weighted, bool keeps) {
  const Group& group = group_of(symmetry);
  Arrangement arrangement{symmetry, 5, (1U << group.axis_orbits.size()) - 1, {}, weighted};
  for (std::size_t k = 0; k < arrangement.types().on_mirrors.size(); ++k)
    arrangement.orbits += arrangement.on_mirrors.at(k) = 1;
  Points kept;
  std::vector<std::uint32_t> orbits;
  for (const Isometry& g : keeps ? group.elements : std::vector<Isometry>()) {
    kept.insert(kept.end(), {g(normalised({3, 1, 2.2})), g(normalised({-1, 4, 0.7}))});
    orbits.insert(orbits.end(), {1, 0});
  }
  arrangement.kept = {kept, orbits};
  return arrangement;
}

/// No image lies near a pole, where J holds moves back.
std::vector<double> random_place(const Unknowns& unknowns, Random& random) {
  const Arrangement& arrangement = unknowns.arrangement();
  const AxialView view = axial_view(arrangement.symmetry);
  Configuration at;
  while (at.representatives.size() < arrangement.orbits) {
    const OrbitType& type = arrangement.type(at.representatives.size());
    const Vec3 p = type.freedom == 1 ? type.along_arc(random.uniform()) : random.direction();
    if (std::ranges::all_of(view.maps, [&](const Isometry& g) { return std::abs(g(p).z) < 0.995; }))
      at.representatives.push_back(p);
  }
  while (at.weights.size() < arrangement.weight_count())
    at.weights.push_back(0.6 + 0.8 * random.uniform());
  return unknowns.to_vector(at);
}

std::vector<double> random_step(const Unknowns& unknowns, std::span<const double> x,
                                Random& random) {
  std::vector<double> local(unknowns.dimension()), v(x.size());
  for (double& entry : local) entry = random.normal();
  Unknowns::Chart(unknowns, x).to_step(local, v);
  return v;
}

std::vector<double> widened(const std::vector<float>& u) { return {u.begin(), u.end()}; }

void check_problem(const Arrangement& arrangement, EvaluatorKind kind, Random& random) {
  const Unknowns unknowns(arrangement);
  const std::vector<double> x = random_place(unknowns, random),
                            v = random_step(unknowns, x, random);
  WeylResiduals problem(problem_degree, unknowns, kind, one_process());
  std::vector<float> f(problem.equations()), jv(f), u(f), ahead(f), behind(f), both(f), twice(f);
  constexpr double h = 1e-4;
  for (const double length : {h, -h}) {
    std::vector<double> moved = v;
    problem.step(x, length, moved);
    problem.residuals(moved, 1e-12, length > 0 ? ahead : behind);
  }
  const WeylResiduals::Misfit misfit = problem.residuals(x, 1e-12, f);
  problem.linearise(x);

  problem.multiply(v, jv);
  std::vector<double> difference(f.size()), back(x.size()), gradient(x.size());
  for (std::size_t k = 0; k < f.size(); ++k) difference[k] = (ahead[k] - behind[k]) / (2 * h);
  CHECK(plain::relative_error(widened(jv), difference) < 3e-3);

  problem.multiply(random_step(unknowns, x, random), u);
  problem.multiply_transposed(u, back);
  CHECK(dot(widened(jv), widened(u)) ==
        Approx(dot(v, back)).margin(1e-5 * norm(widened(jv)) * norm(widened(u))));

  problem.multiply(back, twice);
  problem.multiply_both(u, both);
  CHECK(plain::relative_error(widened(both), widened(twice)) < 3e-3);

  problem.multiply_transposed(f, back);
  for (const auto route : {kind, EvaluatorKind::pairwise}) {
    WeylObjective objective(problem_degree, unknowns, route, one_process());
    objective.fix_accuracy(full_accuracy);
    CHECK(objective(x, gradient) == Approx(misfit.value).epsilon(1e-6));
    CHECK(plain::relative_error(back, gradient) < 3e-3);
  }
  CHECK(dot(widened(f), widened(f)) == Approx(2 * misfit.value).epsilon(1e-6));
}

}  // namespace

TEST_CASE("J is the derivative of f, J' its transpose, and J'f the gradient", "[designs]") {
  const char* group = GENERATE("none", "antipodal", "s6", "d5", "c2v", "d2h", "th", "oh",
                               "tetrahedral", "icosahedral", "ih");
  const bool weighted = GENERATE(false, true), keeps = GENERATE(false, true);
  const Arrangement arrangement = arrangement_with(symmetry_names.parse(group), weighted, keeps);
  Random random(test_seed());
  CAPTURE(group, weighted, keeps);
  check_problem(arrangement, EvaluatorKind::direct, random);
  for (const SimdTarget& target : simd_targets()) {
    const ScopedSimdTarget scope(target);
    check_problem(arrangement, EvaluatorKind::fast, random);
  }
}
