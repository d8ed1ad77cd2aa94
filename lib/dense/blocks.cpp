#include "tdesign/lib/dense/blocks.hpp"

#include <Eigen/Cholesky>

namespace tdesign {
namespace {

/// A block's shape as Fortran takes it.
struct Shape {
  template <class Matrix>
  explicit Shape(const Matrix& a)
      : rows(static_cast<int>(a.rows())),
        columns(static_cast<int>(a.cols())),
        stride(std::max(static_cast<int>(a.outerStride()), 1)) {}
  int rows, columns, stride;
};

constexpr double one = 1;

}  // namespace

void add_product(const BlasLease& blas, double factor, const ConstBlock& a, const ConstBlock& b,
                 Transposed which, Block c) {
  if (c.size() == 0) return;
  const bool first = which == Transposed::first, second = which == Transposed::second;
  if (blas) {
    const Shape sa(a), sb(b), sc(c);
    blas->dgemm(first ? "T" : "N", second ? "T" : "N", &sc.rows, &sc.columns,
                first ? &sa.rows : &sa.columns, &factor, a.data(), &sa.stride, b.data(), &sb.stride,
                &one, c.data(), &sc.stride, 1, 1);
    return;
  }
  // Copies leave one product to compile, and cost little beside it.
  Eigen::MatrixXd turned;
  if (first || second) turned = (first ? a : b).transpose();
  c.noalias() += factor * (first ? ConstBlock(turned) : a) * (second ? ConstBlock(turned) : b);
}

void add_square(const BlasLease& blas, double factor, const ConstBlock& a, Transposed which,
                Block c) {
  if (blas) {
    const bool first = which == Transposed::first;
    const Shape sa(a), sc(c);
    blas->dsyrk("L", first ? "T" : "N", &sc.rows, first ? &sa.rows : &sa.columns, &factor, a.data(),
                &sa.stride, &one, c.data(), &sc.stride, 1, 1);
    return;
  }
  Eigen::MatrixXd square = Eigen::MatrixXd::Zero(c.rows(), c.cols());
  add_product(blas, factor, a, a, which, square);
  c.triangularView<Eigen::Lower>() += square;
}

void divide_by_transposed(const BlasLease& blas, const ConstBlock& lower, Block b) {
  if (b.size() == 0) return;
  if (!blas) {
    return lower.transpose().triangularView<Eigen::Upper>().solveInPlace<Eigen::OnTheRight>(b);
  }
  const Shape sl(lower), sb(b);
  blas->dtrsm("R", "L", "T", "N", &sb.rows, &sb.columns, &one, lower.data(), &sl.stride, b.data(),
              &sb.stride, 1, 1, 1, 1);
}

bool factorise_block(const BlasLease& blas, Block a) {
  int info = 0;
  if (blas) {
    const Shape shape(a);
    blas->dpotrf("L", &shape.rows, a.data(), &shape.stride, &info, 1);
  } else if (Eigen::LLT<Block>(a).info() != Eigen::Success) {
    return false;
  }
  return info == 0 && !a.diagonal().hasNaN();
}

}  // namespace tdesign
