#include "tdesign/designs/start/temper.hpp"

#include "tdesign/designs/start/repulsion.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

/// The solver's first steps draw some points together. So steps down F alternate with discs that
/// part only those.
struct Recipe {
  DiscLaw first, parting;
  int descents;
};
constexpr int tempering_rounds = 4;

// By measurement. The large discs disfavour the wavelength of the hexagonal lattice, and their
// cores keep them from pairing up.
constexpr Recipe even_recipe{usual_discs, {2, 0.91, 0.8, 0.5}, 3};
constexpr Recipe quick_recipe{{28, 1.72, 0.14, 0.78, 1.03, 2.8}, {1, 0.9, 1, 0}, 1};

}  // namespace

Points tempered(Points points, int degree, Temper temper, const Team& team, const Watch& watch) {
  const Recipe& recipe = temper == Temper::quick ? quick_recipe : even_recipe;
  points = repel(std::move(points), {}, recipe.first, team, watch);
  const auto evaluator = make_evaluator(EvaluatorKind::fast, {degree, Weighting::by_degree}, team);
  Points gradient(points.size());
  for (int round = 0; round < tempering_rounds && watch({"start", points.size(), round}); ++round) {
    for (int k = 0; k < recipe.descents; ++k) {
      evaluator->evaluate(points, gradient, 0.03);
      parallel_for(points.size(), 4096, true,
                   [&](std::size_t i) { points[i] = normalised(points[i] - gradient[i]); });
    }
    points = repel(std::move(points), {}, recipe.parting, team, watch);
  }
  return points;
}

}  // namespace tdesign
