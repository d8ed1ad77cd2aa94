// Dense linear algebra on Eigen, with LAPACK behind it for large matrices.
#pragma once

#include <cstddef>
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

/// Replaces a symmetric A by L, where A = L L'. Returns false if A is not positive definite.
bool cholesky(Matrix& a);

/// b = L^-1 b and b = L'^-1 b.
void solve_lower(const Matrix& factor, std::span<double> b);
void solve_lower_transposed(const Matrix& factor, std::span<double> b);

/// Replaces L by the lower triangle of (L L')^-1.
void invert_cholesky(Matrix& factor);

/// sum += A A'.
void add_gram(const Matrix& a, Matrix& sum);

/// Eigenvalues of a symmetric matrix, ascending.
std::vector<double> symmetric_eigenvalues(Matrix a);

/// The same, and it replaces the matrix by the eigenvectors, as columns.
std::vector<double> symmetric_eigenvectors(Matrix& a);

/// A B, where either may be transposed first.
enum class Transposed { neither, first, second };
Matrix product(const Matrix& a, const Matrix& b, Transposed which = Transposed::neither);

/// Singular values, descending.
std::vector<double> singular_values(Matrix a);

/// An eigenvalue and the last component of its unit eigenvector.
struct TridiagonalEigenpair {
  double value = 0, last_component = 0;
};

/// Eigenpair number `index`, from the smallest, of a symmetric tridiagonal matrix.
TridiagonalEigenpair tridiagonal_eigenpair(std::vector<double> diagonal,
                                           std::vector<double> off_diagonal, std::size_t index);

}  // namespace tdesign
