#include "tdesign/lib/dense/panel_factor.hpp"

#include "tdesign/lib/dense/blocks.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

/// The columns that one thread takes in a solve. Memory sets its pace, and whole columns are read
/// fastest.
constexpr Eigen::Index strip = 64;

/// A panel with this many rows as a matrix. Its top rows are the block on the diagonal.
template <class Panel>
auto as_block(Panel& panel, std::size_t rows) {
  const auto height = static_cast<Eigen::Index>(rows);
  return Eigen::MatrixX<typename Panel::value_type>::Map(panel.data(), height,
                                                         std::ssize(panel) / height);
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

template <class T>
PanelFactor<T>::PanelFactor(std::size_t order)
    : order_(order), panels_((order + width - 1) / width) {
  run_tasks(panels_.size(), [&](std::size_t k, int /*worker*/) {
    panels_[k].resize((order - k * width) * std::min(width, order - k * width));
  });
}

template <class T>
void PanelFactor<T>::add_gram(std::span<const T> a) {
  const auto order = static_cast<Eigen::Index>(order_);
  const auto all = Eigen::MatrixX<T>::Map(a.data(), order, std::ssize(a) / order);
  run_tasks(panels_.size(), [&](std::size_t k, int /*worker*/) {
    auto panel = as_block(panels_[k], order_ - k * width);
    const auto below = all.bottomRows(panel.rows());
    const Eigen::MatrixX<T> negated = -below.topRows(panel.cols());
    dense_kernels().cholesky<T>().subtract(below, negated, panel);
  });
}

template <class T>
bool PanelFactor<T>::factorise(const std::function<bool()>& proceed) {
  const CholeskyKernels<T>& kernels = dense_kernels().cholesky<T>();
  for (std::size_t k = 0; k < panels_.size(); ++k) {
    auto panel = as_block(panels_[k], order_ - k * width);
    const Eigen::Index size = panel.cols();
    if ((proceed && !proceed()) || !kernels.factorise(panel.topRows(size))) return false;
    for_each_range(panel.rows() - size, 512, [&](Eigen::Index first, Eigen::Index rows) {
      kernels.divide(panel.topRows(size), panel.middleRows(size + first, rows));
    });
    run_tasks(panels_.size() - k - 1, [&](std::size_t step, int /*worker*/) {
      const std::size_t j = k + 1 + step;
      auto later = as_block(panels_[j], order_ - j * width);
      auto below = panel.bottomRows(later.rows());
      kernels.subtract(below, below.topRows(later.cols()), later);
    });
  }
  return true;
}

template <class T>
void PanelFactor<T>::solve_lower(std::span<T> b) const {
  auto x = Eigen::VectorX<T>::Map(b.data(), std::ssize(b));
  Eigen::MatrixX<T> parts(x.size(), width / strip);
  for (std::size_t k = 0; k < panels_.size(); ++k) {
    const auto panel = as_block(panels_[k], order_ - k * width);
    const Eigen::Index size = panel.cols(), below = panel.rows() - size;
    auto rest = x.tail(panel.rows());
    panel.topRows(size).template triangularView<Eigen::Lower>().solveInPlace(rest.head(size));
    for_each_range(below > 0 ? size : 0, strip, [&](Eigen::Index first, Eigen::Index columns) {
      parts.col(first / strip).head(below).noalias() =
          panel.block(size, first, below, columns) * rest.segment(first, columns);
    });
    for (const auto part : parts.colwise()) rest.tail(below) -= part.head(below);
  }
}

template <class T>
void PanelFactor<T>::solve_upper(std::span<T> b) const {
  auto x = Eigen::VectorX<T>::Map(b.data(), std::ssize(b));
  for (std::size_t k = panels_.size(); k-- > 0;) {
    const auto panel = as_block(panels_[k], order_ - k * width);
    const Eigen::Index size = panel.cols(), below = panel.rows() - size;
    auto rest = x.tail(panel.rows());
    for_each_range(below > 0 ? size : 0, strip, [&](Eigen::Index first, Eigen::Index columns) {
      rest.segment(first, columns).noalias() -=
          panel.block(size, first, below, columns).adjoint() * rest.tail(below);
    });
    panel.topRows(size).adjoint().template triangularView<Eigen::Upper>().solveInPlace(
        rest.head(size));
  }
}

template class PanelFactor<float>;
template class PanelFactor<double>;
template class PanelFactor<std::complex<double>>;

}  // namespace tdesign
