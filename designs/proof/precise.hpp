// Section 7 of docs/proofs.md: the theorem all in balls, for a Jacobian that doubles cannot
// resolve.
#pragma once

#include "tdesign/designs/proof/theorem.hpp"

namespace tdesign {

/// Whether the system is square, and small enough for a proof within about a minute.
bool suits_precise_route(int degree, std::size_t unknowns, std::size_t equations);

/// The bits that its ExactSet needs beyond the usual.
slong bits_for_precise_route(int degree);

/// Moves the centre of `set` by Newton's method, and encloses a zero there. Throws NotProved.
Enclosure enclose_precisely(ExactSet& set, std::optional<double> wanted, const Stages& stages);

}  // namespace tdesign
