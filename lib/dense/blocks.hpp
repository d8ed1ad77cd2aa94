// Eigen's views of a Matrix, and products of their blocks.
#pragma once

#include <Eigen/Core>

#include "tdesign/lib/dense/kernels.hpp"
#include "tdesign/lib/machine/strict_arithmetic.hpp"

namespace tdesign {

using Block = Eigen::Ref<Eigen::MatrixXd>;
using ConstBlock = Eigen::Ref<const Eigen::MatrixXd>;

inline Eigen::Map<Eigen::MatrixXd> view(Matrix& a) {
  return {a.entries().data(), static_cast<Eigen::Index>(a.rows()),
          static_cast<Eigen::Index>(a.columns())};
}

inline Eigen::Map<const Eigen::MatrixXd> view(const Matrix& a) {
  return {a.entries().data(), static_cast<Eigen::Index>(a.rows()),
          static_cast<Eigen::Index>(a.columns())};
}

/// Adds `factor` times A B to C, on the calling thread.
inline void add_product(double factor, const ConstBlock& a, const ConstBlock& b, Transposed which,
                        const Block& c) {
  dense_kernels().add_product(factor, a, b, which, c);
}

}  // namespace tdesign
