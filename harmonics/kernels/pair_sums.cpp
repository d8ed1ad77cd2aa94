#include "tdesign/harmonics/kernels/pair_sums.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tdesign/harmonics/kernels/pair_sums.cpp"
#include <hwy/foreach_target.h>

#include "tdesign/harmonics/kernels/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tdesign::HWY_NAMESPACE {

// Independent recurrences in flight: enough to hide the FMA latency, few enough for the registers.
constexpr std::size_t chains = lanes == 8 ? 6 : 4;
constexpr std::size_t block = chains * lanes;
static_assert(block <= Columns::padding);

HWY_INLINE void evaluate(const LegendreKernel& kernel, const Vec (&z)[chains], Vec (&value)[chains],
                         Vec (&slope)[chains]) {
  const double* step = kernel.steps.data();
  const std::size_t last = kernel.steps.size() - 2;
  Vec before[chains], now[chains];
  std::size_t n = last % 2;
  for (std::size_t u = 0; u < chains; ++u) {
    before[u] = splat(n == 0 ? 0 : 1);
    now[u] = n == 0 ? splat(1) : hn::Mul(splat(step[0]), z[u]);
  }
  for (; n < last; n += 2) {
    const Vec first = splat(step[n]), second = splat(step[n + 1]);
    for (std::size_t u = 0; u < chains; ++u) {
      before[u] = hn::MulSub(hn::Mul(first, z[u]), now[u], before[u]);
    }
    for (std::size_t u = 0; u < chains; ++u) {
      now[u] = hn::MulSub(hn::Mul(second, z[u]), before[u], now[u]);
    }
  }
  for (std::size_t u = 0; u < chains; ++u) {
    const Vec next = hn::MulSub(hn::Mul(splat(step[last]), z[u]), now[u], before[u]);
    const Vec top = hn::MulSub(hn::Mul(splat(step[last + 1]), z[u]), next, now[u]);
    Vec sum = hn::MulAdd(splat(kernel.value[0]), before[u], splat(-1));
    sum = hn::MulAdd(splat(kernel.value[1]), now[u], sum);
    sum = hn::MulAdd(splat(kernel.value[2]), next, sum);
    value[u] = hn::MulAdd(splat(kernel.value[3]), top, sum);
    slope[u] = hn::MulAdd(splat(kernel.slope[0]), now[u], hn::Mul(splat(kernel.slope[1]), next));
  }
}

HWY_INLINE void evaluate(const SeriesKernel& kernel, const Vec (&z)[chains], Vec (&value)[chains],
                         Vec (&slope)[chains]) {
  chebyshev_pair(kernel.value.coefficients(), kernel.slope.coefficients(), z, value, slope);
}

/// Pairs point i with the points of [begin, end).
template <bool Weighted, class Kernel>
HWY_INLINE double sum_row(const Kernel& kernel, const PairTerms& terms, std::size_t i,
                          std::size_t begin, std::size_t end) {
  const double *x = terms.points.x.data(), *y = terms.points.y.data(), *z = terms.points.z.data(),
               *w = terms.weights;
  double *fx = terms.forces.x.data(), *fy = terms.forces.y.data(), *fz = terms.forces.z.data(),
         *potentials = terms.potentials;
  const Vec xi = splat(x[i]), yi = splat(y[i]), zi = splat(z[i]);
  const double wi = Weighted ? w[i] : 1;
  Vec sum = splat(0), gx = sum, gy = sum, gz = sum;
  for (std::size_t first = begin; first < end; first += block) {
    Vec cosine[chains], value[chains], slope[chains];
    for (std::size_t u = 0, j = first; u < chains; ++u, j += lanes) {
      cosine[u] = dot3(xi, yi, zi, load(x + j), load(y + j), load(z + j));
    }
    evaluate(kernel, cosine, value, slope);
    for (std::size_t u = 0, j = first; u < chains; ++u, j += lanes) {
      const auto inside = hn::FirstN(tag, std::min(lanes, end - std::min(j, end)));
      const Vec term = hn::IfThenElseZero(inside, value[u]);
      Vec on_i = hn::IfThenElseZero(inside, slope[u]), on_j = on_i;
      if constexpr (Weighted) {
        sum = hn::MulAdd(term, load(w + j), sum);
        store(hn::MulAdd(term, splat(wi), load(potentials + j)), potentials + j);
        on_i = hn::Mul(on_i, load(w + j));
        on_j = hn::Mul(on_j, splat(wi));
      } else {
        sum = hn::Add(sum, term);
      }
      gx = hn::MulAdd(on_i, load(x + j), gx);
      gy = hn::MulAdd(on_i, load(y + j), gy);
      gz = hn::MulAdd(on_i, load(z + j), gz);
      store(hn::MulAdd(on_j, xi, load(fx + j)), fx + j);
      store(hn::MulAdd(on_j, yi, load(fy + j)), fy + j);
      store(hn::MulAdd(on_j, zi, load(fz + j)), fz + j);
    }
  }
  fx[i] += total(gx);
  fy[i] += total(gy);
  fz[i] += total(gz);
  if constexpr (Weighted) potentials[i] += total(sum);
  return wi * total(sum);
}

template <bool Weighted, class Kernel>
Extended sum_tiles(const Kernel& kernel, const PairTerms& terms, std::size_t begin,
                   std::size_t end) {
  constexpr std::size_t tile =
      Weighted ? 384 : 480;  // What it reads and adds to stays in the first-level cache.
  Extended sum = 0;
  for (std::size_t first = begin + 1; first < terms.points.size; first += tile) {
    const std::size_t last = std::min(terms.points.size, first + tile);
    for (std::size_t i = begin; i < end; ++i)
      sum += sum_row<Weighted>(kernel, terms, i, std::max(first, i + 1), last);
  }
  return sum;
}

template <class Kernel>
Extended sum_either(const Kernel& kernel, const PairTerms& terms, std::size_t begin,
                    std::size_t end) {
  return terms.weights != nullptr ? sum_tiles<true>(kernel, terms, begin, end)
                                  : sum_tiles<false>(kernel, terms, begin, end);
}

constexpr auto& sum_legendre = sum_either<LegendreKernel>;
constexpr auto& sum_series = sum_either<SeriesKernel>;

}  // namespace tdesign::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tdesign {

LegendreKernel::LegendreKernel(int degree) {
  if (degree == 1) {  // K = 1 + 3z; these steps end on u = 0, 1, z, -1.
    steps = {1, 0};
    value[1] = 1;
    value[2] = slope[0] = 3;
    return;
  }
  // (n - 1) P''_n+1 = (2n + 1) z P''_n - (n + 2) P''_n-1, and P''_n = size_n u_n.
  const int t = degree;
  std::vector<Extended> size(t + 3, 3);
  for (int n = 2; n <= t + 1; ++n) {
    size[n + 1] = size[n - 1] * (n + 2) / (n - 1);
    steps.push_back(narrowed((2 * n + 1) * size[n] / ((n - 1) * size[n + 1])));
  }
  value[0] = narrowed(-size[t - 1] / (2 * t + 1));
  value[1] = narrowed(-size[t] / (2 * t + 3));
  value[2] = narrowed(size[t + 1] / (2 * t + 1));
  value[3] = narrowed(size[t + 2] / (2 * t + 3));
  slope[0] = narrowed(size[t]);
  slope[1] = narrowed(size[t + 1]);
}

HWY_EXPORT(sum_legendre);
HWY_EXPORT(sum_series);

Extended sum_pairs(const LegendreKernel& kernel, const PairTerms& terms, std::size_t begin,
                   std::size_t end) {
  return HWY_DYNAMIC_DISPATCH(sum_legendre)(kernel, terms, begin, end);
}

Extended sum_pairs(const SeriesKernel& kernel, const PairTerms& terms, std::size_t begin,
                   std::size_t end) {
  return HWY_DYNAMIC_DISPATCH(sum_series)(kernel, terms, begin, end);
}

}  // namespace tdesign
#endif
