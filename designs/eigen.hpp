// Points and the basis matrix for programs that use Eigen. No other installed header needs it.
#pragma once

#if __has_include(<Eigen/Core>)
#include <Eigen/Core>
#else
#include <eigen3/Eigen/Core>
#endif

#include <string>

#include "tdesign/designs/errors.hpp"
#include "tdesign/harmonics/basis.hpp"

namespace tdesign {

/// N by 3, with a row for each point.
using PointMatrix = Eigen::Matrix<double, Eigen::Dynamic, 3, Eigen::RowMajor>;

/// A view of the points, with no copy. It is valid until they are moved in memory or destroyed.
inline Eigen::Map<const PointMatrix> as_matrix(std::span<const Vec3> points) {
  return {reinterpret_cast<const double*>(points.data()), static_cast<Eigen::Index>(points.size()),
          3};
}

/// The same view, through which the points can be changed.
inline Eigen::Map<PointMatrix> as_matrix(Points& points) {
  return {reinterpret_cast<double*>(points.data()), static_cast<Eigen::Index>(points.size()), 3};
}

/// A view of a temporary would dangle.
void as_matrix(Points&& points) = delete;

/// The rows of any real N-by-3 expression, as they are: they are not normalised. Throws InputError
/// for another number of columns.
template <class Derived>
Points to_points(const Eigen::DenseBase<Derived>& rows) {
  static_assert(Derived::ColsAtCompileTime == 3 || Derived::ColsAtCompileTime == Eigen::Dynamic,
                "points need an N x 3 matrix");
  if (rows.cols() != 3) {
    throw InputError("points need an N x 3 matrix, not one of " + std::to_string(rows.rows()) +
                     " x " + std::to_string(rows.cols()));
  }
  Points points(rows.rows());
  as_matrix(points) = rows.derived().matrix().template cast<double>();
  return points;
}

/// The (degree + 1)^2-by-N basis matrix Y, with its rows as in basis.hpp. Throws InputError for a
/// negative degree.
inline Eigen::MatrixXd basis_matrix(int degree, std::span<const Vec3> points) {
  if (degree < 0) throw InputError("a basis matrix needs a degree of at least 0");
  Eigen::MatrixXd y(harmonic_count(degree), points.size());
  basis_matrix(degree, points, {y.data(), static_cast<std::size_t>(y.size())});
  return y;
}

}  // namespace tdesign
