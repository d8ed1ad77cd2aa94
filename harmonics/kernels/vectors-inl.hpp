// Vector types for the kernels. Highway includes this once for each instruction set.
#if defined(TDESIGN_VECTORS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TDESIGN_VECTORS_INL
#undef TDESIGN_VECTORS_INL
#else
#define TDESIGN_VECTORS_INL
#endif

#include <hwy/cache_control.h>
#include <hwy/highway.h>

#include <cstddef>
#include <span>

HWY_BEFORE_NAMESPACE();
namespace tdesign::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, 8>;
using Vec = hn::Vec<Tag>;
inline constexpr Tag tag;
inline constexpr std::size_t lanes = hn::MaxLanes(tag);

HWY_INLINE Vec splat(double value) { return hn::Set(tag, value); }
HWY_INLINE Vec load(const double* from) { return hn::LoadU(tag, from); }
HWY_INLINE void store(Vec value, double* to) { hn::StoreU(value, tag, to); }
HWY_INLINE double total(Vec value) { return hn::GetLane(hn::SumOfLanes(tag, value)); }

/// The same for either precision, with at most `Most` lanes.
template <class Real, std::size_t Most>
struct Lanes {
  using Tag = hn::CappedTag<Real, Most>;
  using Vec = hn::Vec<Tag>;
  static constexpr std::size_t count = hn::MaxLanes(Tag());

  static HWY_INLINE Vec splat(Real value) { return hn::Set(Tag(), value); }
  static HWY_INLINE Vec load(const Real* from) { return hn::LoadU(Tag(), from); }
  static HWY_INLINE void store(Vec value, Real* to) { hn::StoreU(value, Tag(), to); }
  static HWY_INLINE Real total(Vec value) { return hn::GetLane(hn::SumOfLanes(Tag(), value)); }
};

/// A vector of dot products.
HWY_INLINE Vec dot3(Vec ax, Vec ay, Vec az, Vec bx, Vec by, Vec bz) {
  return hn::MulAdd(ax, bx, hn::MulAdd(ay, by, hn::Mul(az, bz)));
}

/// Two Chebyshev series of equal, even length, at Count vectors of arguments.
template <std::size_t Count>
HWY_INLINE void chebyshev_pair(std::span<const double> first, std::span<const double> second,
                               const Vec (&z)[Count], Vec (&a)[Count], Vec (&b)[Count]) {
  Vec twice[Count], even[Count], odd[Count];
  for (std::size_t u = 0; u < Count; ++u) {
    twice[u] = hn::Add(z[u], z[u]);
    even[u] = splat(1);
    odd[u] = z[u];
    a[u] = b[u] = splat(0);
  }
  for (std::size_t n = 0; n < first.size(); n += 2) {
    for (std::size_t u = 0; u < Count; ++u) {
      a[u] = hn::MulAdd(splat(first[n]), even[u], a[u]);
      b[u] = hn::MulAdd(splat(second[n]), even[u], b[u]);
      even[u] = hn::MulSub(twice[u], odd[u], even[u]);
      a[u] = hn::MulAdd(splat(first[n + 1]), odd[u], a[u]);
      b[u] = hn::MulAdd(splat(second[n + 1]), odd[u], b[u]);
      odd[u] = hn::MulSub(twice[u], even[u], odd[u]);
    }
  }
}

}  // namespace tdesign::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
