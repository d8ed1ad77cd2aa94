#include "tdesign/harmonics/fast/fft.hpp"

#include <fftw3.h>

#include <atomic>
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

/// Planning takes as long as hundreds of transforms, and most objects need one or two of the four
/// kinds. So each plan is made when it is first used.
template <class Real>
struct Fft<Real>::Plans {
  using Plan = typename Fftw<Real>::Plan;

  template <class Make>
  Plan get(std::atomic<Plan>& plan, const Make& make) {
    if (Plan known = plan.load(std::memory_order_acquire)) return known;
    const std::scoped_lock lock(planner());
    if (plan == nullptr) {
      Buffer<Complex> in, out;
      in.reserve(length);
      out.reserve(length);
      require_mappable(2e6 + 200.0 * length);  // FFTW aborts if it gets no memory.
      plan = make(raw(in.data()), raw(out.data()));
    }
    return plan;
  }

  Plan complex(std::atomic<Plan>& plan, int sign) {
    return get(plan,
               [&](auto* in, auto* out) { return Fftw<Real>::plan(length, in, out, sign, flags); });
  }

  static constexpr unsigned flags = FFTW_ESTIMATE | FFTW_DESTROY_INPUT;
  int length = 0;
  std::atomic<Plan> forward = nullptr, backward = nullptr, from_real = nullptr, to_real = nullptr;
};

template <class Real>
Fft<Real>::Fft(int length) : plans_(std::make_unique<Plans>()) {
  plans_->length = length;
}

template <class Real>
Fft<Real>::~Fft() {
  const std::scoped_lock lock(planner());
  for (const auto* plan :
       {&plans_->forward, &plans_->backward, &plans_->from_real, &plans_->to_real}) {
    if (*plan != nullptr) Fftw<Real>::destroy(*plan);
  }
}

template <class Real>
void Fft<Real>::forward(Complex* in, Complex* out) const {
  Fftw<Real>::run(plans_->complex(plans_->forward, FFTW_FORWARD), raw(in), raw(out));
}

template <class Real>
void Fft<Real>::backward(Complex* in, Complex* out) const {
  Fftw<Real>::run(plans_->complex(plans_->backward, FFTW_BACKWARD), raw(in), raw(out));
}

template <class Real>
void Fft<Real>::forward(Real* in, Complex* out) const {
  const auto make = [&](auto* from, auto* to) {
    return Fftw<Real>::plan_from_real(plans_->length, *from, to, Plans::flags);
  };
  Fftw<Real>::run_from_real(plans_->get(plans_->from_real, make), in, raw(out));
}

template <class Real>
void Fft<Real>::backward(Complex* in, Real* out) const {
  const auto make = [&](auto* from, auto* to) {
    return Fftw<Real>::plan_to_real(plans_->length, from, *to, Plans::flags);
  };
  Fftw<Real>::run_to_real(plans_->get(plans_->to_real, make), raw(in), out);
}

template class Fft<double>;
template class Fft<float>;

}  // namespace tdesign
