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

/// Improves z until the radius can be at most `wanted`, if that is given. Throws NotProved.
Enclosure enclose_zero(const ExactSet& set, const MakeGuesser& make_guesser,
                       std::optional<double> wanted, const Stages& stages);

}  // namespace tdesign
