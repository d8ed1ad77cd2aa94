// The tuned numbers of generate(). A measured one came from trials with other values, and its
// section names the benchmark of tests/bench/run that shows a change. A chosen one is a judgement,
// mostly of what a result is worth. Lengths are in mean spacings, sqrt(4 pi / N), and times are the
// modelled processor seconds of descent/costs.hpp.
#pragma once

#include <cstddef>
#include <cstdint>

namespace tdesign {

/// Soft discs. Each may have a core, which pushes harder by `core_stiffness` times its own.
struct DiscLaw {
  int steps;
  double diameter, stiffness, momentum;
  double core = 0, core_stiffness = 0;
  double hole = 0, suction = 0;  ///< A hole of a larger radius draws its neighbours in, so hard.
  double descent = 0;            ///< The step down the gradient of F, if one is given.
};

/// A descent has stalled when `window` iterations fail to cut the residual by `factor`.
struct Patience {
  std::int64_t window;
  double factor;
  std::int64_t iterations = INT64_MAX;  ///< After this many it gives way to the next solver.
};

namespace tuned {

// Counts: `commands mirrors` and `commands fewest`.

/// Measured on rules, as shares of the orbits that a mirror would hold at the mean spacing.
/// Attempts succeed alike up to 0.8, half as often at 0.89, and hardly ever at 1.
inline constexpr double usual_fill = 0.6, least_useful_fill = 0.45, crowded_fill = 0.89;
/// Measured: designs are found from a few percent above the least size that their axis allows, and
/// easily at this multiple of it.
inline constexpr double axis_margin = 1.25;
/// Measured: with fewer spare unknowns than these, for each unit of the mirrors' arcs times t and
/// for each equation, most large rules have a point that has merged with its mirror image.
inline constexpr double spare_per_arc = 0.02, spare_per_equation = 0.004;
/// Measured: below these shares of (t+1)^2 points, a descent often ends in a local minimum.
inline constexpr double near_fewest_design = 0.53, near_fewest_rule = 0.36;
/// Chosen: without -N, a rule has at most this multiple of (t+1)^2 / 3 points, and 12 more.
inline constexpr double most_for_rule = 1.03;

// Starts: `speed release` and `commands extremal`.

/// Measured: a bare spiral is so regular that the problem is ill-conditioned there.
inline constexpr double spiral_noise = 0.45;
/// Measured: a little too large for the sphere, for long enough to close the gaps but not to
/// crystallise. Smaller discs leave holes, and larger ones begin to pair up.
inline constexpr DiscLaw even_discs{40, 1.39, 0.45, 0.7};
/// Measured, for a large design. Discs of this size disfavour the wavelength of the hexagonal
/// lattice, and their cores keep them apart. These numbers and those of `spreading_discs` were
/// tuned together, by CMA-ES, for the least work up to a design at t = 316. The optimum is flat.
inline constexpr DiscLaw quick_discs{15, 1.62, 0.1, 0.62, 1.1, 3.4};
/// Measured: from this N, an axis saves more than a tenth of the time without the checks.
inline constexpr std::size_t least_for_axis = 4000;
/// Measured: the points of a rule are relaxed at this multiple of the degree sqrt(2N), in so many
/// steps. After the discs alone, the solve of a large rule draws some points together.
inline constexpr double relaxation = 1.2;
inline constexpr int relaxing_steps = 60;
/// Measured, for the climb: its ridge fades over the first share, and its moves over the last.
inline constexpr double first_ridge = 0.02, ridge_share = 0.3, fading_share = 0.35;
/// Measured: its move, times t^2, for a unit of the gradient's running mean; and the longest.
inline constexpr double ascent_rate = 0.012, ascent_momentum = 0.8, longest_move = 0.007;
/// Measured: it reaches for this singular value, and gives way as the mean square of its sample u
/// rises to the second number. Above the third a point's pull levels off, or noise would undo it.
inline constexpr double highest_sigma = 3, tolerable_square = 7, saturating_square = 40;

// Descents: `speed tight`, `commands targets` and `commands rules`.

/// Chosen: a point with less of the mean weight is all but wasted.
inline constexpr double weight_floor = 0.11;
/// Measured: times sqrt(N), it makes a weight's entry about as telling as an angle.
inline constexpr double weight_scale = 0.8;
/// Chosen: this distance from a mirror allows a mesh ratio of about 4.
inline constexpr double mirror_clearance = 0.21;
/// Measured, in spare unknowns per equation. Only below the first may a matrix pay. Below the
/// second, a design cannot be spread.
inline constexpr double dense_slack = 0.1, least_slack = 0.004;
/// Measured: below this residual, times the square of the slack, the Jacobian hardly changes any
/// more. Gauss-Newton then has about so many products left, over the slack.
inline constexpr double linear_residual = 0.6, linear_products = 50;
/// Measured: with so many unknowns, Gauss-Newton and one factor beat Levenberg-Marquardt alone.
inline constexpr std::size_t least_for_dense_finish = 1000;
/// Measured: a cheaper evaluation does not repay the set-up of Gauss-Newton.
inline constexpr double least_for_newton = 4e-4;
/// Chosen, for each solver in its usual place, and for one that the user has asked for.
inline constexpr Patience patience{300, 0.9}, dense_patience{5, 0.8}, asked_patience{500, 0.9},
    asked_dense_patience{20, 0.9};
/// Measured: conjugate residuals find the last, softest directions after a long plateau.
inline constexpr Patience finishing_patience{3000, 0.9};
/// Measured: a local minimum lies near other basins. A shake of this size finds a design sooner
/// than a new start does, where half of it mostly falls back.
inline constexpr double shake_size = 0.3;
/// Chosen: the shakes for a solve of under a second, and for any other.
inline constexpr int cheap_shakes = 12, usual_shakes = 3;

/// Chosen: a solve that takes less time than this counts as cheap.
inline constexpr double cheap_solve = 1;
/// Measured: far from a design a factorisation gains little. So L-BFGS runs first, for the time of
/// so many steps with a matrix, and for at least so many iterations.
inline constexpr double steps_before_matrix = 4, least_before_matrix = 150;
/// Measured: below this residual, times t, the pair sum drowns in its own rounding errors.
inline constexpr double least_pair_residual = 1e-6;

// Spreading: `commands spread`.

/// Chosen: the default's mesh ratio where spreading takes under `cheap_spread`, and otherwise after
/// mending or beside kept points. Measured: the last hardly lowers an extremal sigma_min.
inline constexpr double usual_mesh_ratio = 1.6, disc_mesh_ratio = 1.75, kept_mesh_ratio = 2.3,
                        extremal_mesh_ratio = 2.15, cheap_spread = 2;
/// Chosen: from this N, a set without symmetry is mended only so far, which saves a fifth of its
/// time.
inline constexpr std::size_t least_for_quick = 90'000;
inline constexpr double quick_mesh_ratio = 2.1;
/// Measured, for the `disc_mesh_ratio`. They give up after so many steps without a gain.
inline constexpr DiscLaw spreading_discs{12, 0.915, 0.68, 0.645, 0, 0, 0.76, 0.76, 1.08};
/// Measured: below this mesh ratio so many of those discs touch that their steps become unstable,
/// and below this share of (t+1)^2 points the solve undoes their work.
inline constexpr double least_disc_mesh_ratio = 1.7, least_fill_for_discs = 0.9;
/// Measured: the solve widens a hole by less than this multiple of the largest gradient. With less
/// slack than 1, it is divided by the fourth power of that.
inline constexpr double solving_drift = 1.5;
/// Chosen: a start whose points have all moved less than the first has only been refined. So has
/// one within the second, if it is still fairly even.
inline constexpr double slight_move = 0.05, far_move = 0.5;
/// Chosen: above this, some points have all but merged.
inline constexpr double worst_mesh_ratio = 4;
/// Measured: the penalty's factor, and how far it aims below the ratio that is wanted. The second
/// pair is for a result that has missed by less than `near_miss`; without it, a few runs in a
/// hundred miss a bound that is barely within reach.
inline constexpr double spread_factor = 0.3, spread_margin = 0.012;
inline constexpr double last_factor = 0.1, last_margin = 4e-4, near_miss = 0.02;
/// Measured, for a hop: an aim that no large set can meet acts on every point. A smaller shake
/// leads back to the same design, and a larger one undoes the order.
inline constexpr double nearby_aim = 1.25, nearby_shake = 0.1, nearby_factor = 0.4;

/// Measured: an empty axis keeps the first ring of points wide, and so sets a least mesh ratio.
/// Discs can reach the first multiple of that. The penalty aims at the second if the axis has at
/// least `high_fold`. A default axis must leave the third below a bound that the user has set.
inline constexpr double discs_above_axis = 1.06, above_high_axis = 1.2, bound_above_axis = 1.12;
inline constexpr int high_fold = 6;
/// Chosen: the time for trying designs nearby, and the most tries. A design that cannot move has no
/// other way to become more even, so it gets a fixed number, and many more under a time limit.
inline constexpr double nearby_seconds = 1, most_nearby_tries = 12;
inline constexpr int rigid_tries = 6, timed_rigid_tries = 1000;

// Searches: `commands fewest` and `commands womersley`.

/// Chosen: the time for which one arrangement is tried again and again, and for -N fewest.
inline constexpr double restart_seconds = 2, fewest_seconds = 4;
/// Chosen: the most new starts within that time, and the most if the user has bounded the mesh
/// ratio.
inline constexpr double usual_restarts = 8, restarts_for_bound = 200;
/// Chosen: with so many spare unknowns, the first arrangement of a group is the only one tried.
inline constexpr int ample_spare = 8;
/// Chosen: an attempt that takes longer runs by itself, on all threads.
inline constexpr double large_attempt = 25;
/// Measured: few failures of a count that has designs end above this residual.
inline constexpr double wide_miss = 2e-3;
/// Chosen: the hops of an attempt that goes on from a design.
inline constexpr int nearby_tries = 8;
/// Chosen: a rule with this share of points too many must save its own time. The second share is
/// for groups with mirrors.
inline constexpr double tolerable_excess = 0.005, tolerable_with_mirrors = 0.03;
/// Chosen: where an attempt within that share takes longer, a rule gets all the points that it may
/// have. Measured at t = 301: that takes under a twentieth of the time.
inline constexpr double longest_for_least_rule = 4;

}  // namespace tuned
}  // namespace tdesign
