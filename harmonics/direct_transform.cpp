#include "tdesign/harmonics/direct_transform.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "tdesign/harmonics/kernels/legendre_sums.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

/// Threads pay off above about this many (point, harmonic) pairs.
constexpr std::size_t parallel_work = 100'000;

/// Calls `work(begin, size)` in parallel on pieces that cover [0, count).
template <class Work>
void for_each_piece(std::size_t count, std::size_t harmonics, const Work& work) {
  constexpr std::size_t piece = 24;
  parallel_for((count + piece - 1) / piece, 1, count * harmonics > parallel_work,
               [&](std::size_t k) { work(k * piece, std::min(piece, count - k * piece)); });
}

}  // namespace

DirectTransform::DirectTransform(int degree, int order_step, double largest_sine)
    : recurrence_(degree, significant_order(degree, largest_sine)), order_step_(order_step) {}

void DirectTransform::set_points(std::span<const Vec3> points, double /*accuracy*/) {
  points_ = points;
}

void DirectTransform::adjoint(std::span<const double> weights, Coefficients& sums) {
  const std::size_t count = points_.size(), size = 2 * recurrence_.size.size();
  const std::size_t threads = count * size > 2 * parallel_work ? thread_count() : 1;
  const std::size_t parts = std::min(threads, count / 24 + 1);
  const std::size_t stride = size + 16 * static_cast<std::size_t>(recurrence_.degree + 2);
  terms_.assign(parts * stride, 0);
  parallel_for(parts, 1, true, [&](std::size_t part) {
    double* partial = &terms_[part * stride];
    void* scratch = partial + size;
    std::size_t room = (stride - size) * sizeof(double);
    std::align(64, room - 64, scratch, room);
    const std::size_t end = count * (part + 1) / parts;
    for (std::size_t begin = count * part / parts; begin < end; begin += legendre_chunk) {
      const std::size_t n = std::min(legendre_chunk, end - begin);
      add_legendre_sums(recurrence_, order_step_, points_.subspan(begin, n),
                        weights.empty() ? weights : weights.subspan(begin, n),
                        static_cast<double*>(scratch), partial);
    }
  });
  const auto out = sums.values();
  std::fill(out.begin(), out.end(), 0);
  for (std::size_t part = 0; part < parts; ++part) {
    for (std::size_t k = 0; k < size; ++k) out[k] += terms_[part * stride + k];
  }
  for (std::size_t k = 0; k < size; ++k) out[k] *= recurrence_.size[k / 2];
}

void DirectTransform::synthesise(const Coefficients& expansion, std::span<double> values) {
  terms_.resize(2 * recurrence_.size.size());
  for (std::size_t k = 0; k < terms_.size(); ++k) {
    terms_[k] = expansion.values()[k] * recurrence_.size[k / 2];
  }
  int step = order_step_;
  for (int m = 1; m <= recurrence_.max_order && step > 1; ++m) {
    const auto order = std::span(terms_).subspan(
        2 * recurrence_.index(m, m), 2 * static_cast<std::size_t>(recurrence_.degree + 1 - m));
    if (m % step != 0 && std::ranges::any_of(order, [](double term) { return term != 0; }))
      step = 1;
  }
  for_each_piece(values.size(), recurrence_.size.size(), [&](std::size_t begin, std::size_t n) {
    legendre_values(recurrence_, step, terms_.data(), points_.subspan(begin, n),
                    values.subspan(begin, n));
  });
}

void DirectTransform::gradient(const Coefficients& expansion, std::span<Vec3> gradients) {
  const std::size_t pairs = recurrence_.size.size();
  if (ladder_.empty()) {
    // Y_lm / sin^m theta is a polynomial in z whose derivative is a multiple of the next order's.
    ladder_.resize(pairs);
    for (int m = 1; m <= recurrence_.max_order; ++m) {
      for (int l = m; l <= recurrence_.degree; ++l) {
        const std::size_t k = recurrence_.index(l, m);
        ladder_[k] = recurrence_.size[k] * std::sqrt((m == 1 ? 0.5 : 1.0) * (l + m) * (l - m + 1));
      }
    }
  }
  terms_.resize(4 * pairs);
  for (int m = 1; m <= recurrence_.max_order; ++m) {
    if (m % order_step_ > 1) continue;
    for (int l = m; l <= recurrence_.degree; ++l) {
      const std::size_t k = recurrence_.index(l, m);
      terms_[4 * k] = m * recurrence_.size[k] * expansion.cosine(l, m);
      terms_[4 * k + 1] = m * recurrence_.size[k] * expansion.sine(l, m);
      terms_[4 * k + 2] = ladder_[k] * expansion.cosine(l, m - 1);
      terms_[4 * k + 3] = ladder_[k] * expansion.sine(l, m - 1);
    }
  }
  for_each_piece(gradients.size(), pairs, [&](std::size_t begin, std::size_t n) {
    legendre_gradients(recurrence_, order_step_, terms_.data(), points_.subspan(begin, n),
                       gradients.subspan(begin, n));
  });
}

}  // namespace tdesign
