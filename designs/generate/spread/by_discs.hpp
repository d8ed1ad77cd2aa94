// Points as soft discs that push each other about. A step takes O(N / |G|) time, since it looks at
// one fundamental domain. A team shares it best if the representatives run from north to south.
#pragma once

#include "tdesign/designs/generate/solve/solution.hpp"

namespace tdesign {

/// Lets the orbits that move push each other apart. The other points push and stay.
Points repel(const Arrangement& arrangement, Points representatives, const DiscLaw& law,
             const Team& team, const Watch& watch);

/// Takes a large, fairly even set towards a design with equal weights, and lowers its mesh ratio on
/// the way. Between the steps down F, small discs part the closest pairs, and the widest holes draw
/// their neighbours in. This is far quicker than spread_by_penalty(), but cannot go as low. It ends
/// when the nearby design will have `mesh_ratio`, or else when it has ceased to gain.
Points spread_by_discs(const SolveOptions& options, const Arrangement& arrangement,
                       Points representatives, double mesh_ratio, const Watch& watch);

}  // namespace tdesign
