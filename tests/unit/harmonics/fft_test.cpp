#include "tdesign/harmonics/fast/fft.hpp"
#include "catch.hpp"
#include "plain.hpp"

using namespace tdesign;

namespace {

/// All four transforms of a wave of frequency 1, with a constant and the highest frequency added.
template <class Real>
void check_fft(int length, double tolerance) {
  const int top = length / 2;
  const auto wave = [&](int frequency, int j) {
    return std::polar(1.0, 2 * std::numbers::pi * (frequency * j % length) / length);
  };
  const std::complex<double> amplitude(0.6, -0.8);
  const auto fft = make_fft<Real>(length, FftOf::complex),
             of_reals = make_fft<Real>(length, FftOf::reals);
  Buffer<std::complex<Real>> values, spectrum;
  Buffer<Real> reals;
  values.reserve(length);
  spectrum.reserve(length);
  reals.reserve(length);
  const auto signal = [&](int j) { return 3.0 + amplitude * wave(1, j) + wave(top, j); };
  for (int j = 0; j < length; ++j) reals[j] = (values[j] = signal(j)).real();
  double error = 0;
  const auto compare = [&](std::complex<double> found, std::complex<double> expected) {
    error = std::max(error, std::abs(found / static_cast<double>(length) - expected));
  };

  fft->forward(values.data(), spectrum.data());
  for (int k = 0; k < length; ++k)
    compare(spectrum[k], k == 0 ? 3 : k == 1 ? amplitude : k == top ? 1 : 0);
  fft->backward(spectrum.data(), values.data());
  for (int j = 0; j < length; ++j) compare(values[j], signal(j));
  of_reals->forward(reals.data(), spectrum.data());
  for (int k = 0; k <= top; ++k)
    compare(spectrum[k], k == 0              ? 3
                         : k == 1            ? amplitude / 2.0
                         : k < top           ? 0
                         : 2 * top == length ? 1
                                             : 0.5);
  of_reals->backward(spectrum.data(), reals.data());
  for (int j = 0; j < length; ++j) compare(reals[j], signal(j).real());
  CAPTURE(length);
  CHECK(error < tolerance);
}

}  // namespace

TEST_CASE("the FFT finds the frequencies of a sum of waves, and gives it back", "[harmonics]") {
  for (const int length : {4, 30, 56, 400, 2048, 4480}) {
    check_fft<double>(length, 1e-14);
    check_fft<float>(length, 5e-6);
  }
}
