// Fft by Martin Reinecke's ducc0, whose files for the FFT are under the BSD licence.
#include <ducc0/fft/fft.h>
#include <ducc0/fft/fft1d_impl.h>
#include <ducc0/infra/threading.cc>

#include <algorithm>

#include "tdesign/harmonics/fast/fft.hpp"

namespace tdesign {
namespace {

/// Each thread has its own, since several may run one plan at once.
template <class T>
T* scratch(std::size_t count) {
  thread_local Buffer<T> buffer;
  buffer.reserve(count);
  return buffer.data();
}

}  // namespace

template <class Real>
struct Fft<Real>::Plans {
  void run(Complex* in, Complex* out, bool forward) const {
    using Pair = ducc0::Cmplx<Real>;
    const Pair* result = complex.exec(reinterpret_cast<Pair*>(in), scratch<Pair>(complex.bufsize()),
                                      Real{1}, forward);
    std::copy_n(reinterpret_cast<const Complex*>(result), complex.length(), out);
  }

  const Real* run(Real* data, bool forward) const {
    return real.exec(data, scratch<Real>(real.bufsize()), Real{1}, forward);
  }

  ducc0::detail_fft::pocketfft_c<Real> complex;
  ducc0::detail_fft::pocketfft_r<Real> real;
};

template <class Real>
Fft<Real>::Fft(int length)
    : plans_(new Plans{ducc0::detail_fft::pocketfft_c<Real>(length, true),
                       ducc0::detail_fft::pocketfft_r<Real>(length, true)}) {}

template <class Real>
Fft<Real>::~Fft() = default;

template <class Real>
void Fft<Real>::forward(Complex* in, Complex* out) const {
  plans_->run(in, out, true);
}

template <class Real>
void Fft<Real>::backward(Complex* in, Complex* out) const {
  plans_->run(in, out, false);
}

// ducc0 leaves out the imaginary parts that are always zero: the first, and for an even length the
// last. So its spectrum is ours, one place on.
template <class Real>
void Fft<Real>::forward(Real* in, Complex* out) const {
  const std::size_t length = plans_->real.length();
  const Real* packed = plans_->run(in, true);
  out[length / 2] = 0;
  std::copy_n(packed, length, reinterpret_cast<Real*>(out) + 1);
  out[0] = packed[0];
}

template <class Real>
void Fft<Real>::backward(Complex* in, Real* out) const {
  const std::size_t length = plans_->real.length();
  in[0].imag(in[0].real());
  std::copy_n(reinterpret_cast<const Real*>(in) + 1, length, out);
  if (const Real* result = plans_->run(out, false); result != out) std::copy_n(result, length, out);
}

template class Fft<double>;
template class Fft<float>;

}  // namespace tdesign
