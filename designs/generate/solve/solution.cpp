#include "tdesign/designs/generate/solve/solution.hpp"

#include "tdesign/lib/machine/system.hpp"

namespace tdesign {

Logbook::Logbook(Solution& solution)
    : solution_(solution),
      start_time_(wall_seconds() -
                  (solution.history.empty() ? 0 : solution.history.back().seconds)) {}

Progress Logbook::enter(const Iteration& state, double residual) {
  if (state.iteration == 0) {
    evaluations_before_ = solution_.evaluations;
  } else {
    solution_.history.push_back({static_cast<double>(++solution_.iterations), residual, state.value,
                                 state.gradient_norm, wall_seconds() - start_time_});
  }
  solution_.evaluations = evaluations_before_ + state.evaluations;
  return {"solve", solution_.arrangement.size(), solution_.iterations, residual};
}

}  // namespace tdesign
