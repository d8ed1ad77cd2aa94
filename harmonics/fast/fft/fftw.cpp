#include "tdesign/harmonics/fast/fft.hpp"

#include <fftw3.h>

#include <mutex>

#include "tdesign/lib/machine/fork_safe_mutex.hpp"
#include "tdesign/lib/machine/memory.hpp"

namespace tdesign {
namespace {

/// The process has one planner for each precision, which a host program may use from threads of its
/// own. So FFTW is asked to lock them as soon as this library is loaded.
[[maybe_unused]] const bool planners_are_locked = [] {
  fftw_make_planner_thread_safe();
  fftwf_make_planner_thread_safe();
  return true;
}();

/// Keeps a fork from coming while this library holds FFTW's own lock.
std::recursive_mutex& planner() { return fork_safe_mutex<Fft<double>>(); }

/// FFTW's names for one precision.
template <class Real>
struct Fftw;

template <>
struct Fftw<double> {
  using Plan = fftw_plan;
  static constexpr auto plan = fftw_plan_dft_1d;
  static constexpr auto plan_from_real = fftw_plan_dft_r2c_1d;
  static constexpr auto plan_to_real = fftw_plan_dft_c2r_1d;
  static constexpr auto run = fftw_execute_dft;
  static constexpr auto run_from_real = fftw_execute_dft_r2c;
  static constexpr auto run_to_real = fftw_execute_dft_c2r;
  static constexpr auto destroy = fftw_destroy_plan;
};

template <>
struct Fftw<float> {
  using Plan = fftwf_plan;
  static constexpr auto plan = fftwf_plan_dft_1d;
  static constexpr auto plan_from_real = fftwf_plan_dft_r2c_1d;
  static constexpr auto plan_to_real = fftwf_plan_dft_c2r_1d;
  static constexpr auto run = fftwf_execute_dft;
  static constexpr auto run_from_real = fftwf_execute_dft_r2c;
  static constexpr auto run_to_real = fftwf_execute_dft_c2r;
  static constexpr auto destroy = fftwf_destroy_plan;
};

fftw_complex* raw(std::complex<double>* data) { return reinterpret_cast<fftw_complex*>(data); }
fftwf_complex* raw(std::complex<float>* data) { return reinterpret_cast<fftwf_complex*>(data); }

}  // namespace

template <class Real>
struct Fft<Real>::Plans {
  typename Fftw<Real>::Plan forward, backward, from_real, to_real;
};

template <class Real>
Fft<Real>::Fft(int length) : plans_(std::make_unique<Plans>()) {
  Buffer<Complex> in, out;
  in.reserve(length);
  out.reserve(length);
  auto *a = raw(in.data()), *b = raw(out.data());
  constexpr unsigned flags = FFTW_ESTIMATE | FFTW_DESTROY_INPUT;
  const std::scoped_lock lock(planner());
  require_mappable(2e6 + 200.0 * length);  // FFTW aborts if it gets no memory.
  plans_->forward = Fftw<Real>::plan(length, a, b, FFTW_FORWARD, flags);
  plans_->backward = Fftw<Real>::plan(length, a, b, FFTW_BACKWARD, flags);
  plans_->from_real = Fftw<Real>::plan_from_real(length, *a, b, flags);
  plans_->to_real = Fftw<Real>::plan_to_real(length, a, *b, flags);
}

template <class Real>
Fft<Real>::~Fft() {
  const std::scoped_lock lock(planner());
  for (auto* plan : {plans_->forward, plans_->backward, plans_->from_real, plans_->to_real})
    Fftw<Real>::destroy(plan);
}

template <class Real>
void Fft<Real>::forward(Complex* in, Complex* out) const {
  Fftw<Real>::run(plans_->forward, raw(in), raw(out));
}

template <class Real>
void Fft<Real>::backward(Complex* in, Complex* out) const {
  Fftw<Real>::run(plans_->backward, raw(in), raw(out));
}

template <class Real>
void Fft<Real>::forward(Real* in, Complex* out) const {
  Fftw<Real>::run_from_real(plans_->from_real, in, raw(out));
}

template <class Real>
void Fft<Real>::backward(Complex* in, Real* out) const {
  Fftw<Real>::run_to_real(plans_->to_real, raw(in), out);
}

template class Fft<double>;
template class Fft<float>;

}  // namespace tdesign
