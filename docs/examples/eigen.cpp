// Turns a 10-design with Eigen. It stays a design, so the harmonics up to degree 5 stay orthonormal
// on it.
#include <Eigen/Geometry>
#include <iostream>
#include <numbers>
#include <tdesign/designs/eigen.hpp>
#include <tdesign/designs/tdesign.hpp>

int main() try {
  const auto design = tdesign::catalogue_design(10);
  const Eigen::Matrix3d turn = Eigen::AngleAxisd(0.7, Eigen::Vector3d(0.6, 0, 0.8)).matrix();
  const auto turned = tdesign::to_points(tdesign::as_matrix(design.points) * turn);

  const Eigen::MatrixXd y = tdesign::basis_matrix(5, turned);
  const double weight = 4 * std::numbers::pi / static_cast<double>(turned.size());
  const bool orthonormal = (weight * y * y.transpose()).isIdentity(1e-13);
  std::cout << "degree " << tdesign::verify(turned).degree << ", "
            << (orthonormal ? "orthonormal" : "not orthonormal") << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
