#include "tdesign/harmonics/fast/fft.hpp"

#include <fftw3.h>

#include <mutex>

#include "tdesign/lib/machine/fork_safe_mutex.hpp"
#include "tdesign/lib/machine/memory.hpp"

namespace tdesign {
namespace {

/// FFTW's planner is not thread-safe.
std::recursive_mutex& planner() { return fork_safe_mutex<Fft>(); }

fftw_complex* raw(Complex* data) { return reinterpret_cast<fftw_complex*>(data); }

}  // namespace

struct Fft::Plans {
  fftw_plan forward, backward, from_real, to_real;
};

Fft::Fft(int length) : plans_(std::make_unique<Plans>()) {
  Buffer<Complex> in, out;
  in.reserve(length);
  out.reserve(length);
  auto *a = raw(in.data()), *b = raw(out.data());
  constexpr unsigned flags = FFTW_ESTIMATE | FFTW_DESTROY_INPUT;
  const std::scoped_lock lock(planner());
  require_mappable(2e6 + 200.0 * length);  // FFTW aborts if it gets no memory.
  plans_->forward = fftw_plan_dft_1d(length, a, b, FFTW_FORWARD, flags);
  plans_->backward = fftw_plan_dft_1d(length, a, b, FFTW_BACKWARD, flags);
  plans_->from_real = fftw_plan_dft_r2c_1d(length, *a, b, flags);
  plans_->to_real = fftw_plan_dft_c2r_1d(length, a, *b, flags);
}

Fft::~Fft() {
  const std::scoped_lock lock(planner());
  for (auto* plan : {plans_->forward, plans_->backward, plans_->from_real, plans_->to_real}) {
    fftw_destroy_plan(plan);
  }
}

void Fft::forward(Complex* in, Complex* out) const {
  fftw_execute_dft(plans_->forward, raw(in), raw(out));
}

void Fft::backward(Complex* in, Complex* out) const {
  fftw_execute_dft(plans_->backward, raw(in), raw(out));
}

void Fft::forward(double* in, Complex* out) const {
  fftw_execute_dft_r2c(plans_->from_real, in, raw(out));
}

void Fft::backward(Complex* in, double* out) const {
  fftw_execute_dft_c2r(plans_->to_real, raw(in), out);
}

int Fft::good_length(int least, int multiple) {
  for (int length = (least + multiple - 1) / multiple * multiple;; length += multiple) {
    int odd = length;
    while (odd % 2 == 0) odd /= 2;
    for (const int quick : {1, 3, 5, 7, 9, 15, 25, 35, 45, 75, 125}) {
      if (odd == quick) return length;
    }
  }
}

}  // namespace tdesign
