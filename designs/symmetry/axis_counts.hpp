// What an axis of high order demands of a set.
//
// The harmonics of order zero depend on the latitudes and the weights alone. So the rings of a set
// round its main axis must make a quadrature rule on [-1, 1], and the bounds on such rules hold.
#pragma once

#include "tdesign/designs/symmetry/arrangement.hpp"

namespace tdesign {

/// Whether the group has one main axis, which is at least three-fold.
bool has_main_axis(Symmetry symmetry);

/// The harmonics of order zero and degrees 1 to `degree` that a group with a main axis leaves.
std::int64_t zonal_equations(Symmetry symmetry, int degree);

/// The latitudes and weights of the arrangement that those equations can use.
std::int64_t zonal_unknowns(const Arrangement& arrangement);

/// The fewest points that a design can have round this axis. With fewer, the ring nearest to a pole
/// would outweigh its part of the sphere. It is zero for weighted rules and for groups without a
/// main axis.
std::size_t least_size_for_axis(const Arrangement& arrangement, int degree);

/// Whether a set with this cyclic group can have a basis matrix of full rank. That matrix falls
/// into one block for each order modulo the fold. Full rank is impossible if one block has more
/// columns than rows while another has fewer.
bool allows_full_rank(const Arrangement& arrangement, int degree);

/// No set of this degree that has the group has fewer points, however its orbits are chosen.
std::size_t least_points_for_axis(Symmetry symmetry, int degree, bool weighted, bool off_mirrors);

}  // namespace tdesign
