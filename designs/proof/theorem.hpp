// Section 2 of docs/proofs.md: the Newton-Kantorovich argument.
#pragma once

#include <optional>

#include "tdesign/designs/proof/guesser.hpp"

namespace tdesign {

/// f has a zero within `radius` of z. The other three are absent if there are no equations.
struct Enclosure {
  Offset z;
  double radius = 0;
  std::optional<double> residual, sigma, lipschitz;  ///< eta, sigma and L.
};

/// The theorem's Lipschitz constant L.
Ball lipschitz_bound(const ExactSet& set);

/// The theorem, for a Jacobian whose least singular value at z = 0 is at least `at_centre`.
std::optional<Enclosure> conclude(const Offset& z, const Ball& residual, const Ball& at_centre,
                                  const Ball& lipschitz_ball);

/// Throws NotProved unless the unknowns are as many as the equations, and each is one that its
/// orbit has. With fewer unknowns, J'J can be regular though f has no zero. And a point that leaves
/// its axis or mirror splits into several, so f would no longer be that of N points.
void require_square_system(const ExactSet& set, std::span<const Unknown> unknowns);

/// Improves z until the radius can be at most `wanted`, if that is given. Throws NotProved.
Enclosure enclose_zero(const ExactSet& set, const MakeGuesser& make_guesser,
                       std::optional<double> wanted, const Stages& stages);

}  // namespace tdesign
