// What a run does, and in which order. All of it is decided here, before the work begins.
#pragma once

#include "tdesign/designs/generate/plan/request.hpp"
#include "tdesign/designs/generate/plan/schedule.hpp"
#include "tdesign/designs/generate/solve/attempt.hpp"

namespace tdesign {

/// The largest degree in the table of the paper.
inline constexpr int last_paper_degree = 127;

struct Stage {
  enum class Kind {
    start,        ///< Makes the points.
    spread,       ///< Spreads them towards the mesh ratio `aim`, which saves a solve later.
    paper,        ///< Runs Xu and An's minimisation.
    solve,        ///< Gives each solver its turn, and shakes the points after a stall.
    even_out,     ///< Spreads a design and solves again, until it has the mesh ratio `aim`.
    tidy,         ///< Does the same for a user's start, but only if the solve has moved it far.
    nearby,       ///< Tries up to `rounds` other designs nearby, for the same purpose.
    restart,      ///< Makes up to `rounds` attempts from new starts, if the result falls short.
    search,       ///< Makes such attempts with all the arrangements that fit the request.
    raise_sigma,  ///< Moves the points and solves again, until sigma_min is at least `aim`.
  };
  Kind kind;
  double aim = 0;
  int rounds = 0;
};
inline constexpr Names<Stage::Kind, 10> stage_names{
    "stage",
    {"start", "spread", "paper", "solve", "even_out", "tidy", "nearby", "restart", "search",
     "raise_sigma"}};

struct Recipe {
  Arrangement arrangement;  ///< In a search, it is that of the first attempt.
  bool can_move = false;    ///< Whether a design has unknowns to spare, so that it can be spread.
  DiscLaw discs = tuned::even_discs;  ///< How the points of a relaxed start push each other.
  bool by_discs = false;  ///< Whether spread_by_discs() takes the place of spread_by_penalty().
  SolveOptions descent;
  ShakeRule shakes;
  std::vector<Stage> stages;
  std::optional<Schedule> schedule;      ///< The candidates of a search.
  bool falls_back_on_catalogue = false;  ///< Whether an entry may stand in for a failed search.

  bool has(Stage::Kind kind) const { return std::ranges::count(stages, kind, &Stage::kind) > 0; }
};

/// The start for a request that names none.
Start usual_start(const Request& request);

/// The recipe of a whole run, which may go on from points that are `resumed`.
Recipe recipe_for_run(const Request& request, const Solution& resumed);

/// The recipe of one attempt in a search or restart, which runs on one rank.
Recipe recipe_for_attempt(const Request& request, const Arrangement& arrangement);

/// The recipe of an attempt that goes on from a design, towards one with the mesh ratio `aim`.
Recipe recipe_for_nearby(const Request& request, const Arrangement& arrangement, double aim);

/// The recipe that makes a design again of points that were moved to raise sigma_min.
Recipe recipe_after_ascent(const Request& request, const Arrangement& arrangement);

}  // namespace tdesign
