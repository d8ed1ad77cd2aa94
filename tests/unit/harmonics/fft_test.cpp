#include "tdesign/harmonics/fast/fft.hpp"
#include "catch.hpp"
#include "plain.hpp"

using namespace tdesign;

namespace {

/// Eleven waves of frequency 1, each with its own constant, so that the last batch is not full.
template <class Real>
void check_fft(int length, double tolerance) {
  constexpr int count = 11;
  const int longer = 2 * length + 2;
  const std::complex<double> amplitude(0.6, -0.8);
  const auto wave = [&](int j, int period) {
    return amplitude * std::polar(1.0, 2 * std::numbers::pi * j / period);
  };
  std::vector<std::complex<Real>> values(count * longer), frequencies(count * 2);
  std::vector<Real> reals(count * length);
  std::vector<std::complex<Real>*> sequences, spectra;
  std::vector<Real*> rows;
  for (int r = 0; r < count; ++r) {
    sequences.push_back(&values[r * longer]);
    spectra.push_back(&frequencies[r * 2]);
    rows.push_back(&reals[r * length]);
    for (int j = 0; j < length; ++j)
      rows[r][j] = (sequences[r][j] = 0.1 * r + std::conj(wave(j, length))).real();
  }
  double error = 0;
  const auto compare = [&](std::complex<double> found, std::complex<double> expected) {
    error = std::max(error, std::abs(found / static_cast<double>(length) - expected));
  };

  const auto fft = fft_makers<Real>().row_fft(length);
  fft->forward(rows, spectra, 2);
  fft->backward(spectra, 2, rows);
  fft_makers<Real>()
      .resampler(length, longer, std::vector<Real>{1, 0.5})
      ->resample(sequences, true);
  for (int r = 0; r < count; ++r) {
    compare(spectra[r][0], 0.1 * r);
    compare(spectra[r][1], amplitude / 2.0);
    for (int j = 0; j < length; ++j) compare(rows[r][j], 0.1 * r + wave(j, length).real());
    for (int j = 0; j < longer; ++j)
      compare(sequences[r][j], 0.1 * r + 0.5 * std::conj(wave(j, longer)));
  }
  CAPTURE(length);
  CHECK(error < tolerance);
}

}  // namespace

TEST_CASE("the FFT finds the frequencies of a sum of waves, gives it back, and resamples it",
          "[harmonics]") {
  for (const int length : {4, 30, 56, 400, 2048, 4480}) {
    check_fft<double>(length, 1e-14);
    check_fft<float>(length, 5e-6);
  }
}
