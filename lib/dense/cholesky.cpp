// Blocked algorithms whose panels are tasks. The panels depend on the matrix's order alone, so
// results do not depend on the threads.
#include "tdesign/lib/dense/blocks.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

using Eigen::Index;

class Panels {
 public:
  explicit Panels(Index order)
      : width(order < 1200 ? 96 : 240),
        blas(order, order > 2 * width ? thread_count() : 1),
        threads_(blas.callers()) {}

  /// Calls `work(first, size)` on panels that cover [0, count).
  template <class Work>
  void for_each(Index count, const Work& work) const {
    run_tasks((count + width - 1) / width, [&](std::size_t k, int /*worker*/) {
      const Index first = static_cast<Index>(k) * width;
      work(first, std::min(width, count - first));
    });
  }

  /// The lower triangle of C += factor A'A or factor A A'.
  void add_square_of(double factor, const ConstBlock& a, Transposed which, Block c) const {
    const auto part = [&](Index first, Index size) {
      return which == Transposed::first ? a.block(0, first, a.rows(), size)
                                        : a.block(first, 0, size, a.cols());
    };
    for_each(c.rows(), [&](Index j, Index size) {
      const Index rest = c.rows() - j - size;
      add_square(blas, factor, part(j, size), which, c.block(j, j, size, size));
      add_product(blas, factor, part(j + size, rest), part(j, size), which,
                  c.block(j + size, j, rest, size));
    });
  }

  /// C = factor A B, where C may be A or B.
  void assign_product(double factor, const ConstBlock& a, const ConstBlock& b, Transposed which,
                      Block c) const {
    Eigen::MatrixXd product = Eigen::MatrixXd::Zero(c.rows(), c.cols());
    add_product(blas, factor, a, b, which, product);
    c = product;
  }

  const Index width;
  const BlasLease blas;

 private:
  ScopedThreads threads_;
};

bool factorise(Block a) {
  const Panels panels(a.rows());
  for (Index k = 0; k < a.rows(); k += panels.width) {
    const Index size = std::min(panels.width, a.rows() - k), rest = a.rows() - k - size;
    const Block corner = a.block(k, k, size, size);
    if (!factorise_block(panels.blas, corner)) return false;
    Block below = a.block(k + size, k, rest, size);
    panels.for_each(rest, [&](Index i, Index rows) {
      divide_by_transposed(panels.blas, corner, below.middleRows(i, rows));
    });
    panels.add_square_of(-1, below, Transposed::second, a.block(k + size, k + size, rest, rest));
  }
  return true;
}

/// L = L^-1.
void invert_lower(const Panels& panels, Block a) {
  for (Index k = 0; k < a.rows(); k += panels.width) {
    const Index size = std::min(panels.width, a.rows() - k), rest = a.rows() - k - size;
    Eigen::MatrixXd turned = Eigen::MatrixXd::Identity(size, size);  // The diagonal block's L'^-1.
    divide_by_transposed(panels.blas, a.block(k, k, size, size), turned);
    Block below = a.block(k + size, k, rest, size);
    panels.for_each(rest, [&](Index i, Index rows) {
      const Block part = below.middleRows(i, rows);
      panels.assign_product(-1, part, turned, Transposed::second, part);
    });
    panels.for_each(k, [&](Index j, Index columns) {
      const Block part = a.block(k, j, size, columns);
      add_product(panels.blas, 1, below, part, Transposed::neither,
                  a.block(k + size, j, rest, columns));
      panels.assign_product(1, turned, part, Transposed::first, part);
    });
    a.block(k, k, size, size).triangularView<Eigen::Lower>() = turned.transpose();
  }
}

/// L = the lower triangle of L'L.
void square_lower(const Panels& panels, Block a) {
  for (Index k = 0; k < a.rows(); k += panels.width) {
    const Index size = std::min(panels.width, a.rows() - k);
    Block corner = a.block(k, k, size, size);
    const Eigen::MatrixXd diagonal = corner.triangularView<Eigen::Lower>();
    panels.add_square_of(1, a.block(k, 0, size, k), Transposed::first, a.block(0, 0, k, k));
    panels.for_each(k, [&](Index j, Index columns) {
      const Block part = a.block(k, j, size, columns);
      panels.assign_product(1, diagonal, part, Transposed::first, part);
    });
    corner.triangularView<Eigen::Lower>().setZero();
    add_square(panels.blas, 1, diagonal, Transposed::first, corner);
  }
}

void solve_triangular(const Matrix& factor, bool transposed, std::span<double> b) {
  const auto lower = view(factor);
  Eigen::Map<Eigen::VectorXd> x(b.data(), lower.rows());
  if (const BlasLease blas(lower.rows()); blas) {
    const int n = static_cast<int>(lower.rows()), step = 1;
    blas->dtrsv("L", transposed ? "T" : "N", "N", &n, lower.data(), &n, b.data(), &step, 1, 1, 1);
  } else if (transposed) {
    lower.transpose().triangularView<Eigen::Upper>().solveInPlace(x);
  } else {
    lower.triangularView<Eigen::Lower>().solveInPlace(x);
  }
}

}  // namespace

bool cholesky(Matrix& a) { return factorise(view(a)); }

void solve_lower(const Matrix& factor, std::span<double> b) { solve_triangular(factor, false, b); }

void solve_lower_transposed(const Matrix& factor, std::span<double> b) {
  solve_triangular(factor, true, b);
}

void invert_cholesky(Matrix& factor) {
  Block a = view(factor);
  if ((a.diagonal().array() == 0).any()) throw std::runtime_error("the factor is singular");
  const Panels panels(a.rows());
  invert_lower(panels, a);
  square_lower(panels, a);
}

void add_gram(const Matrix& a, Matrix& sum) {
  Panels(view(a).rows()).add_square_of(1, view(a), Transposed::second, view(sum));
}

}  // namespace tdesign
