#include "tdesign/designs/eigen.hpp"

#include "catch.hpp"
#include "plain.hpp"

using namespace tdesign;

TEST_CASE("an Eigen view shares the points' memory", "[designs]") {
  Points points = plain::octahedron();
  const Points& fixed = points;
  CHECK(as_matrix(fixed).data() == &points[0].x);
  CHECK(as_matrix(fixed)(3, 1) == -1);
  as_matrix(points).col(2) *= -1;
  CHECK(points[4] == Vec3{0, 0, -1});
}

TEST_CASE("any N x 3 Eigen expression gives points, and no other shape does", "[designs]") {
  const Eigen::MatrixXf columns{{1, 0}, {0, 0.5}, {0, -2}};
  CHECK(to_points(columns.transpose()) == Points{{1, 0, 0}, {0, 0.5, -2}});
  CHECK(to_points(2 * columns.transpose().array()).back() == Vec3{0, 1, -4});
  CHECK_THROWS_WITH(to_points(columns), mentions("3 x 2"));
}

TEST_CASE("the Eigen basis matrix has a row for each harmonic", "[designs]") {
  const Eigen::MatrixXd y = basis_matrix(1, Points{{0, 0, 1}, {1, 0, 0}});
  const double first = std::sqrt(3 / (4 * std::numbers::pi));
  REQUIRE(std::pair(y.rows(), y.cols()) == std::pair<Eigen::Index, Eigen::Index>(4, 2));
  CHECK(y(2, 0) == near(first, 1e-15));
  CHECK(y(3, 1) == near(first, 1e-15));
}
