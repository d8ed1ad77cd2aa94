// The tuned numbers that choose the stages of generate() and shape them. "Measured" marks one that
// came from trials with other values, and its section names the benchmark of tests/bench/run that
// shows a change. "Chosen" marks a judgement, mostly of what a result is worth. Lengths are in mean
// spacings, sqrt(4 pi / N), and times are the modelled processor seconds of solve/costs.hpp.
#pragma once

#include <cstddef>
#include <cstdint>

namespace tdesign {

/// How points push each other when they are treated as soft discs. Each disc may have a smaller
/// core, which is `core_stiffness` times as stiff.
struct DiscLaw {
  int steps;
  double diameter, stiffness, momentum;
  double core = 0, core_stiffness = 0;
  /// A hole whose radius is above `hole` draws its neighbours in, with the strength `suction`.
  double hole = 0, suction = 0;
  double descent = 0;  ///< The length of the step down the gradient of F, if there is one.
  int held_rings = 0;  ///< How many of `tuned::polar_rings` are held in place.
};

/// How the ascent of the extremal start moves the points.
struct AscentLaw {
  double ridge_share;   ///< The share of the steps over which the first ridge fades.
  double fading_share;  ///< The share of the steps, at the end, over which the moves fade.
  double momentum;      ///< The share of the gradient's running mean that each step keeps.
  double longest_move;
  double highest_sigma;  ///< It tries to lift all singular values above this.
};

/// A descent has stalled when `window` iterations fail to cut the residual by `factor`.
struct Patience {
  std::int64_t window;
  double factor;
  std::int64_t iterations = INT64_MAX;  ///< After this many it gives way to the next solver.
};

namespace tuned {

// Counts: `commands mirrors` and `commands fewest`.

/// Measured on rules: how many orbits a mirror gets, as a share of those that would fit on it at
/// the mean spacing. Attempts succeed equally often up to 0.8, half as often at 0.89, and hardly
/// ever at 1.
inline constexpr double usual_fill = 0.6, least_useful_fill = 0.45, crowded_fill = 0.89;
/// Measured: an axis of high order sets a least N. Designs are found from a few percent above that,
/// and easily at this multiple of it.
inline constexpr double axis_margin = 1.25;
/// Measured: a rule with mirrors needs spare unknowns, or most large ones have a point that has
/// merged with its mirror image. It gets the first number times t for each radian of the mirrors'
/// arcs, and the second for each equation.
inline constexpr double spare_per_arc = 0.02, spare_per_equation = 0.004;
/// Measured: below these shares of (t+1)^2 points, a descent often ends in a local minimum.
inline constexpr double near_fewest_design = 0.53, near_fewest_rule = 0.36;
/// Chosen: without -N, a rule has at most this multiple of (t+1)^2 / 3 points, and 12 more.
inline constexpr double most_for_rule = 1.03;

// Starts: `speed release` and `speed extremal`.

/// Measured: the spiral is disturbed by this much noise, since a bare one is so regular that the
/// problem is ill-conditioned there.
inline constexpr double spiral_noise = 0.45;
/// Measured: these discs are a little too large for the sphere. They push for long enough to close
/// the gaps, but not to crystallise. Smaller discs leave holes, and larger ones begin to pair up.
inline constexpr DiscLaw even_discs{40, 1.39, 0.45, 0.7};
/// Measured: for half of those steps, the ring round an axis on mirrors is held with this gap
/// between its points, which come from within this reach. Without that, one start in seven under oh
/// or ih has a mesh ratio above 2.5. A wider ring traps other points inside.
inline constexpr double corner_gap = 0.76, corner_reach = 3;
/// Measured, for a large design. Discs of this size disfavour the wavelength of the hexagonal
/// lattice, and their cores keep them apart. These numbers and those of `spreading_discs` were
/// tuned together, by CMA-ES, for the least work up to a design at t = 316. The optimum is flat.
inline constexpr DiscLaw quick_discs{15, 1.62, 0.1, 0.62, 1.1, 3.4, 0, 0, 0, 5};
/// Measured: from this N, an axis saves more than a tenth of the time without the checks.
inline constexpr std::size_t least_for_axis = 4000;
/// Chosen: from this N, the time that a five-fold axis saves is worth 0.02 of the mesh ratio.
inline constexpr std::size_t least_for_five_fold = 50'000;
/// Measured: the points of a rule are relaxed at this multiple of the degree sqrt(2N), in so many
/// steps. After the discs alone, the solve of a large rule draws some points together.
inline constexpr double relaxation = 1.2;
inline constexpr int relaxing_steps = 60;
/// Measured, for the ascent of the extremal start. The second was tuned by CMA-ES at t = 88.
inline constexpr AscentLaw plain_ascent{0.3, 0.35, 0.8, 0.007, 3},
    symmetric_ascent{0.25, 0.55, 0.72, 0.006, 3.4};
/// Measured: the ascent begins with this ridge on the Gram matrix. A point moves by the rate over
/// t^2, times the running mean of its gradient.
inline constexpr double first_ridge = 0.02, ascent_rate = 0.012;
/// Measured: it asks for less as the mean square of its sample u rises towards the first number.
/// Where the square of u is above the second, a point's pull levels off, since it is mostly noise.
inline constexpr double tolerable_square = 7, saturating_square = 40;
/// Measured: with a symmetry, the ascent takes so many times fewer steps, up to the given degree.
/// A larger set has more places that can go wrong, so the saving then falls as the cube root of t.
/// The steps are longer by `pace_per_saving` times as much, except within `polar_reach` of a pole.
inline constexpr double symmetric_saving = 4.2, quickest_degree = 100, pace_per_saving = 1.31,
                        polar_reach = 6;
/// Measured: if only a few singular values are short, an ascent with this share of the steps, and
/// of their length, mends them.
inline constexpr double brief_effort = 0.25, brief_pace = 0.5;
/// Measured: from this N, an axis shortens the ascent.
inline constexpr std::size_t least_for_extremal_axis = 1000;
/// Chosen: from this degree, the extremal start goes on until sigma_min is that of the paper's
/// designs.
inline constexpr int least_for_usual_sigma = 50;
inline constexpr double usual_sigma = 2;

// Descents: `speed tight`, `commands targets` and `commands rules`.

/// Chosen: no weight falls below this share of the mean, since its point would be all but wasted.
inline constexpr double weight_floor = 0.11;
/// Measured: a weight's unknown is scaled by this times sqrt(N), so that it changes the residual
/// about as much as an angle does.
inline constexpr double weight_scale = 0.8;
/// Chosen: the first distance from a mirror allows a mesh ratio of about 4. A set without spare
/// unknowns cannot give way, so it gets the second, which only the most even sets can afford.
inline constexpr double mirror_clearance = 0.21, rigid_clearance = 0.17;
/// Measured, in spare unknowns per equation. A solver with a matrix can pay only below the first
/// slack, and below the second a design cannot be spread.
inline constexpr double dense_slack = 0.1, least_slack = 0.004;
/// Measured: once the residual is below the first number times the square of the slack, the
/// Jacobian hardly changes any more. The products that Gauss-Newton then still needs are about the
/// second number over the slack.
inline constexpr double linear_residual = 0.6, linear_products = 50;
/// Measured: with so many unknowns, Gauss-Newton and one factor beat Levenberg-Marquardt alone.
inline constexpr std::size_t least_for_dense_finish = 1000;
/// Measured: Gauss-Newton repays its set-up only if an evaluation takes at least this long.
inline constexpr double least_for_newton = 4e-4;
/// Chosen: when L-BFGS or Gauss-Newton counts as stalled, and when Levenberg-Marquardt does. A
/// solver that the user has asked for gets longer.
inline constexpr Patience patience{300, 0.9}, dense_patience{5, 0.8}, asked_patience{500, 0.9},
    asked_dense_patience{20, 0.9};
/// Measured: conjugate residuals find the last, softest directions after a long plateau.
inline constexpr Patience finishing_patience{3000, 0.9};
/// Measured: a stalled solve is shaken by this much, since other basins lie near a local minimum.
/// That finds a design sooner than a new start does. After half as much, the points mostly fall
/// back.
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

/// Chosen: the default mesh ratios. The first holds where spreading takes less time than
/// `cheap_spread`. A larger set gets the second if discs can spread it, and the third if it has
/// kept points. Measured: spreading an extremal start to the fourth hardly lowers its sigma_min.
inline constexpr double usual_mesh_ratio = 1.6, disc_mesh_ratio = 1.75, kept_mesh_ratio = 2.3,
                        extremal_mesh_ratio = 2.15, cheap_spread = 2;
/// Chosen: without a symmetry, or below this slack, a design is not spread again within this ratio.
inline constexpr double ample_slack = 0.8, tolerated_mesh_ratio = 1.8;
/// Measured: the discs that reach `disc_mesh_ratio`. They give up after their number of steps has
/// passed without a gain.
inline constexpr DiscLaw spreading_discs{12, 0.915, 0.68, 0.645, 0, 0, 0.76, 0.76, 1.08, 1};
/// Measured: the distances and azimuths of the first rings around an empty five-fold pole, in an
/// even design. Discs that must find this pattern by themselves take up to six times as many steps.
/// The innermost ring is held a little too tight, since the solve widens it to nearly `polar_hole`.
inline constexpr double polar_rings[][2] = {
    {0.74, 0}, {1.69, 0.62}, {1.91, 0.11}, {2.32, -0.28}, {2.64, 0.45}};
inline constexpr double polar_hole = 0.787;
/// Measured: below this mesh ratio so many of those discs touch that their steps become unstable,
/// and below this share of (t+1)^2 points they take too long to follow F.
inline constexpr double least_disc_mesh_ratio = 1.7, least_fill_for_discs = 0.57;
/// Measured: the solve that follows the discs widens a hole by less than this multiple of the
/// largest gradient.
inline constexpr double solving_drift = 1.5;
/// Measured at t = 300. With a slack below 1, the discs' friction is multiplied by this power of
/// it. Their patience and that drift are divided by the other two.
inline constexpr double friction_power = 0.9, patience_power = 0.75, drift_power = 1.5;
/// Measured at t = 1000: spreading a rule to this ratio adds a tenth to its time, and 1.9 doubles
/// it.
inline constexpr double large_rule_mesh_ratio = 2;
/// Chosen: a user's start counts as merely refined if no point has moved by the first distance. It
/// also does if none has moved by the second, and the set is still fairly even.
inline constexpr double slight_move = 0.05, far_move = 0.5;
/// Chosen: above this, some points have all but merged.
inline constexpr double worst_mesh_ratio = 4;
/// Measured: the penalty's factor, and how far it aims below the ratio that is wanted. The second
/// pair is for a result that has missed by less than `near_miss`; without it, a few runs in a
/// hundred miss a bound that is barely within reach.
inline constexpr double spread_factor = 0.3, spread_margin = 0.012;
inline constexpr double last_factor = 0.1, last_margin = 4e-4, near_miss = 0.02;
/// Measured, for trying a design nearby: the mesh ratio that the penalty aims at, the size of the
/// shake, and the penalty's first factor. No large set can meet that aim, so the penalty acts on
/// every point. A smaller shake leads back to the same design, and a larger one undoes the order.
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

/// Chosen: the time for which one arrangement is tried again and again, usually and with -N fewest.
inline constexpr double restart_seconds = 2, fewest_seconds = 4;
/// Chosen: the most new starts within that time, and the most if the user has bounded the mesh
/// ratio or keeps points. Beside some kept sets, most starts end with a point drawn up against one.
inline constexpr double usual_restarts = 8, hard_restarts = 200;
/// Chosen: with so many spare unknowns, the first arrangement of a group is the only one tried.
inline constexpr int ample_spare = 8;
/// Chosen: an attempt that takes longer runs by itself, on all threads.
inline constexpr double large_attempt = 25;
/// Measured: if a count has designs, few of its failed attempts end above this residual.
inline constexpr double wide_miss = 2e-3;
/// Chosen: the designs nearby that one attempt of a search tries.
inline constexpr int nearby_tries = 8;
/// Chosen: a search without -N takes a rule with this share of points too many if that halves the
/// time. The second share is for groups with mirrors.
inline constexpr double tolerable_excess = 0.005, tolerable_with_mirrors = 0.03;
/// Chosen: if an attempt within that share would take longer than this, the rule gets the most
/// points that it may have. Measured at t = 301: that takes under a twentieth of the time.
inline constexpr double longest_for_least_rule = 4;

}  // namespace tuned
}  // namespace tdesign
