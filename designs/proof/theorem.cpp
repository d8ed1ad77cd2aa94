#include "tdesign/designs/proof/theorem.hpp"

#include <fmt/format.h>

#include "tdesign/designs/proof/sigma_bound.hpp"

namespace tdesign {
namespace {

/// The theorem is about the z that are at most this long.
constexpr double domain_radius = 1e-4;

struct Guess {
  double least_eigenvalue;
  Offset z;       ///< It names all the chosen unknowns.
  Ball residual;  ///< This alone is rigorous: it bounds |f(z)|.
};

/// Has z improved until the theorem should hold with room to spare.
Guess make_guess(const ExactSet& set, const Guesser& guesser, const Ball& lipschitz,
                 std::optional<double> wanted, const Stages& stages) {
  Offset z{guesser.unknowns()};
  require_square_system(set, z.unknowns);
  z.values.resize(z.unknowns.size(), Ball(0, set.bits()));
  const double least = guesser.least_eigenvalue();
  if (!(least > 1e-13)) throw NotProved("the Jacobian is singular, or all but");
  WeylBound sums = bound_weyl_sums(set, z, stages("residual"));
  for (double before = HUGE_VAL; sums.size.upper() < before / 2;) {
    const auto expected = conclude(z, sums.size, std::sqrt(least) / 2, lipschitz);
    if (expected && expected->radius <= wanted.value_or(1)) break;
    before = sums.size.upper();
    guesser.improve(z.values, sums);
    sums = bound_weyl_sums(set, z, stages("residual"));
  }
  return {least, std::move(z), sums.size};
}

Ball bound_sigma(const NormalMatrix& normal, const Guess& guess, const Stages& stages) {
  for (const double share : {0.8, 0.2}) {
    const double shift = share * guess.least_eigenvalue;
    Matrix factor = normal.block(guess.z.unknowns, stages("matrix"));
    for (std::size_t i = 0; i < factor.rows(); ++i) factor(i, i) -= shift;
    if (!cholesky(factor, stages("factorise"))) continue;
    const Ball least =
        bound_least_eigenvalue(normal, guess.z.unknowns, std::move(factor), shift, stages("check"));
    if (certainly_less(0, least)) return sqrt(Ball(least.lower()));
    break;
  }
  throw NotProved(fmt::format(
      "the Jacobian's least singular value, about {:.0e}, is lost in the bounds on rounding",
      std::sqrt(guess.least_eigenvalue)));
}

}  // namespace

Ball lipschitz_bound(const ExactSet& set) {
  Ball heaviest;
  for (const ExactSet::Orbit& orbit : set.orbits())
    heaviest = max(heaviest, abs(orbit.centre.weight));
  const Ball s = set.weight_scale();
  return sqrt(Ball(static_cast<double>(set.elements().size())) / set.points()) *
         ((heaviest + s * domain_radius) * set.derivative_bound(2) + s * set.derivative_bound(1));
}

std::optional<Enclosure> conclude(const Offset& z, const Ball& residual, const Ball& at_centre,
                                  const Ball& lipschitz_ball) {
  const Ball eta = residual.upper(), lipschitz = lipschitz_ball.upper();
  const Ball sigma = (at_centre - lipschitz * z.length()).lower();
  const Ball radius = (2 * eta / sigma).upper();
  if (!certainly_less(0, sigma) || !certainly_less(2 * lipschitz * eta, sigma * sigma) ||
      !certainly_less(z.length() + radius, domain_radius))
    return std::nullopt;
  return Enclosure{z, radius.upper(), eta.upper(), sigma.lower(), lipschitz.upper()};
}

void require_square_system(const ExactSet& set, std::span<const Unknown> unknowns) {
  if (unknowns.size() != set.equations()) {
    throw NotProved(
        fmt::format("{} unknowns were chosen for {} equations", unknowns.size(), set.equations()));
  }
  for (const auto [orbit, kind] : unknowns) {
    if (orbit >= set.orbits().size() || kind > Unknown::weight)
      throw NotProved("an unknown was chosen that the set does not have");
    if (kind != Unknown::weight && kind >= set.orbits()[orbit].freedom)
      throw NotProved("an angle was chosen that would move a point off its axis or mirror");
  }
}

Enclosure enclose_zero(const ExactSet& set, const MakeGuesser& make_guesser,
                       std::optional<double> wanted, const Stages& stages) {
  if (set.equations() == 0) return {};
  const NormalMatrix normal(set, stages("kernel"));
  const Ball lipschitz = lipschitz_bound(set);
  const Guess guess = make_guess(set, *make_guesser(normal), lipschitz, wanted, stages);
  const Ball sigma = bound_sigma(normal, guess, stages);
  auto enclosure = conclude(guess.z, guess.residual, sigma, lipschitz);
  if (!enclosure) {
    throw NotProved(
        fmt::format("the residual {:.1e} is too large for a least singular value of {:.1e} and a "
                    "curvature of {:.1e}",
                    guess.residual.upper(), sigma.lower(), lipschitz.upper()));
  }
  if (enclosure->radius > wanted.value_or(1))
    throw NotProved("the points could not be refined to so many digits");
  return std::move(*enclosure);
}

}  // namespace tdesign
