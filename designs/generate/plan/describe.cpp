#include "tdesign/designs/generate/plan/describe.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace tdesign {

std::string names_of_stages(const Recipe& recipe) {
  std::string text;
  for (const Stage& stage : recipe.stages)
    text += (text.empty() ? "" : ", ") + stage_names(stage.kind);
  return text;
}

std::vector<std::string> describe(const Request& o, const Recipe& recipe) {
  std::vector<std::string> solvers, lines;
  for (const SolverTurn& turn : recipe.descent.turns)
    solvers.push_back(
        fmt::format("{} ({})", solver_names(turn.solver), evaluator_names(turn.evaluator)));
  const auto sentence = [&](const Stage& stage) {
    switch (stage.kind) {
      case Stage::Kind::start:
        return fmt::format("{} points from {}, with the symmetry {}", recipe.arrangement.size(),
                           o.start ? "the " + start_names(*o.start) + " start" : "those given",
                           symmetry_names(recipe.arrangement.symmetry));
      case Stage::Kind::spread:
        return fmt::format("move them towards a mesh ratio of {:.3g}", stage.aim);
      case Stage::Kind::paper:
        return fmt::format(
            "minimise the squared residual A by {}, as the paper does{}", solvers.front(),
            solvers.size() == 1
                ? ""
                : fmt::format("; then go on by {} to {:.1e}", solvers.back(), o.goal()));
      case Stage::Kind::solve:
        return fmt::format(
            "reach a residual of {:.1e} by {}; after a stall, shake the points up to {} times",
            o.goal(), fmt::join(solvers, ", or else "), recipe.shakes.most);
      case Stage::Kind::even_out:
        return fmt::format("spread and solve again while the mesh ratio is above {:.3g}",
                           stage.aim);
      case Stage::Kind::tidy:
        return fmt::format(
            "if the points have moved far, spread them towards a mesh ratio of {:.3g}", stage.aim);
      case Stage::Kind::nearby:
        return fmt::format("if it still is above {:.3g}, try up to {} designs nearby", stage.aim,
                           stage.rounds);
      case Stage::Kind::restart:
        return fmt::format("if the result falls short, try up to {} new starts", stage.rounds);
      case Stage::Kind::search:
        return fmt::format("try up to {} choices of symmetry and size; the first has these stages",
                           recipe.schedule.value().size());
      case Stage::Kind::raise_sigma: break;
    }
    return fmt::format("move the points to raise sigma_min, and solve again, until it is {:g}",
                       stage.aim);
  };
  for (const Stage& stage : recipe.stages)
    lines.push_back(stage_names(stage.kind) + ": " + sentence(stage));
  if (!recipe.has(Stage::Kind::search)) return lines;
  for (const std::string& line : describe(o, recipe_for_attempt(o, recipe.arrangement)))
    lines.push_back("  " + line);
  return lines;
}

}  // namespace tdesign
