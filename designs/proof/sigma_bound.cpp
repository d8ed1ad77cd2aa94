#include "tdesign/designs/proof/sigma_bound.hpp"

#include "tdesign/lib/dense/blocks.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

using Eigen::Index;

/// This is b in the manual. A product is summed over this many columns at a time, so that no term
/// is rounded more than b + E / b + 2 times, in whatever order the library adds.
constexpr Index tile_width = 256;

/// The row sums of |C| |C'|.
Eigen::VectorXd absolute_row_sums(const ConstBlock& c) {
  Eigen::VectorXd sums = Eigen::VectorXd::Zero(c.rows());
  for (Index j = 0; j < c.cols(); ++j) sums += c.col(j).cwiseAbs() * c.col(j).cwiseAbs().sum();
  return sums;
}

/// Adds to `sums` the row sums of what bounds |B - shift I - C C'| in the tile at (i, j) and in its
/// mirror image, but for gamma (|C| |C'| + shift I).
void add_tile_bounds(const NormalMatrix& normal, std::span<const Unknown> unknowns,
                     const ConstBlock& c, double shift, double gamma, Index i, Index j,
                     Eigen::VectorXd& sums) {
  const Index rows = std::min(tile_width, c.rows() - i),
              columns = std::min(tile_width, c.rows() - j);
  Eigen::MatrixXd rest(rows, columns), bounds(rows, columns), product(rows, columns);
  for (Index q = 0; q < columns; ++q) {
    for (Index p = 0; p < rows; ++p) {
      const auto [value, error] = normal(unknowns[j + q], unknowns[i + p]);
      rest(p, q) = i + p == j + q ? value - shift : value;
      bounds(p, q) = error + gamma * std::fabs(value);
    }
  }
  for (Index k = 0; k <= j; k += tile_width) {
    const Index width = std::min(tile_width, c.rows() - k);
    product.setZero();
    add_product(1, c.block(i, k, rows, width), c.block(j, k, columns, width), Transposed::second,
                product);
    rest -= product;
  }
  bounds += rest.cwiseAbs();
  sums.segment(i, rows) += bounds.rowwise().sum();
  if (i > j) sums.segment(j, columns) += bounds.colwise().sum().transpose();
}

}  // namespace

Ball bound_least_eigenvalue(const NormalMatrix& normal, std::span<const Unknown> unknowns,
                            Matrix factor, double shift, const Pace& pace) {
  Block c = view(factor);
  c.triangularView<Eigen::StrictlyUpper>().setZero();
  const Index n = c.rows(), tiles = (n + tile_width - 1) / tile_width;
  const double gamma = static_cast<double>(std::min(n, tile_width) + tiles + 4) * unit_error;
  Eigen::VectorXd sums = gamma * (absolute_row_sums(c).array() + std::fabs(shift));

  for (Index column = 0; column < tiles; ++column) {
    const double share = static_cast<double>(column) / static_cast<double>(tiles);
    std::vector<Eigen::VectorXd> parts(tiles - column, Eigen::VectorXd::Zero(n));
    run_tasks(parts.size(), [&](std::size_t k, int worker) {
      if (worker == 0) pace(share * share * (3 - 2 * share));
      add_tile_bounds(normal, unknowns, c, shift, gamma,
                      (column + static_cast<Index>(k)) * tile_width, column * tile_width, parts[k]);
    });
    for (const Eigen::VectorXd& part : parts) sums += part;
  }
  if (!sums.allFinite()) return -1;
  // The sums have no negative terms, so these two cover their own rounding, and all underflow.
  return Ball(shift, 128) - Ball(sums.maxCoeff()) * (1 + 0x1p-20) - 0x1p-200;
}

}  // namespace tdesign
