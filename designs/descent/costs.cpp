#include "tdesign/designs/descent/costs.hpp"

#include "tdesign/designs/descent/orbit_images.hpp"

namespace tdesign {

std::size_t evaluated_points(const Arrangement& arrangement) {
  Arrangement fixed{arrangement.symmetry, 0, arrangement.axes};
  return arrangement.kept.size() + fixed.size() +
         arrangement.orbits * axial_view(arrangement.symmetry).maps.size();
}

EvaluatorKind cheapest_evaluator(int degree, const Arrangement& arrangement) {
  return cheapest_evaluator(degree, evaluated_points(arrangement),
                            axial_view(arrangement.symmetry).axial.fold);
}

double evaluation_cost(int degree, const Arrangement& arrangement) {
  return (arrangement.weighted ? 1.4 : 1) *
         evaluation_cost(cheapest_evaluator(degree, arrangement), degree,
                         evaluated_points(arrangement),
                         axial_view(arrangement.symmetry).axial.fold);
}

}  // namespace tdesign
