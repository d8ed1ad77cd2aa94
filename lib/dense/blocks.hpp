// Operations on blocks of a matrix, each on one thread: by BLAS with a lease, and else by Eigen.
#pragma once

#include <Eigen/Core>

#include "tdesign/lib/dense.hpp"
#include "tdesign/lib/dense/openblas.hpp"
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

/// C += factor A B.
void add_product(const BlasLease& blas, double factor, const ConstBlock& a, const ConstBlock& b,
                 Transposed which, Block c);

/// The lower triangle of C += factor A'A or factor A A'.
void add_square(const BlasLease& blas, double factor, const ConstBlock& a, Transposed which,
                Block c);

/// B = B L'^-1, for the lower triangle L.
void divide_by_transposed(const BlasLease& blas, const ConstBlock& lower, Block b);

/// As cholesky().
bool factorise_block(const BlasLease& blas, Block a);

}  // namespace tdesign
