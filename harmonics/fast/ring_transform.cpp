#include "tdesign/harmonics/fast/ring_transform.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "tdesign/harmonics/kernels/ring_sums.hpp"
#include "tdesign/harmonics/recurrence.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

constexpr int block_rings = RingBlock::rings;

/// An order has four series: the cosines and the sines, of the degrees with l - m even and odd. The
/// odd ones change sign at the equator.
struct Series {
  int odd, sine;
};

/// Those that the symmetry leaves, in the count that the kernels take.
std::vector<Series> series_of(int m, AxialSymmetry symmetry) {
  if (symmetry.inversion) return {{m % 2, 0}, {m % 2, 1}};
  if (symmetry.flip) return {{0, 0}, {1, 1}};
  return {{0, 0}, {0, 1}, {1, 0}, {1, 1}};
}

/// sin^m theta at the northern rings, for rising m. The rings of a block share an exponent: those
/// that ever matter differ by far less than a double's range.
class SinePowers {
 public:
  explicit SinePowers(int circle)
      : count_(circle / 4 + 1), blocks_((count_ - 1) / block_rings + 1) {
    for (std::size_t b = 0; b < blocks_.size(); ++b) {
      const int first = static_cast<int>(b) * block_rings;
      const long double top = std::sin(theta(std::min(first + block_rings, count_) - 1, circle));
      blocks_[b].sine = static_cast<double>(top);
      blocks_[b].log_sine = std::log2(top);
      for (int k = 0; k < block_rings && first + k < count_; ++k)
        blocks_[b].ratio[k] =
            top > 0 ? static_cast<double>(std::sin(theta(first + k, circle)) / top) : 0;
    }
  }

  static long double theta(int ring, int circle) {
    return 2 * std::numbers::pi_v<long double> * ring / circle;
  }

  std::size_t blocks() const { return blocks_.size(); }
  double largest_sine(std::size_t b) const { return blocks_[b].sine; }

  /// Sets the block's seeds to factor sin^m theta.
  void seed(std::size_t b, int m, double factor, RingBlock& block) {
    Block& own = blocks_[b];
    if (m < own.order || m > own.order + 8) jump(own, m);
    for (; own.order < m; ++own.order) {
      multiply(own.power, own.ratio);
      own.mantissa *= own.sine;
    }
    for (int k = 0; k < block_rings; ++k) block.seed[k] = factor * own.mantissa * own.power[k];
    block.exponent = own.exponent;
    if (own.mantissa < 0x1p-40) own.order = std::numeric_limits<int>::max();
  }

  /// Makes the next seeds independent of the orders that this worker has had.
  void forget() {
    for (Block& block : blocks_) block.order = std::numeric_limits<int>::max();
  }

 private:
  using Lanes = std::array<double, block_rings>;
  struct Block {
    Lanes ratio{}, power{};  ///< Of each sine to the largest, and that to the power `order`.
    double sine = 0, mantissa = 0;
    long double log_sine = 0;
    int exponent = 0, order = 0;
  };

  /// Flushing keeps slow subnormal numbers away.
  static void multiply(Lanes& a, const Lanes& b) {
    for (int k = 0; k < block_rings; ++k) {
      const double product = a[k] * b[k];
      a[k] = product < 0x1p-400 ? 0 : product;
    }
  }

  static void jump(Block& block, int m) {
    block.order = m;
    block.power.fill(1);
    Lanes square = block.ratio;
    for (int rest = m; rest > 0; rest /= 2) {
      if (rest % 2 == 1) multiply(block.power, square);
      multiply(square, square);
    }
    const long double log_power = m > 0 ? m * block.log_sine : 0;
    block.exponent = static_cast<int>(static_cast<double>(log_power));
    block.mantissa = std::exp2(static_cast<double>(log_power - block.exponent));
  }

  int count_;
  std::vector<Block> blocks_;
};

}  // namespace

/// One thread's tables and blocks.
class RingTransform::Worker {
 public:
  explicit Worker(const RingTransform& owner)
      : owner_(owner),
        count_(owner.circle_ / 4 + 1),
        recurrence_(owner.degree_),
        powers_(owner.circle_),
        blocks_(powers_.blocks()),
        cosines_(count_),
        terms_(4 * recurrence_.size.size()) {
    for (std::size_t b = 0; b < blocks_.size(); ++b) {
      blocks_[b].polar = powers_.largest_sine(b) < 0.75;
      last_orders_.push_back(significant_order(owner.degree_, powers_.largest_sine(b)));
    }
    for (int j = 0; j < count_; ++j) {
      const long double theta = SinePowers::theta(j, owner.circle_), sine = std::sin(theta),
                        cosine = 4 * j == owner.circle_ ? 0 : std::cos(theta);
      RingBlock& block = blocks_[j / block_rings];
      block.variable[j % block_rings] =
          static_cast<double>(block.polar ? -sine * sine : cosine * cosine);
      cosines_[j] = static_cast<double>(cosine);
    }
  }

  void begin_task() { powers_.forget(); }

  void synthesise(int m, const Coefficients& expansion) {
    const int first = begin_order(m), count = static_cast<int>(series_.size());
    const double* const pairs =
        &expansion.values()[2 * Coefficients::pair_index(owner_.degree_, m, m)];
    const int last = owner_.degree_ - m;
    const auto& link = recurrence_.link;
    for (int k = 0; k < count; ++k) {
      const auto [odd, sine] = series_[k];
      const auto at = [&, sine = sine](int i) { return i <= last ? pairs[2 * i + sine] : 0; };
      for (int n = 0; n < recurrence_.steps; ++n) {
        const double term = odd != 0
                                ? at(2 * n + 1)
                                : link[2 * n + 1] * at(2 * n) + link[2 * n + 2] * at(2 * n + 2);
        terms_[count * n + k] = recurrence_.size[n] * term;
      }
    }
    sum_over_degrees(recurrence_, count, terms_.data(), live_blocks(first));
    for (int j = 0; j < count_; ++j) {
      double parts[2][2] = {};
      for (int k = 0; k < count && j >= first; ++k)
        parts[series_[k].odd][series_[k].sine] =
            blocks_[j / block_rings].values[k][j % block_rings];
      const Complex even(parts[0][0], parts[0][1]),
          odd = cosines_[j] * Complex(parts[1][0], parts[1][1]);
      owner_.ring(j)[m] = even + odd;
      owner_.ring(owner_.circle_ / 2 - j)[m] = even - odd;
    }
  }

  void adjoint(int m, Coefficients& sums) {
    const int first = begin_order(m), count = static_cast<int>(series_.size());
    for (int j = first; j < static_cast<int>(blocks_.size()) * block_rings; ++j) {
      double parts[2][2] = {};
      if (j < count_) {
        const int mirror = owner_.circle_ / 2 - j;
        const Complex north = owner_.ring(j)[m], south = mirror == j ? 0 : owner_.ring(mirror)[m];
        const Complex even = north + south, odd = cosines_[j] * (north - south);
        parts[0][0] = even.real(), parts[0][1] = even.imag();
        parts[1][0] = odd.real(), parts[1][1] = odd.imag();
      }
      for (int k = 0; k < count; ++k)
        blocks_[j / block_rings].values[k][j % block_rings] =
            parts[series_[k].odd][series_[k].sine];
    }
    sum_over_rings(recurrence_, count, live_blocks(first), terms_.data());
    double* const pairs = &sums.cosine(m, m);
    const int last = owner_.degree_ - m;
    const auto& link = recurrence_.link;
    for (int k = 0; k < count; ++k) {
      const auto [odd, sine] = series_[k];
      double before = 0;
      for (int n = 0; 2 * n + odd <= last; ++n) {
        const double now = recurrence_.size[n] * terms_[count * n + k];
        pairs[2 * (2 * n + odd) + sine] =
            odd != 0 ? now : link[2 * n + 1] * now + link[2 * n] * before;
        before = now;
      }
    }
  }

 private:
  /// Returns the first ring that this order reaches.
  int begin_order(int m) {
    recurrence_.set_order(m);
    series_ = series_of(m, owner_.symmetry_);
    const std::size_t first = std::ranges::lower_bound(last_orders_, m) - last_orders_.begin();
    for (std::size_t b = first; b < blocks_.size(); ++b)
      powers_.seed(b, m, recurrence_.start, blocks_[b]);
    return static_cast<int>(first) * block_rings;
  }

  std::span<RingBlock> live_blocks(int first_ring) {
    return std::span(blocks_).subspan(first_ring / block_rings);
  }

  const RingTransform& owner_;
  int count_;  ///< Of the rings from the north pole to the equator.
  OrderRecurrence recurrence_;
  SinePowers powers_;
  std::vector<RingBlock> blocks_;
  std::vector<int> last_orders_;
  std::vector<Series> series_;
  std::vector<double> cosines_, terms_;
};

RingTransform::RingTransform(int degree, AxialSymmetry symmetry)
    : degree_(degree),
      circle_(Fft::good_length(2 * degree + 2, 2)),
      symmetry_(symmetry),
      stride_((degree + 8) / 8 * 8 + 4) {
  const std::size_t count = (circle_ / 2 + 1) * stride_;
  amplitudes_.reserve(count);
  std::fill_n(amplitudes_.data(), count, 0);
}

RingTransform::~RingTransform() = default;

template <class Work>
void RingTransform::for_each_order(const Work& work) {
  constexpr int run = 8;  // Orders that share cache lines in a ring.
  workers_.resize(std::max<std::size_t>(workers_.size(), thread_count()));
  run_tasks(degree_ / run + 1, [&](std::size_t task, int thread) {
    auto& worker = workers_[thread];
    if (!worker) worker = std::make_unique<Worker>(*this);
    worker->begin_task();
    const int first = static_cast<int>(task) * run;
    for (int m = first; m < std::min(first + run, degree_ + 1); ++m) work(*worker, m);
  });
}

void RingTransform::synthesise(const Coefficients& expansion) {
  for_each_order([&](Worker& worker, int m) {
    if (m % symmetry_.fold == 0) return worker.synthesise(m, expansion);
    for (int j = 0; j <= circle_ / 2; ++j) ring(j)[m] = 0;
  });
}

void RingTransform::adjoint(Coefficients& sums) {
  for_each_order([&](Worker& worker, int m) {
    if (symmetry_.order() > 1) std::fill_n(&sums.cosine(m, m), 2 * (degree_ + 1 - m), 0);
    if (m % symmetry_.fold == 0) worker.adjoint(m, sums);
  });
}

}  // namespace tdesign
