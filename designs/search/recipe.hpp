// What a run does, and in which order. All of it is decided here, before the work begins.
#pragma once

#include "tdesign/designs/descent/attempt.hpp"
#include "tdesign/designs/search/request.hpp"

namespace tdesign {

struct Stage {
  enum class Kind {
    start,     ///< Makes the points.
    spread,    ///< Spreads them towards the mesh ratio `aim`, which saves a solve later.
    paper,     ///< Xu and An's minimisation.
    solve,     ///< The descents, with kicks after a stall.
    even_out,  ///< Spreads a design and solves again, until it has the mesh ratio `aim`.
    tidy,      ///< The same for a user's start, but only if the solve has done more than refine it.
    walk,      ///< Takes up to `rounds` hops to other designs nearby, for the same purpose.
    restart,   ///< Makes up to `rounds` new attempts, if the result so far falls short.
    search,    ///< The same, over all the arrangements that fit the request.
    lift,      ///< Climbs and solves again, until sigma_min is `aim`.
  };
  Kind kind;
  double aim = 0;
  int rounds = 0;
};
inline constexpr Names<Stage::Kind, 10> stage_names{
    "stage",
    {"start", "spread", "paper", "solve", "even_out", "tidy", "walk", "restart", "search", "lift"}};

struct Recipe {
  Arrangement arrangement;  ///< For a search, that of its first attempt, like the next five.
  bool can_move = false;    ///< Whether a design has unknowns to spare, so that it can be spread.
  DiscLaw discs = tuned::even_discs;  ///< For a relaxed start.
  bool mends = false;  ///< Whether it is spread by mend(), which is far quicker for a large set.
  DescentOptions descent;
  KickRule kicks;
  std::vector<Stage> stages;

  bool has(Stage::Kind kind) const { return std::ranges::count(stages, kind, &Stage::kind) > 0; }
};

/// For a whole run, which may go on from points that are `resumed`. It spreads those only if they
/// have no iteration behind them.
Recipe recipe_for_run(const Request& request, const Solution& resumed);

/// For one of the attempts of a search or restart, on one rank.
Recipe recipe_for_attempt(const Request& request, const Arrangement& arrangement);

/// The same, if it goes on from a design to one with the mesh ratio `aim`.
Recipe recipe_for_walk(const Request& request, const Arrangement& arrangement, double aim);

/// For a design that has climbed.
Recipe recipe_for_lift(const Request& request, const Arrangement& arrangement);

/// Such as "start, solve, even_out".
std::string names_of_stages(const Recipe& recipe);

/// A sentence for each stage.
std::vector<std::string> describe(const Request& request, const Recipe& recipe);

}  // namespace tdesign
