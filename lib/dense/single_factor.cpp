#include "tdesign/lib/single_factor.hpp"

#include "tdesign/lib/dense/blocks.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

using SingleBlock = Eigen::Ref<Eigen::MatrixXf>;

/// The k-th panel. Its top rows are the block on the diagonal.
template <class Panels>
auto panel_of(Panels& panels, std::size_t k, std::size_t rows) {
  const auto height = static_cast<Eigen::Index>(rows);
  return Eigen::MatrixXf::Map(panels[k].data(), height,
                              static_cast<Eigen::Index>(panels[k].size()) / height);
}

/// C -= A B'.
void subtract_product(const BlasLease& blas, const SingleBlock& a, const SingleBlock& b,
                      SingleBlock c) {
  if (!blas) {
    c.noalias() -= a * b.transpose();
    return;
  }
  const int rows = static_cast<int>(c.rows()), columns = static_cast<int>(c.cols()),
            depth = static_cast<int>(a.cols()), stride = static_cast<int>(a.outerStride());
  const float minus = -1, plus = 1;
  blas->sgemm("N", "T", &rows, &columns, &depth, &minus, a.data(), &stride, b.data(), &stride,
              &plus, c.data(), &rows, 1, 1);
}

/// B = B L'^-1, for two blocks of one panel.
void divide_single(const BlasLease& blas, const SingleBlock& lower, SingleBlock b) {
  if (!blas) {
    return lower.transpose().triangularView<Eigen::Upper>().solveInPlace<Eigen::OnTheRight>(b);
  }
  const int rows = static_cast<int>(b.rows()), columns = static_cast<int>(b.cols()),
            stride = static_cast<int>(b.outerStride());
  const float plus = 1;
  blas->strsm("R", "L", "T", "N", &rows, &columns, &plus, lower.data(), &stride, b.data(), &stride,
              1, 1, 1, 1);
}

/// Calls `work(first, size)` in parallel on ranges that cover [0, count), whatever the threads.
template <class Work>
void for_each_range(Eigen::Index count, Eigen::Index size, const Work& work) {
  run_tasks((count + size - 1) / size, [&](std::size_t k, int /*worker*/) {
    const Eigen::Index first = static_cast<Eigen::Index>(k) * size;
    work(first, std::min(size, count - first));
  });
}

}  // namespace

SingleFactor::SingleFactor(std::size_t order) : order_(order) {
  for (std::size_t first = 0; first < order; first += width)
    panels_.emplace_back((order - first) * std::min(width, order - first));
}

bool cholesky(SingleFactor& a) {
  constexpr std::size_t width = SingleFactor::width;
  const BlasLease blas(static_cast<std::ptrdiff_t>(a.order_), thread_count());
  const ScopedThreads threads(blas.callers());
  for (std::size_t k = 0; k < a.panels_.size(); ++k) {
    auto panel = panel_of(a.panels_, k, a.order_ - k * width);
    const Eigen::Index size = panel.cols();
    Eigen::MatrixXd corner = panel.topRows(size).cast<double>();
    if (!factorise_block(blas, corner)) return false;
    panel.topRows(size) = corner.cast<float>();
    for_each_range(panel.rows() - size, 512, [&](Eigen::Index first, Eigen::Index rows) {
      divide_single(blas, panel.topRows(size), panel.middleRows(size + first, rows));
    });
    run_tasks(a.panels_.size() - k - 1, [&](std::size_t step, int /*worker*/) {
      const std::size_t j = k + 1 + step;
      auto later = panel_of(a.panels_, j, a.order_ - j * width);
      auto below = panel.bottomRows(later.rows());
      subtract_product(blas, below, below.topRows(later.cols()), later);
    });
  }
  return true;
}

void solve_lower(const SingleFactor& factor, std::span<double> b) {
  auto given = Eigen::VectorXd::Map(b.data(), static_cast<Eigen::Index>(b.size()));
  Eigen::VectorXf x = given.cast<float>();
  for (std::size_t k = 0; k < factor.panels_.size(); ++k) {
    const auto panel = panel_of(factor.panels_, k, factor.order_ - k * SingleFactor::width);
    const Eigen::Index size = panel.cols();
    auto rest = x.tail(panel.rows());
    panel.topRows(size).triangularView<Eigen::Lower>().solveInPlace(rest.head(size));
    for_each_range(panel.rows() - size, 1024, [&](Eigen::Index first, Eigen::Index rows) {
      rest.segment(size + first, rows).noalias() -=
          panel.middleRows(size + first, rows) * rest.head(size);
    });
  }
  given = x.cast<double>();
}

void solve_lower_transposed(const SingleFactor& factor, std::span<double> b) {
  auto given = Eigen::VectorXd::Map(b.data(), static_cast<Eigen::Index>(b.size()));
  Eigen::VectorXf x = given.cast<float>();
  for (std::size_t k = factor.panels_.size(); k-- > 0;) {
    const auto panel = panel_of(factor.panels_, k, factor.order_ - k * SingleFactor::width);
    const Eigen::Index size = panel.cols(), below = panel.rows() - size;
    auto rest = x.tail(panel.rows());
    for_each_range(size, 48, [&](Eigen::Index first, Eigen::Index columns) {
      rest.segment(first, columns).noalias() -=
          panel.block(size, first, below, columns).transpose() * rest.tail(below);
    });
    panel.topRows(size).transpose().triangularView<Eigen::Upper>().solveInPlace(rest.head(size));
  }
  given = x.cast<double>();
}

}  // namespace tdesign
