// Fourier transforms and their aligned arrays.
#pragma once

#include <complex>
#include <cstddef>
#include <memory>
#include <new>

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

/// Unnormalised out-of-place transforms of one length, from any thread. They may overwrite their
/// input. Those of real numbers need an even length, and have half of it plus one frequencies.
template <class Real>
class Fft {
 public:
  using Complex = std::complex<Real>;

  virtual ~Fft() = default;

  virtual void forward(Complex* in, Complex* out) const = 0;
  virtual void backward(Complex* in, Complex* out) const = 0;
  virtual void forward(Real* in, Complex* out) const = 0;
  virtual void backward(Complex* in, Real* out) const = 0;
};

/// The numbers that a transform is made for. It takes only those.
enum class FftOf { complex, reals };

template <class Real>
using FftMaker = std::unique_ptr<Fft<Real>> (*)(int length, FftOf numbers);

template <class Real>
std::unique_ptr<Fft<Real>> make_fft(int length, FftOf numbers);

/// The smallest multiple of `multiple` from `least` whose transforms are quick.
int quick_fft_length(int least, int multiple);

}  // namespace tdesign
