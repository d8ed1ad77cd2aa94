// A real type with at least 64 bits of precision, for tables and long sums. Its range may be no
// wider than a double's. Call its functions without std::, after `using std::sqrt` and the like.
#pragma once

#include <cmath>
#include <limits>
#include <numbers>

#ifdef TDESIGN_DOUBLE_DOUBLE
#include <qd/dd_real.h>
#endif

namespace tdesign {

inline double narrowed(double x) { return x; }

#ifdef TDESIGN_DOUBLE_DOUBLE
/// Where long double is only a double, as on Apple's ARM processors.
using Extended = dd_real;
inline double narrowed(const Extended& x) { return to_double(x); }
inline Extended extended_pi() { return {0x1.921fb54442d18p+1, 0x1.1a62633145c07p-53}; }
inline Extended binary_logarithm(const Extended& x) {
  return x > 0 ? log(x) / log(Extended(2)) : Extended(-HUGE_VAL);
}
#else
using Extended = long double;
static_assert(std::numeric_limits<Extended>::digits >= 64, "build with TDESIGN_DOUBLE_DOUBLE");
inline double narrowed(Extended x) { return static_cast<double>(x); }
inline Extended extended_pi() { return std::numbers::pi_v<Extended>; }
inline Extended binary_logarithm(Extended x) { return std::log2(x); }
#endif

}  // namespace tdesign
