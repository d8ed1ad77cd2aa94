// From a design to one with a lower mesh ratio.
#pragma once

#include "tdesign/designs/search/search_options.hpp"
#include "tdesign/designs/start/temper.hpp"

namespace tdesign {

/// Whether two of so many points are in one place, or far nearer than two of as many random points
/// would be.
bool are_merged(const Geometry& geometry, std::size_t points);

/// A solution with its mesh ratio, which is infinite unless it is a design of distinct points.
struct Rated {
  Solution solution;
  double mesh_ratio = std::numeric_limits<double>::infinity();

  Rated() = default;
  Rated(Solution rated, double goal);
};

/// The user's bound, or the default where it applies to this arrangement.
std::optional<double> mesh_aim(const SearchOptions& options, const Arrangement& arrangement);

/// Whether a design has the freedom to move.
bool has_slack(int degree, const Arrangement& arrangement);

/// Modelled processor seconds for one hop of walk().
double hop_cost(int degree, const Arrangement& arrangement);

/// Spreads the design `best` and solves again, until it has the mesh ratio `aim` or that gains no
/// more. Without slack it does nothing. `watch` sees `best` as it improves.
void even_out(const DescentOptions& options, Rated& best, double aim, const Watch& watch);

/// The same by up to `hops` steps to other designs nearby.
void walk(const DescentOptions& options, Rated& best, double aim, int hops, Random& random,
          const Watch& watch);

/// For the relaxed start of one solve.
Temper temper_of(const SearchOptions& options, const Arrangement& arrangement);

}  // namespace tdesign
