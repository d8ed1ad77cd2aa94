// Fft by Martin Reinecke's ducc0, whose files for the FFT are under the BSD licence.
#include <ducc0/fft/fft.h>
#include <ducc0/fft/fft1d_impl.h>
#include <ducc0/infra/threading.cc>

#include <algorithm>

#include "tdesign/harmonics/fast/fft.hpp"

namespace tdesign {
namespace {

/// Each call has its own, since several threads may run one plan at once. A thread_local one would
/// not do: MinGW frees its storage before it runs its destructor (GCC's bug 83562).
template <class T>
Buffer<T> scratch(std::size_t count) {
  Buffer<T> buffer;
  buffer.reserve(count);
  return buffer;
}

}  // namespace

template <class Real>
struct Fft<Real>::Plans {
  void run(Complex* in, Complex* out, bool forward) const {
    using Pair = ducc0::Cmplx<Real>;
    const auto room = scratch<Pair>(complex.bufsize());
    const Pair* result = complex.exec(reinterpret_cast<Pair*>(in), room.data(), Real{1}, forward);
    std::copy_n(reinterpret_cast<const Complex*>(result), complex.length(), out);
  }

  void run(Real* in, Real* out, bool forward) const {
    const auto room = scratch<Real>(real.bufsize());
    const Real* result = real.exec(in, room.data(), Real{1}, forward);
    if (result != out) std::copy_n(result, real.length(), out);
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
  Real* const packed = reinterpret_cast<Real*>(out) + 1;
  out[plans_->real.length() / 2] = 0;
  plans_->run(in, packed, true);
  out[0] = packed[0];
}

template <class Real>
void Fft<Real>::backward(Complex* in, Real* out) const {
  const std::size_t length = plans_->real.length();
  in[0].imag(in[0].real());
  std::copy_n(reinterpret_cast<const Real*>(in) + 1, length, out);
  plans_->run(out, out, false);
}

template class Fft<double>;
template class Fft<float>;

}  // namespace tdesign
