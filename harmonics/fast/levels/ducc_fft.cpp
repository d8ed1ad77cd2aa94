// Fft by Martin Reinecke's ducc0, whose files for the FFT are under the BSD licence. This file is
// compiled once for each instruction set.
#include <ducc0/fft/fft.h>
#include <ducc0/fft/fft1d_impl.h>
#include <ducc0/infra/threading.cc>

#include <algorithm>
#include "tdesign/harmonics/fast/fft.hpp"
#include "tdesign/lib/machine/instruction_set.hpp"

namespace tdesign {
namespace {

/// ducc0's vector code is for complex numbers. So real ones are taken in pairs, as half as many
/// complex ones, which is twice as quick as its own real transform.
template <class Real>
class DuccFft final : public Fft<Real> {
 public:
  using Complex = std::complex<Real>;

  DuccFft(int length, FftOf numbers) : plan_(numbers == FftOf::reals ? length / 2 : length, true) {
    if (numbers == FftOf::complex) return;
    const ducc0::UnityRoots<Real, Pair> roots(length);
    for (std::size_t k = 0; k < plan_.length(); ++k) turns_.push_back({-roots[k].i, -roots[k].r});
  }

  void forward(Complex* in, Complex* out) const override { copy(in, out, true); }
  void backward(Complex* in, Complex* out) const override { copy(in, out, false); }

  void forward(Real* in, Complex* out) const override {
    Buffer<Pair> room;
    const Pair* pairs = run(in, room, true);
    out[0] = pairs[0].r + pairs[0].i;
    out[plan_.length()] = pairs[0].r - pairs[0].i;
    untangle<true>(pairs, reinterpret_cast<Pair*>(out));
  }

  void backward(Complex* in, Real* out) const override {
    auto* pairs = reinterpret_cast<Pair*>(out);
    const Real first = in[0].real(), last = in[plan_.length()].real();
    pairs[0] = {first + last, first - last};
    untangle<false>(reinterpret_cast<const Pair*>(in), pairs);
    copy(out, out, false);
  }

 private:
  using Pair = ducc0::Cmplx<Real>;

  /// The result lies in `data` or in `room`.
  const Pair* run(void* data, Buffer<Pair>& room, bool forward) const {
    room.reserve(plan_.bufsize());
    return plan_.exec(static_cast<Pair*>(data), room.data(), Real{1}, forward);
  }

  void copy(void* in, void* out, bool forward) const {
    Buffer<Pair> room;
    const Pair* result = run(in, room, forward);
    if (result != out) std::copy_n(result, plan_.length(), static_cast<Pair*>(out));
  }

  /// Goes from the spectrum of the pairs to that of the real numbers, or back, for all frequencies
  /// but the first and the last. The sum and the difference are the spectra of the even and odd
  /// entries.
  template <bool forward>
  void untangle(const Pair* __restrict from, Pair* __restrict to) const {
    const std::size_t half = plan_.length();
    const Real factor = forward ? 0.5 : 1, sign = forward ? 1 : -1;
    for (std::size_t k = 1; k < half; ++k) {
      const Pair own = from[k], other = from[half - k].conj(),
                 turn{turns_[k].r, sign * turns_[k].i};
      to[k] = (own + other + turn * (own - other)) * factor;
    }
  }

  ducc0::detail_fft::pocketfft_c<Real> plan_;
  std::vector<Pair> turns_;  ///< These are -i exp(-2 pi i k / length).
};

template <class Real>
std::unique_ptr<Fft<Real>> make_ducc_fft(int length, FftOf numbers) {
  return std::make_unique<DuccFft<Real>>(length, numbers);
}

}  // namespace

template <>
TDESIGN_ENTRY FftMaker<float> compiled_for<FftMaker<float>, TDESIGN_LEVEL>() {
  return make_ducc_fft<float>;
}

template <>
TDESIGN_ENTRY FftMaker<double> compiled_for<FftMaker<double>, TDESIGN_LEVEL>() {
  return make_ducc_fft<double>;
}

}  // namespace tdesign
