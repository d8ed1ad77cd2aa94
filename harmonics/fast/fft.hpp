// Fourier transforms and their aligned arrays.
#pragma once

#include <complex>
#include <cstddef>
#include <memory>
#include <new>
#include <span>

#include "tdesign/lib/machine/memory.hpp"

namespace tdesign {

/// Uninitialised storage on a cache-line boundary, which only ever grows.
template <class T>
class Buffer {
 public:
  /// Growing discards the contents.
  void reserve(std::size_t count) {
    if (count <= capacity_) return;
    data_.reset();
    if (capacity_ * sizeof(T) > 1 << 22) return_freed_memory();
    capacity_ = 0;
    data_.reset(static_cast<T*>(::operator new(count * sizeof(T), alignment)));
    capacity_ = count;
  }
  T* data() const { return data_.get(); }
  T& operator[](std::size_t i) const { return data_.get()[i]; }

 private:
  static constexpr std::align_val_t alignment{64};
  struct Free {
    void operator()(T* data) const { ::operator delete(data, alignment); }
  };
  std::unique_ptr<T, Free> data_;
  std::size_t capacity_ = 0;
};

/// Unnormalised transforms of rows of real numbers, of one even length. Any thread may call them.
/// Each lane of a vector takes a row, so eight rows cost little more than one.
template <class Real>
class RowFft {
 public:
  using Complex = std::complex<Real>;
  virtual ~RowFft() = default;

  /// Finds the first `count` frequencies of each row, as far as they lie below the highest.
  virtual void forward(std::span<Real* const> rows, std::span<Complex* const> spectra,
                       std::size_t count) const = 0;
  /// The reverse, where all other frequencies are zero.
  virtual void backward(std::span<Complex* const> spectra, std::size_t count,
                        std::span<Real* const> rows) const = 0;
};

/// Resamples periodic complex sequences between two lengths, several at a time as
/// RowFft does. It multiplies the frequencies k and -k by filter[k], and drops those beyond.
template <class Real>
class Resampler {
 public:
  virtual ~Resampler() = default;

  /// Replaces each sequence, which has room for either length. It is not normalised.
  virtual void resample(std::span<std::complex<Real>* const> sequences, bool from_first) const = 0;
};

template <class Real>
struct FftMakers {
  std::unique_ptr<RowFft<Real>> (*row_fft)(int length);
  std::unique_ptr<Resampler<Real>> (*resampler)(int first_length, int second_length,
                                                std::span<const Real> filter);
};

/// Those for the instruction set of this processor.
template <class Real>
FftMakers<Real> fft_makers();

/// The smallest multiple of `multiple` from `least` whose transforms are quick.
int quick_fft_length(int least, int multiple);

}  // namespace tdesign
