// A Cholesky factor that stores only its triangle, for float, double or std::complex<double>.
#pragma once

#include <functional>
#include <span>
#include <vector>

namespace tdesign {

/// The lower triangle of a Hermitian matrix, and then that of its factor L. The results do not
/// depend on the threads.
template <class T>
class PanelFactor {
 public:
  explicit PanelFactor(std::size_t order);

  /// The entry in row i and column j, where i >= j. The rows of a column follow each other.
  T& operator()(std::size_t i, std::size_t j) {
    const std::size_t first = j / width * width;
    return panels_[j / width][(j - first) * (order_ - first) + i - first];
  }

  /// Adds A A' to the matrix, for a column-major A with as many rows.
  void add_gram(std::span<const T> a);

  /// Returns false if the matrix is not positive definite, or if `proceed` has returned false. That
  /// is asked on the calling thread, before each panel.
  bool factorise(const std::function<bool()>& proceed = {});

  /// These replace b by L^-1 b, and by the same for the conjugate transpose of L.
  void solve_lower(std::span<T> b) const;
  void solve_upper(std::span<T> b) const;

 private:
  static constexpr std::size_t width = 256;

  std::size_t order_;
  /// Each panel holds `width` columns, from its first diagonal entry down.
  std::vector<std::vector<T>> panels_;
};

/// In single precision it takes half the time, and is good as a preconditioner for condition
/// numbers up to about 1e5.
using SingleFactor = PanelFactor<float>;

}  // namespace tdesign
