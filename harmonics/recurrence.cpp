#include "tdesign/harmonics/recurrence.hpp"

#include <algorithm>
#include <cmath>

#include "tdesign/harmonics/extended.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {

Recurrence::Recurrence(int max_degree, int last_order)
    : degree(max_degree),
      max_order(last_order),
      step(index(degree, max_order) + 1),
      size(step.size()) {
  std::vector<Extended> diagonal(max_order + 1, 1 / (4 * extended_pi()));
  for (int m = 1; m <= max_order; ++m) diagonal[m] = diagonal[m - 1] * (2 * m + 1) / (2 * m);

  parallel_for(max_order + 1, 8, step.size() > 20'000, [&](std::size_t order) {
    using std::sqrt;
    const int m = static_cast<int>(order);
    // Normalised functions obey P_l+1 = a_l+1 (z P_l - P_l-1 / a_l).
    Extended now = sqrt((m == 0 ? 1 : 2) * diagonal[m]), before = now, a = 0;
    for (int l = m; l <= degree; ++l) {
      const Extended n = l + 1;
      const Extended next_a = sqrt((4 * n * n - 1) / ((n - m) * (n + m)));
      const Extended next = l == m ? now : before * next_a / a;
      size[index(l, m)] = narrowed(now);
      step[index(l, m)] = narrowed(next_a * now / next);
      before = now;
      now = next;
      a = next_a;
    }
  });
}

int significant_order(int degree, double sine) {
  // Beyond the turning point m = t sin theta the functions decay like Airy's, on this scale.
  const double turning = degree * sine;
  return std::min(degree, static_cast<int>(turning + 14 * std::cbrt(turning)) + 16);
}

}  // namespace tdesign
