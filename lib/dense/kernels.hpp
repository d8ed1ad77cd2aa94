// The operations on blocks of a matrix that take the time. Each runs on one thread, in Eigen.
#pragma once

#include <complex>
#include <cstddef>
#include <tuple>

#include "tdesign/lib/dense/matrix.hpp"

namespace tdesign {

/// A column-major block. It stands for Eigen's own types, which differ with the instruction set.
template <class T>
struct Strided {
  template <class Block>
  Strided(const Block& block)
      : data(const_cast<T*>(block.data())),
        rows(block.rows()),
        columns(block.cols()),
        stride(block.outerStride()) {}

  T* data;
  std::ptrdiff_t rows, columns, stride;
};

/// The three steps of a blocked Cholesky factorisation. A' is the conjugate transpose.
template <class T>
struct CholeskyKernels {
  /// Replaces the lower triangle of A by L, where A = L L'. Returns false if there is none.
  bool (*factorise)(Strided<T> a);
  /// Replaces B by B L'^-1.
  void (*divide)(Strided<T> lower, Strided<T> b);
  /// Subtracts A B' from C.
  void (*subtract)(Strided<T> a, Strided<T> b, Strided<T> c);
};

struct DenseKernels {
  template <class T>
  const CholeskyKernels<T>& cholesky() const {
    return std::get<CholeskyKernels<T>>(by_type);
  }

  std::tuple<CholeskyKernels<float>, CholeskyKernels<double>, CholeskyKernels<std::complex<double>>>
      by_type;
  /// Adds `factor` times A B to C, where either may be transposed first.
  void (*add_product)(double factor, Strided<double> a, Strided<double> b, Transposed which,
                      Strided<double> c);
  /// Replaces the vector b by L^-1 b, or by L'^-1 b.
  void (*solve)(Strided<double> lower, bool transposed, double* b);
  /// Gives the rising eigenvalues of a symmetric A and, if asked, replaces it by the eigenvectors.
  /// Returns false if they do not converge.
  bool (*diagonalise)(Strided<double> a, bool vectors, double* values);
  /// Leaves the R of A = Q R in the upper triangle.
  void (*triangularise)(Strided<double> a);
};

const DenseKernels& dense_kernels();

}  // namespace tdesign
