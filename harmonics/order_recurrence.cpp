#include "tdesign/harmonics/order_recurrence.hpp"

#include <cmath>

namespace tdesign {

using std::sqrt;

OrderRecurrence::OrderRecurrence(int degree)
    : slope(degree / 2 + 3),
      at_equator(slope),
      at_pole(slope),
      size(slope),
      link(degree + 10),
      degree_(degree),
      diagonal_(degree + 1),
      work_(3 * link.size()),
      extended_work_(work_.size()) {
  Extended square = 1 / (4 * extended_pi());
  for (int m = 0; m <= degree; ++m) {
    diagonal_[m] = narrowed(sqrt(square));
    square *= Extended(2 * m + 3) / (2 * m + 2);
  }
}

template <class Real>
void OrderRecurrence::tabulate(int m, std::vector<Real>& work) {
  // x P_l = e_l+1 P_l+1 + e_l P_l-1, where link_k = e_m+k. Applied twice, it joins neighbouring p.
  Real *const squares = work.data(), *const joint = squares + link.size(),
              *const sizes = joint + link.size();
  const int count = steps;
  for (int k = 1; k < 2 * count + 4; ++k) {
    const Real l = m + k;
    squares[k] = k * (l + m) / (4 * l * l - 1);
  }
  link[0] = 0;
  for (int k = 1; k <= 2 * count; ++k) link[k] = sqrt(narrowed(squares[k]));
  for (int n = 0; n <= count; ++n) joint[n] = sqrt(squares[2 * n + 2] * squares[2 * n + 3]);
  sizes[0] = sizes[1] = 1 / (2 * sqrt(joint[0]));
  for (int n = 1; n < count; ++n) sizes[n + 1] = sizes[n - 1] * (joint[n - 1] / joint[n]);
  for (int n = 0; n < count; ++n) {
    const Real rise = sizes[n] / (joint[n] * sizes[n + 1]),
               centre = squares[2 * n + 1] + squares[2 * n + 2];
    slope[n] = narrowed(rise);
    at_equator[n] = narrowed(-rise * centre);
    at_pole[n] = narrowed(rise * (1 - centre));
    size[n] = narrowed(sizes[n]);
  }
  start = diagonal_[m] / (link[1] * size[0]);
}

void OrderRecurrence::set_order(int m) {
  steps = (degree_ - m) / 4 * 2 + 2;
  // The recurrence magnifies errors in its factors by 1 / sin theta, and only low orders reach near
  // the poles.
  if (m * 256 < degree_) {
    tabulate(m, extended_work_);
  } else {
    tabulate(m, work_);
  }
}

}  // namespace tdesign
