#include "tdesign/harmonics/fast/ring_transform.hpp"

#include <libsharp/sharp.h>
#include <libsharp/sharp_almhelpers.h>

#include <algorithm>
#include <numbers>
#include <vector>

#include "tdesign/lib/machine/memory.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {

struct RingTransform::Layouts {
  sharp_geom_info* rings = nullptr;
  sharp_alm_info* coefficients = nullptr;

  void execute(sharp_jobtype job, const double* expansion, Complex* amplitudes) const {
    const int team = present_team();
    // libsharp ends the process if it gets no memory for a batch of rings, or for a thread.
    const double ring_count = 2.0 * rings->npairs, orders = coefficients->nm;
    require_mappable(16 * (orders + 8) * std::min(ring_count, ring_count / 5 + 2000) + 2e6 * team);
    const ScopedOpenMp threads(team);
    sharp_execute(job, 0, static_cast<void*>(&expansion), static_cast<void*>(&amplitudes), rings,
                  coefficients, SHARP_DP | SHARP_NO_FFT, nullptr, nullptr);
  }
};

RingTransform::RingTransform(int degree)
    : circle_(Fft::good_length(2 * degree + 2, 2)),
      stride_((degree + 8) / 8 * 8 + 4),
      layouts_(std::make_unique<Layouts>()) {
  const int count = circle_ / 2 + 1;
  amplitudes_.reserve(count * stride_);
  std::fill_n(amplitudes_.data(), count * stride_, 0);
  const std::vector<int> lengths(count, degree + 1), strides(count, 1);
  const std::vector<double> phi(count, 0);
  std::vector<std::ptrdiff_t> offsets(count);
  std::vector<double> theta(count);
  for (int j = 0; j < count; ++j) {
    offsets[j] = static_cast<std::ptrdiff_t>(j * stride_);
    theta[j] = static_cast<double>(2 * std::numbers::pi_v<long double> * j / circle_);
  }
  sharp_make_geom_info(count, lengths.data(), offsets.data(), strides.data(), phi.data(),
                       theta.data(), nullptr, &layouts_->rings);
  sharp_make_triangular_alm_info(degree, degree, 1, &layouts_->coefficients);
}

RingTransform::~RingTransform() {
  sharp_destroy_geom_info(layouts_->rings);
  sharp_destroy_alm_info(layouts_->coefficients);
}

void RingTransform::synthesise(const Coefficients& expansion) {
  layouts_->execute(SHARP_Y, expansion.values().data(), amplitudes_.data());
}

void RingTransform::adjoint(Coefficients& sums) {
  layouts_->execute(SHARP_Yt, sums.values().data(), amplitudes_.data());
}

}  // namespace tdesign
