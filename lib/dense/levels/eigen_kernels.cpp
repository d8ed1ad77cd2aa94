// This file is compiled once for each instruction set.
#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/QR>
#include "tdesign/lib/dense/kernels.hpp"
#include "tdesign/lib/machine/instruction_set.hpp"

namespace tdesign {
namespace {

template <class T>
using View = Eigen::Map<Eigen::MatrixX<T>, 0, Eigen::OuterStride<>>;

template <class T>
View<T> view(Strided<T> a) {
  return {a.data, a.rows, a.columns, Eigen::OuterStride<>(a.stride)};
}

template <class T>
bool factorise(Strided<T> a) {
  View<T> lower = view(a);
  return Eigen::LLT<Eigen::Ref<Eigen::MatrixX<T>>>(lower).info() == Eigen::Success &&
         !lower.diagonal().hasNaN();
}

template <class T>
void divide(Strided<T> lower, Strided<T> b) {
  if (b.rows > 0)
    view(lower)
        .adjoint()
        .template triangularView<Eigen::Upper>()
        .template solveInPlace<Eigen::OnTheRight>(view(b));
}

template <class T>
void subtract(Strided<T> a, Strided<T> b, Strided<T> c) {
  view(c).noalias() -= view(a) * view(b).adjoint();
}

template <class T>
constexpr CholeskyKernels<T> cholesky_kernels{factorise<T>, divide<T>, subtract<T>};

void add_product(double factor, Strided<double> a, Strided<double> b, Transposed which,
                 Strided<double> c) {
  switch (which) {
    case Transposed::neither: view(c).noalias() += factor * view(a) * view(b); break;
    case Transposed::first: view(c).noalias() += factor * view(a).transpose() * view(b); break;
    case Transposed::second: view(c).noalias() += factor * view(a) * view(b).transpose(); break;
  }
}

void solve(Strided<double> lower, bool transposed, double* b) {
  Eigen::Map<Eigen::VectorXd> x(b, lower.rows);
  if (transposed) return view(lower).transpose().triangularView<Eigen::Upper>().solveInPlace(x);
  view(lower).triangularView<Eigen::Lower>().solveInPlace(x);
}

bool diagonalise(Strided<double> a, bool vectors, double* values) {
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(
      view(a), vectors ? Eigen::ComputeEigenvectors : Eigen::EigenvaluesOnly);
  Eigen::VectorXd::Map(values, a.rows) = solver.eigenvalues();
  if (vectors) view(a) = solver.eigenvectors();
  return solver.info() == Eigen::Success;
}

void triangularise(Strided<double> a) {
  View<double> matrix = view(a);
  const Eigen::HouseholderQR<Eigen::Ref<Eigen::MatrixXd>> in_place(matrix);
}

}  // namespace

template <>
TDESIGN_ENTRY DenseKernels compiled_for<DenseKernels, TDESIGN_LEVEL>() {
  return {
      {cholesky_kernels<float>, cholesky_kernels<double>, cholesky_kernels<std::complex<double>>},
      add_product,
      solve,
      diagonalise,
      triangularise};
}

}  // namespace tdesign
