#include "tdesign/lib/minimise/recent_steps.hpp"

#include <cmath>

#include "tdesign/lib/dense/vector_algebra.hpp"

namespace tdesign {
namespace {

/// On designs with no unknown to spare, 8 steps save four fifths of the iterations and 32 little
/// more.
constexpr std::size_t most_steps = 8;

/// J is applied to about four digits, so a column of C that is left with less than this share of
/// its length would be mostly error.
constexpr double least_new_share = 1e-2;

}  // namespace

void RecentSteps::add(std::span<const double> from, std::span<const double> to) {
  if (steps_.size() == most_steps) steps_.pop_back();
  std::vector<double>& step = *steps_.emplace(steps_.begin(), from.size());
  add_scaled(to, -1, from, step);
  scale(1 / std::sqrt(problem_.dot(step, step)), step, step);
  const auto count = static_cast<Eigen::Index>(steps_.size());
  Eigen::MatrixXd products(count, count);
  products.bottomRightCorner(count - 1, count - 1) = products_.topLeftCorner(count - 1, count - 1);
  for (Eigen::Index k = 0; k < count; ++k)
    products(0, k) = products(k, 0) = problem_.dot(step, steps_[k]);
  products_ = products;
}

Eigen::VectorXd RecentSteps::components(std::span<const float> u) const {
  const auto sums = chunked_sums<most_steps>(u.size(), [&](std::size_t begin, std::size_t end) {
    const auto size = static_cast<Eigen::Index>(end - begin);
    std::array<double, most_steps> part{};
    const Eigen::VectorXf products =
        images_.middleRows(static_cast<Eigen::Index>(begin), size).transpose() *
        Eigen::VectorXf::Map(u.data() + begin, size);
    Eigen::VectorXd::Map(part.data(), products.size()) = products.cast<double>();
    return part;
  });
  Eigen::VectorXd found = Eigen::VectorXd::Map(sums.data(), images_.cols());
  problem_.sum({found.data(), steps_.size()});
  return found;
}

std::size_t RecentSteps::prepare() {
  std::vector<float> image(steps_.empty() ? 0 : problem_.equations());
  images_.setZero(static_cast<Eigen::Index>(image.size()), products_.cols());
  mixtures_.setZero(products_.cols(), products_.cols());
  for (Eigen::Index j = 0; j < products_.cols(); ++j) {
    problem_.multiply(steps_[j], image);
    const Eigen::VectorXd known = components(image);
    const Eigen::VectorXf rest =
        Eigen::VectorXf::Map(image.data(), images_.rows()) - images_ * known.cast<float>();
    double square = rest.cast<double>().squaredNorm();
    problem_.sum({&square, 1});
    if (!(square > least_new_share * least_new_share * (square + known.squaredNorm()))) continue;
    images_.col(j) = rest / static_cast<float>(std::sqrt(square));
    const Eigen::VectorXd mixture = Eigen::VectorXd::Unit(known.size(), j) - mixtures_ * known;
    mixtures_.col(j) = mixture / std::sqrt(square);
  }
  return steps_.size();
}

void RecentSteps::add_product(std::span<const float> u, std::span<float> out) const {
  if (steps_.empty()) return;
  const Eigen::VectorXf along = components(u).cast<float>();
  parallel_for((out.size() + vector_chunk - 1) / vector_chunk, 1, out.size() >= parallel_length,
               [&](std::size_t k) {
                 const auto begin = static_cast<Eigen::Index>(k * vector_chunk),
                            size = std::min<Eigen::Index>(vector_chunk, images_.rows() - begin);
                 Eigen::VectorXf::Map(out.data() + begin, size).noalias() +=
                     images_.middleRows(begin, size) * along;
               });
}

void RecentSteps::add_move(std::span<const float> y, std::span<double> v) const {
  if (steps_.empty()) return;
  const Eigen::VectorXd factors = mixtures_ * components(y);
  for (Eigen::Index j = 0; j < factors.size(); ++j) add_scaled(v, factors[j], steps_[j], v);
}

double RecentSteps::extra_square(std::span<const float> y) const {
  if (steps_.empty()) return 0;
  const Eigen::VectorXd along = components(y), factors = mixtures_ * along;
  return along.squaredNorm() + factors.dot(products_ * factors);
}

}  // namespace tdesign
