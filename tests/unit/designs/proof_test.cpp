// The bounds that a proof rests on, each against a route of its own.
#include <utility>

#include "catch.hpp"
#include "plain.hpp"
#include "seeded.hpp"
#include "tdesign/designs/core/random.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/proof/newton.hpp"
#include "tdesign/designs/proof/precise.hpp"
#include "tdesign/designs/proof/sigma_bound.hpp"
#include "tdesign/designs/proof/theorem.hpp"
#include "tdesign/designs/proof/weyl_bound.hpp"
#include "tdesign/designs/symmetry/counts.hpp"
#include "tdesign/designs/symmetry/finder.hpp"
#include "tdesign/designs/tdesign.hpp"

using namespace tdesign;

namespace {

const Pace unwatched = [](double /*done*/) {};

constexpr std::array proved_groups{"none", "ci", "s6",  "s10", "t",  "o",
                                   "i",    "cs", "c7v", "d2d", "td", "th"};

/// Random orbits and weights, with all the axes occupied, and the first orbit on a mirror if there
/// is one.
ExactSet random_set(int degree, Symmetry symmetry, bool weighted, std::size_t orbits = 3) {
  Random random(test_seed(11));
  const unsigned axes = (1U << group_of(symmetry).axis_orbits.size()) - 1;
  Arrangement arrangement{symmetry, orbits, axes, {}, weighted};
  arrangement.on_mirrors[0] = arrangement.types().on_mirrors.empty() ? 0 : 1;
  Configuration centre{random_points(orbits, random)};
  if (symmetry == Symmetry::none) centre.representatives[0] = {0, 0, 1};
  while (centre.weights.size() < arrangement.weight_count())
    centre.weights.push_back(0.5 + random.uniform());
  return {degree, arrangement, centre, 450};
}

/// The inner product of f(y) and f(z), by the addition theorem.
Ball product_of(const ExactSet& set, const Offset& y, const Offset& z) {
  const auto left = set.at(y), right = set.at(z);
  const auto order = static_cast<double>(set.elements().size());
  Ball sum, left_excess = -set.points(), right_excess = left_excess;
  for (std::size_t i = 0; i < left.size(); ++i) {
    const Ball share = left[i].weight / set.orbits()[i].stabiliser;
    left_excess += share * order;
    right_excess += right[i].weight * order / set.orbits()[i].stabiliser;
    for (std::size_t j = 0; j < right.size(); ++j) {
      for (const BallIsometry& g : set.elements()) {
        const Ball cosine = dot(left[i].point, g(right[j].point));
        Ball kernel, before = 1, last = cosine;
        for (int l = 1; l <= set.degree(); ++l) {
          kernel += set.coefficient(l, set.bits()) * last;
          before = std::exchange(last, ((2 * l + 1) * cosine * last - l * before) / (l + 1));
        }
        sum += kernel * share * right[j].weight / set.orbits()[j].stabiliser;
      }
    }
  }
  return (sum + set.coefficient(0, set.bits()) * left_excess * right_excess / order) / set.points();
}

/// Answers as SquareSystem does, but for what `tamper` does to its unknowns.
class Tamperer final : public Guesser {
 public:
  using Tamper = std::function<void(std::vector<Unknown>&)>;

  Tamperer(const ExactSet& set, const NormalMatrix& normal, const Stages& stages, Tamper tamper)
      : honest_(set, normal, stages), tamper_(std::move(tamper)) {}

  std::vector<Unknown> unknowns() const override {
    auto unknowns = honest_.unknowns();
    tamper_(unknowns);
    return unknowns;
  }
  double least_eigenvalue() const override { return honest_.least_eigenvalue(); }
  void improve(std::span<Ball> /*values*/, const WeylBound& /*sums*/) const override {}

 private:
  SquareSystem honest_;
  Tamper tamper_;
};

}  // namespace

TEST_CASE("the enclosed groups are closed, and have the counted invariants", "[designs]") {
  for (const auto name : proved_groups) {
    CAPTURE(name);
    const ExactSet set = random_set(37, symmetry_names.parse(name), false);
    CHECK(static_cast<std::int64_t>(set.equations()) == set.group().invariants(37));
    const BallVector p = set.orbits()[1].centre.point;
    std::vector<BallVector> orbit;
    for (const BallIsometry& g : set.elements()) orbit.push_back(g(p));
    std::size_t matches = 0;
    for (const BallIsometry& g : set.elements()) {
      for (const BallVector& q : orbit) {
        const BallVector image = g(q);
        const Vec3 rounded = image.nearest();
        matches += std::ranges::count_if(orbit, [&](const BallVector& r) {
          return norm(r.nearest() - rounded) < 1e-9 && certainly_less(norm(r - image), 1e-80);
        });
      }
    }
    CHECK(matches == orbit.size() * orbit.size());
  }
}

TEST_CASE("the bound on the Weyl sums is the sum over pairs, to 70 digits", "[designs]") {
  for (const auto name : proved_groups) {
    for (const bool weighted : {false, true}) {
      CAPTURE(name, weighted);
      const ExactSet set = random_set(12, symmetry_names.parse(name), weighted);
      const Offset z{{{0, Unknown::along_u}, {1, Unknown::along_v}, {2, Unknown::weight}},
                     {0.25, -0.125, weighted ? 0.01 : 0}};
      const Ball size = bound_weyl_sums(set, z, unwatched).size;
      CHECK(certainly_less(1e-3, size));
      CHECK(certainly_less(abs(size - sqrt(product_of(set, z, z))), 1e-70));
    }
  }
}

TEST_CASE("each entry of J'J lies within its error bound, which is small", "[designs]") {
  for (const auto& [symmetry, degree] : {std::pair{Symmetry::none, 90},
                                         {Symmetry::s6, 25},
                                         {Symmetry::tetrahedral, 8},
                                         {symmetry_names.parse("c3v"), 9}}) {
    const ExactSet set = random_set(degree, symmetry, true, 2);
    const NormalMatrix normal(set, unwatched);
    std::vector<Unknown> unknowns{
        {0, Unknown::along_u}, {0, Unknown::weight}, {1, Unknown::along_v}};
    unknowns.push_back({static_cast<std::uint32_t>(set.orbits().size() - 1), Unknown::weight});
    const double h = 0x1p-80;
    for (const Unknown a : unknowns) {
      for (const Unknown b : unknowns) {
        const Offset y{{a}, {h}}, z{{b}, {h}};
        const Ball exact = (product_of(set, y, z) - product_of(set, y, {}) -
                            product_of(set, {}, z) + product_of(set, {}, {})) /
                           h / h;
        const auto [value, error] = normal(a, b);
        CHECK(certainly_less(abs(exact - value), error));
        CHECK(error < 1e-10 * (1 + std::abs(normal(a, a).value * normal(b, b).value)));
      }
    }
  }
}

TEST_CASE("the bound on the least eigenvalue holds, whatever factor it is given", "[designs]") {
  const ExactSet set = random_set(40, Symmetry::none, false, 150);
  const NormalMatrix normal(set, unwatched);
  std::vector<Unknown> unknowns(300);
  for (std::uint32_t k = 0; k < unknowns.size(); ++k)
    unknowns[k] = {k / 2, static_cast<Unknown::Kind>(k % 2)};
  const Matrix block = normal.block(unknowns, unwatched);
  Matrix factor = block;
  const double least = symmetric_eigenvalues(factor).front();
  factor = block;
  for (std::size_t i = 0; i < 300; ++i) factor(i, i) -= least / 2;
  REQUIRE(cholesky(factor));
  const auto bound = [&](const Matrix& guess, double shift) {
    return bound_least_eigenvalue(normal, unknowns, guess, shift, unwatched).lower();
  };
  CHECK(bound(factor, least / 2) == near(least / 2, 1e-8));
  CHECK(bound(factor, 2 * least) <= least);
  CHECK(bound(Matrix(300, 300), 2 * least) <= least);
  factor(290, 3) += 1;
  CHECK(bound(factor, least / 2) < 0);
  factor(290, 3) = NAN;
  CHECK(bound(factor, least / 2) < 0);
}

TEST_CASE("the Lipschitz bound is above the second derivative of f, and not far", "[designs]") {
  const Design design = catalogue_design(8, SigmaMode::skip);
  const Proof proof = prove(design.points);
  REQUIRE(proof.symmetry == Symmetry::tetrahedral);
  const Arrangement arrangement{Symmetry::tetrahedral, 3};
  const ExactSet set(8, arrangement, {arrangement.representatives(design.points)}, 300);
  const double h = 0x1p-30;
  const std::array<Offset, 3> at{
      Offset{{{0, Unknown::along_u}}, {-h}}, {}, {{{0, Unknown::along_u}}, {h}}};
  Ball square;
  for (std::size_t i = 0; i < 3; ++i) {
    for (std::size_t j = 0; j < 3; ++j)
      square += (i == 1 ? -2 : 1) * (j == 1 ? -2 : 1) * product_of(set, at.at(i), at.at(j));
  }
  const double curvature = sqrt(square).nearest() / h / h;
  CHECK(curvature < proof.lipschitz_bound.value_or(0));
  CHECK(20 * curvature > proof.lipschitz_bound.value_or(0));
}

TEST_CASE("the route in balls bounds the singular value that doubles find", "[designs]") {
  const Design rule = take_from_catalogue(17, true, Symmetry::oh).design;
  const auto weights = relative_weights(rule.weights);
  const Orbits orbits =
      SymmetryFinder(rule.points, weights, 1e-9).find(Symmetry::oh).value_or(Orbits{});
  ExactSet set(17, orbits.arrangement, orbits.configuration, 300);
  const Stages stages = [](std::string_view /*stage*/) { return unwatched; };
  const NormalMatrix normal(set, unwatched);
  Matrix block = normal.block(SquareSystem(set, normal, stages).unknowns(), unwatched);
  const double sigma = std::sqrt(symmetric_eigenvalues(block).front());
  const Enclosure enclosure = enclose_precisely(set, 1e-35, stages);
  CHECK(enclosure.sigma.value_or(0) <= sigma);
  CHECK(enclosure.sigma.value_or(0) > sigma / 3);
  CHECK(certainly_less(abs(product_of(set, {}, {})), 1e-68));

  const auto moved_off = [&](const NormalMatrix& matrix) {
    return std::make_unique<Tamperer>(set, matrix, stages, [](auto& u) {
      u[0] = {0, Unknown::along_v};
    });
  };
  CHECK_THROWS_WITH(enclose_zero(set, moved_off, std::nullopt, stages),
                    mentions("off its axis or mirror"));
}

TEST_CASE("the digits of a proved icosahedron are those of the golden ratio", "[designs]") {
  const Points points = group_of(Symmetry::icosahedral).axis_orbits.front();
  const Proof proof = prove(points, {.digits = 40});
  REQUIRE(proof.proved);
  CHECK(proof.degree == 5);
  // 1 / sqrt(1 + phi^2) and phi times that.
  CHECK(proof.rows.at(0) == std::vector<std::string>{"0.5257311121191336060256690848478766072855",
                                                     "0.0000000000000000000000000000000000000000",
                                                     "0.8506508083520399321815404970630110722404"});
}

TEST_CASE("a ring is proved as a 1-design, and not as the stationary point of degree 2",
          "[designs]") {
  CHECK(prove(plain::ring(7), {.degree = 1}).proved);
  CHECK_THAT(prove(plain::ring(7), {.degree = 2}).reason, mentions("not close to a 2-design"));
}

TEST_CASE("the theorem refuses unknowns that make no square system of the set", "[designs]") {
  const Arrangement arrangement = arrangements_of({Symmetry::tetrahedral}, 66).front();
  const Design design = seeded(
      {.degree = 8, .points = 66, .symmetry = Symmetry::tetrahedral, .sigma = SigmaMode::skip});
  const ExactSet set(8, arrangement, {arrangement.representatives(design.points)}, 120);
  const auto on_axis = static_cast<std::uint32_t>(arrangement.orbits);
  REQUIRE(set.orbits()[on_axis].stabiliser == 2);
  const Stages stages = [](std::string_view /*stage*/) { return unwatched; };
  const auto enclose = [&](const Tamperer::Tamper& tamper) {
    const auto guesser = [&](const NormalMatrix& normal) {
      return std::make_unique<Tamperer>(set, normal, stages, tamper);
    };
    return enclose_zero(set, guesser, std::nullopt, stages);
  };
  CHECK(enclose([](auto& /*unknowns*/) {}).radius < 1e-10);
  CHECK_THROWS_WITH(enclose([](auto& u) { u.pop_back(); }),
                    mentions("5 unknowns were chosen for 6"));
  CHECK_THROWS_WITH(enclose([](auto& u) { u.push_back(u[0]); }), mentions("7 unknowns"));
  CHECK_THROWS_WITH(enclose([&](auto& u) { u[0].orbit = on_axis; }), mentions("off its axis"));
  CHECK_THROWS_WITH(enclose([&](auto& u) { u[0].orbit = on_axis + 1; }), mentions("does not have"));
  CHECK_THROWS_AS(enclose([](auto& u) { u[0] = u[1]; }), NotProved);
  CHECK_THROWS_AS(enclose([](auto& u) { u[0].kind = Unknown::weight; }), NotProved);
}
