#include "tdesign/harmonics/grid.hpp"

#include <algorithm>
#include <limits>

#include "tdesign/harmonics/fast/fft.hpp"
#include "tdesign/harmonics/window.hpp"

namespace tdesign {

template <class Real>
Grid Grid::choose(int degree, int periods, std::size_t points, double accuracy) {
  // Below this goal, rounding the points' angles outweighs the window's error in the values.
  const double goal = std::max(accuracy, 4e-15 * (degree + 10));
  Grid best;
  double least_cost = std::numeric_limits<double>::infinity();
  const int shortest = std::max(32, (2 * degree + 1) * 5 / 4);
  // With many periods, the lengths may be so far apart that only a very long one will do.
  for (int length = quick_fft_length(shortest, 8 * periods);
       length <= 3 * shortest || best.length == 0;
       length = quick_fft_length(length + 1, 8 * periods)) {
    for (Grid grid{length, Window::min_width, periods}; grid.width <= Window::max_width<Real>;
         grid.width += 2) {
      if (Window::error(grid.width, grid.oversampling(degree)) > goal) continue;
      // Nanoseconds for gridding and for FFTs, fitted to tests/bench/transform.cpp.
      const double per_point = (grid.width <= 8 ? 5.0 : 8.0) * grid.width;
      const double cost = per_point * static_cast<double>(points) + 5.0 * length * grid.columns();
      if (cost < least_cost) {
        least_cost = cost;
        best = grid;
      }
    }
  }
  return best;
}

template Grid Grid::choose<double>(int, int, std::size_t, double);
template Grid Grid::choose<float>(int, int, std::size_t, double);

}  // namespace tdesign
