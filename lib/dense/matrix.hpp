// Dense linear algebra on Eigen.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

namespace tdesign {

/// A column-major matrix. Routines for symmetric matrices use the lower triangle alone.
class Matrix {
 public:
  Matrix() = default;
  Matrix(std::size_t rows, std::size_t columns)
      : rows_(rows), columns_(columns), entries_(rows * columns) {}

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }
  double& operator()(std::size_t i, std::size_t j) { return entries_[i + rows_ * j]; }
  double operator()(std::size_t i, std::size_t j) const { return entries_[i + rows_ * j]; }
  std::span<double> entries() { return entries_; }
  std::span<const double> entries() const { return entries_; }

 private:
  std::size_t rows_ = 0, columns_ = 0;
  std::vector<double> entries_;
};

/// A long factorisation tells this function, on the calling thread, the share of its work that is
/// done. It may throw to end the work.
using Pace = std::function<void(double done)>;

/// Replaces a symmetric A by L, where A = L L'. Returns false if A is not positive definite.
bool cholesky(Matrix& a, const Pace& pace = {});

/// Chooses `rank` rows and columns of a positive semi-definite A, each the one that is farthest
/// from the span of those before. Their factor replaces the leading block, and the identity the
/// rest. Returns their indices, or none if A turns out to have a lower rank.
std::vector<std::size_t> pivoted_cholesky(Matrix& a, std::size_t rank, const Pace& pace);

/// The Cholesky factor of A A' or of A'A, whichever is smaller, up to the signs of its columns. It
/// comes from a QR decomposition, and so does not square the condition number of A.
Matrix factor_by_qr(const Matrix& a);

/// These replace b by L^-1 b, and by L'^-1 b.
void solve_lower(const Matrix& factor, std::span<double> b);
void solve_lower_transposed(const Matrix& factor, std::span<double> b);

/// Replaces L by the lower triangle of (L L')^-1.
void invert_cholesky(Matrix& factor);

/// Adds A A' to the lower triangle of `sum`.
void add_gram(const Matrix& a, Matrix& sum);

/// The rising eigenvalues of a symmetric matrix. With `vectors`, the eigenvectors replace its
/// columns.
std::vector<double> symmetric_eigenvalues(Matrix& a, bool vectors = false);

/// A B, where either may be transposed first.
enum class Transposed { neither, first, second };
Matrix product(const Matrix& a, const Matrix& b, Transposed which = Transposed::neither);

}  // namespace tdesign
