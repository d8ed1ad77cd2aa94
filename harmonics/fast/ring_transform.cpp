#include "tdesign/harmonics/fast/ring_transform.hpp"

#include <algorithm>

#include "tdesign/harmonics/fast/fft.hpp"
#include "tdesign/lib/machine/threads.hpp"

namespace tdesign {
namespace {

/// An order has four series: the cosines and the sines, of the degrees with l - m even and odd. The
/// odd ones change sign at the equator. A symmetry may leave two or one, and the kernels then take
/// two.
struct Series {
  Series(int m, AxialSymmetry symmetry) {
    if (!symmetry.inversion && !symmetry.flip) return;
    count = 2;
    place[0][0] = place[0][1] = place[1][0] = place[1][1] = -1;
    for (const int sine : {0, 1}) {
      const int odd = symmetry.inversion ? m % 2 : sine;
      if (!symmetry.flip || odd == sine) place[odd][sine] = sine;
    }
  }

  int count = 4;
  int place[2][2] = {{0, 1}, {2, 3}};  ///< Among those left, by [odd][sine]; negative if cancelled.
};

}  // namespace

/// One thread's tables and blocks.
template <class Real>
struct RingTransform<Real>::Worker {
  Worker(int degree, int circle) : starter(degree, circle), terms(2 * degree + 48) {}

  OrderStarter starter;
  std::vector<Real> terms;
  std::vector<RingBlock<float>> single_blocks;
  Real unused[RingBlock<Real>::rings] = {};  ///< Stands in for a cancelled series.
};

template <class Real>
RingTransform<Real>::RingTransform(int degree, AxialSymmetry symmetry)
    : degree_(degree),
      circle_(quick_fft_length(2 * degree + 2, 2)),
      symmetry_(symmetry),
      cosines_(northern_cosines<Real>(circle_)),
      saved_(std::is_same_v<Real, float> ? degree + 1 : 0),
      workers_(1) {}

template <class Real>
RingTransform<Real>::~RingTransform() = default;

template <class Real>
void RingTransform<Real>::expect_workers() {
  workers_.resize(std::max<std::size_t>(workers_.size(), thread_count()));
}

template <class Real>
auto RingTransform<Real>::worker_at(int index) -> Worker& {
  if (!workers_[index]) workers_[index] = std::make_unique<Worker>(degree_, circle_);
  return *workers_[index];
}

template <class Real>
StartedOrder<Real> RingTransform<Real>::start(int m, Worker& worker) {
  if constexpr (std::is_same_v<Real, double>) {
    return worker.starter.start(m);
  } else {
    if (worker.single_blocks.empty()) worker.single_blocks = northern_blocks<float>(circle_);
    if (saved_[m].empty()) saved_[m] = SavedOrder(m, worker.starter);
    return saved_[m].start(worker.single_blocks);
  }
}

template <class Real>
void RingTransform<Real>::synthesise(int m, const Real* pairs, Complex* rings, int worker) {
  constexpr int width = RingBlock<Real>::rings;
  Worker& own = worker_at(worker);
  const auto [tables, blocks] = start(m, own);
  const Series series(m, symmetry_);
  const int last = degree_ - m, count = series.count;
  std::fill_n(own.terms.begin(), count * tables.steps, 0);
  for (const int sine : {0, 1}) {
    const Real *const at = pairs + sine, *const link = tables.link, *const size = tables.size;
    if (const int k = series.place[0][sine]; k >= 0) {
      Real* terms = &own.terms[k];
      const int top = last / 2;
      for (int n = 0; n < top; ++n)
        terms[count * n] =
            size[n] * (link[2 * n + 1] * at[4 * n] + link[2 * n + 2] * at[4 * n + 4]);
      terms[count * top] = size[top] * link[2 * top + 1] * at[4 * top];
    }
    if (const int k = series.place[1][sine]; k >= 0) {
      Real* terms = &own.terms[k];
      for (int n = 0; 2 * n < last; ++n) terms[count * n] = size[n] * at[4 * n + 2];
    }
  }
  sum_over_degrees(tables, count, own.terms.data(), blocks);

  const int northern = static_cast<int>(cosines_.size()), half = circle_ / 2;
  int first = ((northern - 1) / width + 1 - static_cast<int>(blocks.size())) * width;
  std::fill_n(rings, std::min(first, northern), 0);
  std::fill_n(rings + half + 1 - std::min(first, northern), std::min(first, northern), 0);
  std::ranges::fill(own.unused, 0);
  for (const RingBlock<Real>& block : blocks) {
    const auto of = [&](int k) { return k >= 0 ? block.values[k] : own.unused; };
    const Real *even_re = of(series.place[0][0]), *even_im = of(series.place[0][1]);
    const Real *odd_re = of(series.place[1][0]), *odd_im = of(series.place[1][1]);
    const Real* cosines = &cosines_[first];
    Complex *north = rings + first, *south = rings + half - first;
    const int size = std::min(width, northern - first);
    for (int j = 0; j < size; ++j)
      north[j] = {even_re[j] + cosines[j] * odd_re[j], even_im[j] + cosines[j] * odd_im[j]};
    for (int j = 0; j < size; ++j)
      south[-j] = {even_re[j] - cosines[j] * odd_re[j], even_im[j] - cosines[j] * odd_im[j]};
    first += width;
  }
}

template <class Real>
void RingTransform<Real>::adjoint(int m, const Complex* rings, Real* pairs, int worker) {
  constexpr int width = RingBlock<Real>::rings;
  Worker& own = worker_at(worker);
  const auto [tables, blocks] = start(m, own);
  const Series series(m, symmetry_);
  const int northern = static_cast<int>(cosines_.size()), half = circle_ / 2;
  int first = ((northern - 1) / width + 1 - static_cast<int>(blocks.size())) * width;
  for (RingBlock<Real>& block : blocks) {
    const auto of = [&](int k) { return k >= 0 ? block.values[k] : own.unused; };
    Real *even_re = of(series.place[0][0]), *even_im = of(series.place[0][1]);
    Real *odd_re = of(series.place[1][0]), *odd_im = of(series.place[1][1]);
    const Real* cosines = &cosines_[first];
    const Complex *north = rings + first, *south = rings + half - first;
    const int size = std::min(width, northern - first);
    for (int j = 0; j < size; ++j) {
      const Complex even = north[j] + south[-j], odd = cosines[j] * (north[j] - south[-j]);
      even_re[j] = even.real(), even_im[j] = even.imag();
      odd_re[j] = odd.real(), odd_im[j] = odd.imag();
    }
    if (2 * (first + size - 1) == half) {  // The equator is its own mirror image.
      even_re[size - 1] /= 2;
      even_im[size - 1] /= 2;
    }
    for (Real* values : block.values) std::fill(values + size, values + width, 0);
    first += width;
  }
  const int last = degree_ - m, count = series.count;
  sum_over_rings(tables, count, blocks, own.terms.data());

  if (count < 4) std::fill_n(pairs, 2 * (last + 1), 0);
  for (const int sine : {0, 1}) {
    Real* const at = pairs + sine;
    const Real *const link = tables.link, *const size = tables.size;
    if (const int k = series.place[0][sine]; k >= 0) {
      const Real* terms = &own.terms[k];
      Real before = 0;
      for (int n = 0; 2 * n <= last; ++n) {
        const Real now = size[n] * terms[count * n];
        at[4 * n] = link[2 * n + 1] * now + link[2 * n] * before;
        before = now;
      }
    }
    if (const int k = series.place[1][sine]; k >= 0) {
      const Real* terms = &own.terms[k];
      for (int n = 0; 2 * n < last; ++n) at[4 * n + 2] = size[n] * terms[count * n];
    }
  }
}

template class RingTransform<double>;
template class RingTransform<float>;

}  // namespace tdesign
