#include "tdesign/harmonics/kernels/legendre_sums.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tdesign/harmonics/kernels/legendre_sums.cpp"
#include <hwy/foreach_target.h>

#include "tdesign/harmonics/kernels/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tdesign::HWY_NAMESPACE {

constexpr std::size_t chains = 3;
constexpr std::size_t block = chains * lanes;

// sin^m theta underflows long before the functions that grow from it become negligible, so a lane
// holds p as a mantissa times tiny^exponent. While the exponent is positive the lane counts as
// zero. In one stretch of degrees a mantissa grows by less than 2^250.
constexpr double tiny = 0x1p-400;
constexpr int stretch = 32;

/// A block of points, with sin^m theta and exp(i m phi) for the current order m.
struct Seeds {
  Vec z[chains], sine[chains], cos_phi[chains], sin_phi[chains];
  Vec power[chains], exponent[chains], re[chains], im[chains];
  double largest_sine;

  /// An implicit constructor would lack the instruction set, which NEON's vectors need.
  HWY_INLINE Seeds() {}  // NOLINT(modernize-use-equals-default)

  /// Takes up to `block` points; the other lanes get zero weight.
  HWY_INLINE void start(std::span<const Vec3> points, std::span<const double> weights) {
    double in[5][block] = {};
    largest_sine = 0;
    for (std::size_t i = 0; i < std::min(block, points.size()); ++i) {
      const Vec3 p = points[i];
      const double s = std::sqrt(p.x * p.x + p.y * p.y);
      const bool pole = s < 1e-100;
      in[0][i] = p.z;
      in[1][i] = pole ? 0 : s;
      in[2][i] = pole ? 1 : p.x / s;
      in[3][i] = pole ? 0 : p.y / s;
      in[4][i] = weights.empty() ? 1 : weights[i];
      largest_sine = std::max(largest_sine, s);
    }
    for (std::size_t u = 0; u < chains; ++u) {
      z[u] = load(in[0] + u * lanes);
      sine[u] = load(in[1] + u * lanes);
      cos_phi[u] = load(in[2] + u * lanes);
      sin_phi[u] = load(in[3] + u * lanes);
      re[u] = load(in[4] + u * lanes);
      power[u] = splat(1);
      exponent[u] = im[u] = splat(0);
    }
  }

  HWY_INLINE void next_order() {
    for (std::size_t u = 0; u < chains; ++u) {
      const Vec turned = hn::NegMulAdd(im[u], sin_phi[u], hn::Mul(re[u], cos_phi[u]));
      im[u] = hn::MulAdd(im[u], cos_phi[u], hn::Mul(re[u], sin_phi[u]));
      re[u] = turned;
      const Vec p = hn::Mul(power[u], sine[u]);
      const auto small = hn::And(hn::Lt(p, splat(tiny)), hn::Gt(p, splat(0)));
      power[u] = hn::IfThenElse(small, hn::Mul(p, splat(1 / tiny)), p);
      exponent[u] = hn::Add(exponent[u], hn::IfThenElseZero(small, splat(1)));
    }
  }
};

/// The recurrence along one order.
struct Walk {
  Vec z[chains], before[chains], now[chains], exponent[chains];

  HWY_INLINE explicit Walk(const Seeds& seeds) {
    for (std::size_t u = 0; u < chains; ++u) {
      z[u] = seeds.z[u];
      before[u] = splat(0);
      now[u] = seeds.power[u];
      exponent[u] = seeds.exponent[u];
    }
  }

  /// How far to go from `begin` before the next rescale().
  HWY_INLINE int stretch_end(int begin, int end) const {
    Vec any = exponent[0];
    for (std::size_t u = 1; u < chains; ++u) any = hn::Add(any, exponent[u]);
    return hn::AllTrue(tag, hn::Eq(any, splat(0))) ? end : std::min(end, begin + stretch);
  }

  HWY_INLINE Vec if_live(std::size_t u, Vec value) const {
    return hn::IfThenElseZero(hn::Eq(exponent[u], splat(0)), value);
  }

  HWY_INLINE void advance(double step) {
    for (std::size_t u = 0; u < chains; ++u) {
      const Vec next = hn::MulSub(hn::Mul(splat(step), z[u]), now[u], before[u]);
      before[u] = now[u];
      now[u] = next;
    }
  }

  HWY_INLINE void rescale() {
    for (std::size_t u = 0; u < chains; ++u) {
      const auto grown = hn::And(hn::Gt(exponent[u], splat(0)), hn::Gt(hn::Abs(now[u]), splat(1)));
      const Vec factor = hn::IfThenElse(grown, splat(tiny), splat(1));
      now[u] = hn::Mul(now[u], factor);
      before[u] = hn::Mul(before[u], factor);
      exponent[u] = hn::Sub(exponent[u], hn::IfThenElseZero(grown, splat(1)));
    }
  }
};

/// scratch[l] += p_l exp(i m phi), lane by lane.
HWY_INLINE void deposit(const Seeds& seeds, const double* step, int count, double* scratch) {
  Walk walk(seeds);
  for (int l = 0; l < count; walk.rescale()) {
    Vec re[chains], im[chains];
    for (std::size_t u = 0; u < chains; ++u) {
      re[u] = walk.if_live(u, seeds.re[u]);
      im[u] = walk.if_live(u, seeds.im[u]);
    }
    const int end = walk.stretch_end(l, count);
    HWY_UNROLL(2)
    for (; l < end; ++l) {
      double* at = scratch + 2 * lanes * l;
      Vec a = load(at), b = load(at + lanes);
      for (std::size_t u = 0; u < chains; ++u) {
        a = hn::MulAdd(walk.now[u], re[u], a);
        b = hn::MulAdd(walk.now[u], im[u], b);
      }
      store(a, at);
      store(b, at + lanes);
      walk.advance(step[l]);
    }
  }
}

/// sums[k] = the sum over l of terms[Count l + k] p_l.
template <std::size_t Count>
HWY_INLINE void collect(const Seeds& seeds, const double* step, const double* terms, int count,
                        Vec (&sums)[Count][chains]) {
  Walk walk(seeds);
  for (std::size_t k = 0; k < Count; ++k) {
    for (std::size_t u = 0; u < chains; ++u) sums[k][u] = splat(0);
  }
  for (int l = 0; l < count; walk.rescale()) {
    const int end = walk.stretch_end(l, count);
    HWY_UNROLL(2)
    for (; l < end; ++l) {
      for (std::size_t k = 0; k < Count; ++k) {
        const Vec term = splat(terms[Count * l + k]);
        for (std::size_t u = 0; u < chains; ++u) {
          sums[k][u] = hn::MulAdd(term, walk.now[u], sums[k][u]);
        }
      }
      walk.advance(step[l]);
    }
    for (std::size_t k = 0; k < Count; ++k) {
      for (std::size_t u = 0; u < chains; ++u) sums[k][u] = walk.if_live(u, sums[k][u]);
    }
  }
}

HWY_INLINE int last_order(const Recurrence& recurrence, double sine) {
  return std::min(recurrence.max_order, significant_order(recurrence.degree, sine));
}

void sums_kernel(const Recurrence& recurrence, int order_step, std::span<const Vec3> points,
                 std::span<const double> weights, double* scratch, double* sums) {
  Seeds seeds[legendre_chunk / block];
  int last[legendre_chunk / block] = {};
  const std::size_t blocks = (points.size() + block - 1) / block;
  for (std::size_t b = 0; b < blocks; ++b) {
    seeds[b].start(points.subspan(b * block), weights.subspan(weights.empty() ? 0 : b * block));
    last[b] = last_order(recurrence, seeds[b].largest_sine);
  }
  const int top = *std::max_element(last, last + blocks);
  for (int m = 0; m <= top; ++m) {
    if (m % order_step == 0) {
      const std::size_t first = recurrence.index(m, m);
      const int count = recurrence.degree + 1 - m;
      std::fill_n(scratch, 2 * lanes * count, 0.0);
      for (std::size_t b = 0; b < blocks; ++b) {
        if (m <= last[b]) deposit(seeds[b], &recurrence.step[first], count, scratch);
      }
      for (int k = 0; k < 2 * count; ++k) sums[2 * first + k] += total(load(scratch + k * lanes));
    }
    for (std::size_t b = 0; b < blocks; ++b) seeds[b].next_order();
  }
}

void values_kernel(const Recurrence& recurrence, int order_step, const double* terms,
                   std::span<const Vec3> points, std::span<double> values) {
  for (std::size_t begin = 0; begin < points.size(); begin += block) {
    Seeds seeds;
    seeds.start(points.subspan(begin), {});
    double out[block] = {};
    const int last = last_order(recurrence, seeds.largest_sine);
    for (int m = 0; m <= last; ++m, seeds.next_order()) {
      if (m % order_step != 0) continue;
      const std::size_t first = recurrence.index(m, m);
      Vec sums[2][chains];
      collect(seeds, &recurrence.step[first], terms + 2 * first, recurrence.degree + 1 - m, sums);
      for (std::size_t u = 0; u < chains; ++u) {
        const Vec sum = hn::MulAdd(sums[0][u], seeds.re[u], load(out + u * lanes));
        store(hn::MulAdd(sums[1][u], seeds.im[u], sum), out + u * lanes);
      }
    }
    std::copy_n(out, std::min(block, points.size() - begin), &values[begin]);
  }
}

void gradients_kernel(const Recurrence& recurrence, int order_step, const double* terms,
                      std::span<const Vec3> points, std::span<Vec3> gradients) {
  for (std::size_t begin = 0; begin < points.size(); begin += block) {
    Seeds seeds;  // One order behind: the gradient needs w^(m-1).
    seeds.start(points.subspan(begin), {});
    double out[3][block] = {};
    const int last = last_order(recurrence, seeds.largest_sine);
    for (int m = 1; m <= last; ++m, seeds.next_order()) {
      if (m % order_step > 1) continue;
      const std::size_t first = recurrence.index(m, m);
      Vec sums[4][chains];
      collect(seeds, &recurrence.step[first], terms + 4 * first, recurrence.degree + 1 - m, sums);
      for (std::size_t u = 0; u < chains; ++u) {
        const Vec re = seeds.re[u], im = seeds.im[u];
        double *x = out[0] + u * lanes, *y = out[1] + u * lanes, *z = out[2] + u * lanes;
        store(hn::MulAdd(sums[0][u], re, hn::MulAdd(sums[1][u], im, load(x))), x);
        store(hn::MulAdd(sums[1][u], re, hn::NegMulAdd(sums[0][u], im, load(y))), y);
        store(hn::MulAdd(sums[2][u], re, hn::MulAdd(sums[3][u], im, load(z))), z);
      }
    }
    for (std::size_t i = 0; i < std::min(block, points.size() - begin); ++i) {
      gradients[begin + i] = tangential({out[0][i], out[1][i], out[2][i]}, points[begin + i]);
    }
  }
}

}  // namespace tdesign::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tdesign {

HWY_EXPORT(sums_kernel);
HWY_EXPORT(values_kernel);
HWY_EXPORT(gradients_kernel);

void add_legendre_sums(const Recurrence& recurrence, int order_step, std::span<const Vec3> points,
                       std::span<const double> weights, double* scratch, double* sums) {
  HWY_DYNAMIC_DISPATCH(sums_kernel)(recurrence, order_step, points, weights, scratch, sums);
}

void legendre_values(const Recurrence& recurrence, int order_step, const double* terms,
                     std::span<const Vec3> points, std::span<double> values) {
  HWY_DYNAMIC_DISPATCH(values_kernel)(recurrence, order_step, terms, points, values);
}

void legendre_gradients(const Recurrence& recurrence, int order_step, const double* terms,
                        std::span<const Vec3> points, std::span<Vec3> gradients) {
  HWY_DYNAMIC_DISPATCH(gradients_kernel)(recurrence, order_step, terms, points, gradients);
}

}  // namespace tdesign
#endif
