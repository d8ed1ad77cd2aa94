// Blocked algorithms whose panels are tasks. The panels depend on the matrix's order alone, so
// results do not depend on the threads.
#include <numeric>

#include "tdesign/lib/dense/blocks.hpp"
#include "tdesign/lib/dense/matrix.hpp"
#include "tdesign/lib/machine/instruction_set.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

using Eigen::Index;

/// Adds `factor` times A'A or A A' to the lower triangle of C.
void add_square(double factor, const ConstBlock& a, Transposed which, Block c) {
  Eigen::MatrixXd square = Eigen::MatrixXd::Zero(c.rows(), c.cols());
  add_product(factor, a, a, which, square);
  c.triangularView<Eigen::Lower>() += square;
}

class Panels {
 public:
  explicit Panels(Index order)
      : width(order < 700    ? 48
              : order < 1200 ? 96
                             : 240),
        threads_(order > 2 * width ? 0 : 1) {}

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
      add_square(factor, part(j, size), which, c.block(j, j, size, size));
      add_product(factor, part(j + size, rest), part(j, size), which,
                  c.block(j + size, j, rest, size));
    });
  }

  /// C = factor A B, where C may be A or B.
  void assign_product(double factor, const ConstBlock& a, const ConstBlock& b, Transposed which,
                      Block c) const {
    Eigen::MatrixXd product = Eigen::MatrixXd::Zero(c.rows(), c.cols());
    add_product(factor, a, b, which, product);
    c = product;
  }

  const Index width;

 private:
  ScopedThreads threads_;
};

double share_done(Index eliminated, Index order) {
  return 1 - std::pow(1 - static_cast<double>(eliminated) / static_cast<double>(order), 3);
}

bool factorise(Block a, const Pace& pace) {
  const Panels panels(a.rows());
  for (Index k = 0; k < a.rows(); k += panels.width) {
    if (pace) pace(share_done(k, a.rows()));
    const Index size = std::min(panels.width, a.rows() - k), rest = a.rows() - k - size;
    const Block corner = a.block(k, k, size, size);
    if (!dense_kernels().cholesky<double>().factorise(corner)) return false;
    Block below = a.block(k + size, k, rest, size);
    panels.for_each(rest, [&](Index i, Index rows) {
      dense_kernels().cholesky<double>().divide(corner, below.middleRows(i, rows));
    });
    panels.add_square_of(-1, below, Transposed::second, a.block(k + size, k + size, rest, rest));
  }
  return true;
}

/// Exchanges j and p > j in the lower triangle, from column `first` on.
void exchange(Block a, Index first, Index j, Index p) {
  a.row(j).segment(first, j - first).swap(a.row(p).segment(first, j - first));
  std::swap(a(j, j), a(p, p));
  for (Index i = j + 1; i < p; ++i) std::swap(a(i, j), a(p, i));
  for (Index i = p + 1; i < a.rows(); ++i) std::swap(a(i, j), a(i, p));
}

/// Factorises the columns from k to `end`, and returns the row that each was exchanged with.
std::vector<Index> pivot_panel(Block a, Index k, Index end) {
  const Index n = a.rows();
  Eigen::VectorXd left = a.diagonal();
  std::vector<Index> pivots;
  for (Index j = k; j < end; ++j) {
    const Index p = std::max_element(left.data() + j, left.data() + n) - left.data();
    if (!(left[p] > 0)) break;
    pivots.push_back(p);
    if (p > j) exchange(a, k, j, p);
    std::swap(left[j], left[p]);
    const double root = a(j, j) = std::sqrt(left[j]);
    parallel_ranges(n - j - 1, 2048, true, [&](std::size_t from, std::size_t to) {
      const Index i = j + 1 + static_cast<Index>(from), rows = static_cast<Index>(to - from);
      auto column = a.col(j).segment(i, rows);
      for (Index c = k; c < j; ++c) column -= a(j, c) * a.col(c).segment(i, rows);
      column /= root;
      left.segment(i, rows) -= column.cwiseAbs2();
    });
  }
  return pivots;
}

/// L = L^-1.
void invert_lower(const Panels& panels, Block a) {
  for (Index k = 0; k < a.rows(); k += panels.width) {
    const Index size = std::min(panels.width, a.rows() - k), rest = a.rows() - k - size;
    Eigen::MatrixXd turned = Eigen::MatrixXd::Identity(size, size);  // The diagonal block's L'^-1.
    dense_kernels().cholesky<double>().divide(a.block(k, k, size, size), turned);
    Block below = a.block(k + size, k, rest, size);
    panels.for_each(rest, [&](Index i, Index rows) {
      const Block part = below.middleRows(i, rows);
      panels.assign_product(-1, part, turned, Transposed::second, part);
    });
    panels.for_each(k, [&](Index j, Index columns) {
      const Block part = a.block(k, j, size, columns);
      add_product(1, below, part, Transposed::neither, a.block(k + size, j, rest, columns));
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
    add_square(1, diagonal, Transposed::first, corner);
  }
}

}  // namespace

const DenseKernels& dense_kernels() {
  static const auto kernels = for_this_processor<DenseKernels, 4>();
  return kernels;
}

std::vector<double> symmetric_eigenvalues(Matrix& a, bool vectors) {
  std::vector<double> values(a.rows());
  if (!dense_kernels().diagonalise(view(a), vectors, values.data()))
    throw std::runtime_error("the eigenvalues did not converge");
  return values;
}

Matrix factor_by_qr(const Matrix& a) {
  Eigen::MatrixXd tall =
      a.rows() < a.columns() ? Eigen::MatrixXd(view(a).transpose()) : Eigen::MatrixXd(view(a));
  dense_kernels().triangularise(tall);
  Matrix factor(tall.cols(), tall.cols());
  view(factor) = tall.topRows(tall.cols()).transpose().triangularView<Eigen::Lower>();
  return factor;
}

bool cholesky(Matrix& a, const Pace& pace) { return factorise(view(a), pace); }

std::vector<std::size_t> pivoted_cholesky(Matrix& matrix, std::size_t rank, const Pace& pace) {
  Block a = view(matrix);
  const Index n = a.rows(), chosen = static_cast<Index>(rank);
  const Panels panels(n);
  std::vector<std::size_t> order(n);
  std::iota(order.begin(), order.end(), 0);
  // Within a panel each column reads all those before it, so it is narrow.
  constexpr Index width = 96;
  for (Index k = 0; k < chosen; k += width) {
    pace(share_done(k, n) / share_done(chosen, n));
    const Index end = std::min(k + width, chosen);
    const std::vector<Index> pivots = pivot_panel(a, k, end);
    if (static_cast<Index>(pivots.size()) < end - k) return {};
    const auto follow = [&](auto* entries) {
      for (Index j = k; j < end; ++j) std::swap(entries[j], entries[pivots[j - k]]);
    };
    follow(order.data());
    parallel_for(k, 256, true, [&](std::size_t column) { follow(&matrix(0, column)); });
    panels.add_square_of(-1, a.block(end, k, n - end, end - k), Transposed::second,
                         a.block(end, end, n - end, n - end));
  }
  a.bottomRows(n - chosen).setZero();
  a.diagonal().tail(n - chosen).setOnes();
  order.resize(rank);
  return order;
}

void solve_lower(const Matrix& factor, std::span<double> b) {
  dense_kernels().solve(view(factor), false, b.data());
}

void solve_lower_transposed(const Matrix& factor, std::span<double> b) {
  dense_kernels().solve(view(factor), true, b.data());
}

void invert_cholesky(Matrix& factor) {
  Block a = view(factor);
  if ((a.diagonal().array() == 0).any()) throw std::runtime_error("the factor is singular");
  const Panels panels(a.rows());
  invert_lower(panels, a);
  square_lower(panels, a);
}

Matrix product(const Matrix& a, const Matrix& b, Transposed which) {
  const bool first = which == Transposed::first, second = which == Transposed::second;
  Matrix c(first ? a.columns() : a.rows(), second ? b.rows() : b.columns());
  const Panels panels(view(c).cols());
  panels.for_each(view(c).cols(), [&](Index j, Index size) {
    add_product(
        1, view(a),
        second ? ConstBlock(view(b).middleRows(j, size)) : ConstBlock(view(b).middleCols(j, size)),
        which, view(c).middleCols(j, size));
  });
  return c;
}

void add_gram(const Matrix& a, Matrix& sum) {
  Panels(view(a).rows()).add_square_of(1, view(a), Transposed::second, view(sum));
}

}  // namespace tdesign
