// Fft by Martin Reinecke's ducc0, whose files for the FFT are under the BSD licence. This file is
// compiled once for each instruction set.
#include <ducc0/fft/fft.h>
#include <ducc0/fft/fft1d_impl.h>
#include <ducc0/infra/threading.cc>

#include <algorithm>
#include <cstring>

#include "tdesign/harmonics/fast/fft.hpp"
#include "tdesign/lib/machine/instruction_set.hpp"

namespace tdesign {
namespace {

template <class Real>
constexpr std::size_t lanes = ducc0::detail_fft::fft1d_simdlen<Real>;

template <class Real>
using Lanes = std::conditional_t<(lanes<Real> > 1), ducc0::native_simd<Real>, Real>;

/// Calls `work(from, to)` on each `lanes` of the arrays. The last array fills any lanes that are
/// left.
template <class Real, class From, class To, class Work>
void for_each_batch(std::span<From* const> from, std::span<To* const> to, const Work& work) {
  for (std::size_t first = 0; first < from.size(); first += lanes<Real>) {
    std::array<Real*, lanes<Real>> in{}, out{};
    for (std::size_t k = 0; k < lanes<Real>; ++k) {
      in[k] = reinterpret_cast<Real*>(from[std::min(first + k, from.size() - 1)]);
      out[k] = reinterpret_cast<Real*>(to[std::min(first + k, from.size() - 1)]);
    }
    work(in, out);
  }
}

/// Copies the entries from `begin` up to `end` of each array into its lane of the vectors.
template <class Real>
void gather(std::array<Real*, lanes<Real>> arrays, std::size_t begin, std::size_t end,
            void* vectors) {
  Real* __restrict const to = static_cast<Real*>(vectors);
  for (std::size_t i = 0; i < end - begin; ++i) {
    for (std::size_t k = 0; k < lanes<Real>; ++k) to[i * lanes<Real> + k] = arrays[k][begin + i];
  }
}

/// The reverse. An array that repeats gets the same values twice.
template <class Real>
void scatter(const void* vectors, std::size_t begin, std::size_t end,
             std::array<Real*, lanes<Real>> arrays) {
  const Real* __restrict const from = static_cast<const Real*>(vectors);
#pragma omp simd
  for (std::size_t i = 0; i < end - begin; ++i) {
#pragma GCC unroll 8
    for (std::size_t k = 0; k < lanes<Real>; ++k) arrays[k][begin + i] = from[i * lanes<Real> + k];
  }
}

/// ducc0 keeps a real row's spectrum without the imaginary part of frequency 0.
template <class Real>
class DuccRowFft final : public RowFft<Real> {
 public:
  using Complex = std::complex<Real>;

  explicit DuccRowFft(int length) : plan_(length), length_(length) {}

  void forward(std::span<Real* const> rows, std::span<Complex* const> spectra,
               std::size_t count) const override {
    Buffer<Lanes<Real>> room;
    room.reserve(length_ + plan_.bufsize());
    for_each_batch<Real>(rows, spectra, [&](auto in, auto out) {
      gather<Real>(in, 0, length_, room.data());
      const Lanes<Real>* spectrum = plan_.exec(room.data(), &room[length_], Real{1}, true);
      scatter<Real>(spectrum, 0, 1, out);
      scatter<Real>(spectrum + 1, 2, std::min(2 * count, length_), out);
      for (Real* each : out) each[1] = 0;
    });
  }

  void backward(std::span<Complex* const> spectra, std::size_t count,
                std::span<Real* const> rows) const override {
    Buffer<Lanes<Real>> room;
    room.reserve(length_ + plan_.bufsize());
    const std::size_t end = std::min(2 * count, length_);
    for_each_batch<Real>(spectra, rows, [&](auto in, auto out) {
      gather<Real>(in, 0, 1, room.data());
      gather<Real>(in, 2, end, &room[1]);
      std::fill(&room[end - 1], &room[length_], Real{0});
      scatter<Real>(plan_.exec(room.data(), &room[length_], Real{1}, false), 0, length_, out);
    });
  }

 private:
  ducc0::detail_fft::pocketfft_r<Real> plan_;
  std::size_t length_;
};

/// The filter is real and even, so real and imaginary parts do not mix, and each takes a lane. Four
/// sequences then fill a vector of eight, and a block of orders often has no more.
template <class Real>
class DuccResampler final : public Resampler<Real> {
 public:
  DuccResampler(int first_length, int second_length, std::span<const Real> filter)
      : first_(first_length), second_(second_length), filter_(filter.begin(), filter.end()) {}

  void resample(std::span<std::complex<Real>* const> sequences, bool from_first) const override {
    const auto &from = from_first ? first_ : second_, &to = from_first ? second_ : first_;
    const std::size_t m = from.length(), n = to.length(), kept = 2 * filter_.size() - 1;
    Buffer<Lanes<Real>> room;
    room.reserve(m + n + std::max(from.bufsize(), to.bufsize()));
    Lanes<Real>*const given = room.data(), *const wanted = given + m, *const spare = wanted + n;
    for (std::size_t first = 0; first < 2 * sequences.size(); first += lanes<Real>) {
      std::array<Real*, lanes<Real> / parts> batch{};
      for (std::size_t k = 0; k < batch.size(); ++k)
        batch[k] =
            reinterpret_cast<Real*>(sequences[std::min(first / 2 + k, sequences.size() - 1)]) +
            first % 2;
      auto* in = reinterpret_cast<Real*>(given);
      for (std::size_t i = 0; i < m; ++i) {
        for (std::size_t k = 0; k < batch.size(); ++k, in += parts)
          std::memcpy(in, batch[k] + 2 * i, parts * sizeof(Real));
      }
      const Lanes<Real>* spectrum = from.exec(given, spare, Real{1}, true);
      for (std::size_t k = 0; k < kept; ++k) wanted[k] = spectrum[k] * filter_[(k + 1) / 2];
      std::fill(wanted + kept, wanted + n, Real{0});
      const auto* out = reinterpret_cast<const Real*>(to.exec(wanted, spare, Real{1}, false));
      for (std::size_t i = 0; i < n; ++i) {
        for (std::size_t k = 0; k < batch.size(); ++k, out += parts)
          std::memcpy(batch[k] + 2 * i, out, parts * sizeof(Real));
      }
    }
  }

 private:
  /// How many parts of a complex number fit in one vector.
  static constexpr std::size_t parts = std::min<std::size_t>(lanes<Real>, 2);

  ducc0::detail_fft::pocketfft_r<Real> first_, second_;
  std::vector<Real> filter_;
};

template <class Real>
constexpr FftMakers<Real> ducc_makers{
    [](int length) -> std::unique_ptr<RowFft<Real>> {
      return std::make_unique<DuccRowFft<Real>>(length);
    },
    [](int first, int second, std::span<const Real> filter) -> std::unique_ptr<Resampler<Real>> {
      return std::make_unique<DuccResampler<Real>>(first, second, filter);
    }};

}  // namespace

template <>
TDESIGN_ENTRY FftMakers<float> compiled_for<FftMakers<float>, TDESIGN_LEVEL>() {
  return ducc_makers<float>;
}

template <>
TDESIGN_ENTRY FftMakers<double> compiled_for<FftMakers<double>, TDESIGN_LEVEL>() {
  return ducc_makers<double>;
}

}  // namespace tdesign
