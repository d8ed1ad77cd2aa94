// Eigenvalues and singular values: by LAPACK with a lease, and else by Eigen.
#include <Eigen/Eigenvalues>
#include <stdexcept>
#include <string>

#include "tdesign/lib/dense/blocks.hpp"

namespace tdesign {
namespace {

using Eigen::VectorXd;
using EigenSolver = Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>;

void check_convergence(bool converged, const char* what) {
  if (!converged) throw std::runtime_error(std::string("the ") + what + " did not converge");
}

/// Calls `routine(work, size, info)` twice: LAPACK answers the first with the size that it wants.
template <class Routine>
void with_workspace(const char* what, const Routine& routine) {
  int size = -1, info = 0;
  std::vector<double> work(1);
  routine(work.data(), &size, &info);
  size = static_cast<int>(work[0]);
  work.resize(size);
  routine(work.data(), &size, &info);
  check_convergence(info == 0, what);
}

VectorXd tridiagonal_values(const VectorXd& diagonal, const VectorXd& off_diagonal) {
  // Eigen's test for a negligible entry takes the largest to be near 1.
  const double size = std::max(
      {diagonal.lpNorm<Eigen::Infinity>(), off_diagonal.lpNorm<Eigen::Infinity>(), 1e-300});
  EigenSolver solver;
  solver.computeFromTridiagonal(diagonal / size, off_diagonal / size, Eigen::EigenvaluesOnly);
  check_convergence(solver.info() == Eigen::Success, "eigenvalues");
  return size * solver.eigenvalues();
}

/// Reflects the first column onto the first axis, and the others with it. Returns its new length.
double reflect_columns(Block a) {
  double tau = 0, beta = 0;
  VectorXd essential(a.rows() - 1), work(a.cols());
  a.col(0).makeHouseholder(essential, tau, beta);
  a.applyHouseholderOnTheLeft(essential, tau, work.data());
  return beta;
}

/// The same for the first row.
double reflect_rows(Block a) {
  double tau = 0, beta = 0;
  const VectorXd row = a.row(0);
  VectorXd essential(a.cols() - 1), work(a.rows());
  row.makeHouseholder(essential, tau, beta);
  a.applyHouseholderOnTheRight(essential, tau, work.data());
  return beta;
}

/// Golub and Kahan (1965): the entries of the bidiagonal form, beside a zero diagonal, give a
/// matrix whose eigenvalues are plus and minus the singular values. Eigen's own quick SVD would add
/// a fifth to the time of a build.
std::vector<double> singular_values_of_tall(Block a) {
  const Eigen::Index n = a.cols();
  VectorXd entries(2 * n - 1);
  for (Eigen::Index k = 0; k < n; ++k) {
    entries[2 * k] = reflect_columns(a.block(k, k, a.rows() - k, n - k));
    if (k + 1 < n) entries[2 * k + 1] = reflect_rows(a.block(k, k + 1, a.rows() - k, n - k - 1));
  }
  const VectorXd both = tridiagonal_values(VectorXd::Zero(2 * n), entries);
  std::vector<double> values(n);
  for (Eigen::Index k = 0; k < n; ++k) values[k] = std::abs(both[2 * n - 1 - k]);
  return values;
}

/// The eigenvector for a known eigenvalue in O(n), by the twisted factorisation of Dhillon and
/// Parlett (2004). Eigen offers only all of them, in O(n^3).
VectorXd tridiagonal_vector(const VectorXd& diagonal, const VectorXd& off_diagonal, double value) {
  const Eigen::Index n = diagonal.size();
  const double tiny = 1e-30 * (std::abs(value) + off_diagonal.lpNorm<Eigen::Infinity>()) + 1e-300;
  const auto pivot = [&](double d) { return std::abs(d) < tiny ? tiny : d; };
  const VectorXd shifted = diagonal.array() - value;
  VectorXd down = shifted, up = shifted, vector(n);
  for (Eigen::Index i = 1; i < n; ++i)
    down[i] -= off_diagonal[i - 1] * off_diagonal[i - 1] / pivot(down[i - 1]);
  for (Eigen::Index i = n - 2; i >= 0; --i)
    up[i] -= off_diagonal[i] * off_diagonal[i] / pivot(up[i + 1]);
  Eigen::Index twist = 0;
  (down + up - shifted).cwiseAbs().minCoeff(&twist);
  vector[twist] = 1;
  for (Eigen::Index i = twist - 1; i >= 0; --i)
    vector[i] = -off_diagonal[i] / pivot(down[i]) * vector[i + 1];
  for (Eigen::Index i = twist + 1; i < n; ++i)
    vector[i] = -off_diagonal[i - 1] / pivot(up[i]) * vector[i - 1];
  return vector.normalized();
}

}  // namespace

std::vector<double> symmetric_eigenvalues(Matrix a) {
  const int n = static_cast<int>(a.rows());
  std::vector<double> values(n);
  if (const BlasLease blas(n); blas) {
    with_workspace("eigenvalues", [&](double* work, const int* size, int* info) {
      blas->dsyev("N", "L", &n, a.entries().data(), &n, values.data(), work, size, info, 1, 1);
    });
  } else if (n > 0) {
    const Eigen::Tridiagonalization<Eigen::MatrixXd> reduced(view(a));
    VectorXd::Map(values.data(), n) = tridiagonal_values(reduced.diagonal(), reduced.subDiagonal());
  }
  return values;
}

std::vector<double> symmetric_eigenvectors(Matrix& a) {
  const EigenSolver solver(view(a));
  check_convergence(solver.info() == Eigen::Success, "eigenvectors");
  view(a) = solver.eigenvectors();
  return {solver.eigenvalues().begin(), solver.eigenvalues().end()};
}

std::vector<double> singular_values(Matrix a) {
  const int m = static_cast<int>(a.rows()), n = static_cast<int>(a.columns()), unused = 1;
  std::vector<double> values(std::min(m, n));
  if (values.empty()) return values;
  // Loading OpenBLAS takes longer than a small decomposition.
  if (const BlasLease blas(std::min(m, n) / 4); blas) {
    std::vector<int> indices(8 * values.size());
    with_workspace("singular values", [&](double* work, const int* size, int* info) {
      blas->dgesdd("N", &m, &n, a.entries().data(), &m, values.data(), nullptr, &unused, nullptr,
                   &unused, work, size, indices.data(), info, 1);
    });
    return values;
  }
  if (m >= n) return singular_values_of_tall(view(a));
  Eigen::MatrixXd tall = view(a).transpose();
  return singular_values_of_tall(tall);
}

TridiagonalEigenpair tridiagonal_eigenpair(std::vector<double> diagonal,
                                           std::vector<double> off_diagonal, std::size_t index) {
  if (index >= diagonal.size()) throw std::runtime_error("the matrix has no such eigenvalue");
  const int n = static_cast<int>(diagonal.size()), which = static_cast<int>(index) + 1;
  off_diagonal.resize(n);
  // Lanczos asks from its first step on, and a short run should not have to load OpenBLAS.
  if (const BlasLease blas(n / 4); blas) {
    std::vector<double> values(n), vector(n), work(5 * diagonal.size());
    std::vector<int> failed(n), indices(5 * diagonal.size());
    const double zero = 0;
    int found = 0, info = 0;
    blas->dstevx("V", "I", &n, diagonal.data(), off_diagonal.data(), &zero, &zero, &which, &which,
                 &zero, &found, values.data(), vector.data(), &n, work.data(), indices.data(),
                 failed.data(), &info, 1, 1);
    check_convergence(info == 0, "eigenvector");
    return {values.front(), vector.back()};
  }
  const VectorXd d = VectorXd::Map(diagonal.data(), n),
                 e = VectorXd::Map(off_diagonal.data(), n - 1);
  const double value = tridiagonal_values(d, e)[which - 1];
  return {value, tridiagonal_vector(d, e, value)[n - 1]};
}

}  // namespace tdesign
