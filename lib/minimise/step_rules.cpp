#include "tdesign/lib/minimise/step_rules.hpp"

#include <algorithm>
#include <cmath>

namespace tdesign {

double Secant::regularised(double tau) const {
  if (sy <= 0) return std::sqrt(yy / ss);
  // Dividing through by a large tau keeps the quotient finite as the radius collapses.
  return tau <= 1 ? (sy + tau * yy) / (ss + tau * sy) : (sy / tau + yy) / (ss / tau + sy);
}

void RecentMaximum::push(double value) {
  values_.push_back(value);
  if (values_.size() > length_) values_.pop_front();
}

double RecentMaximum::value() const { return *std::max_element(values_.begin(), values_.end()); }

double AlternatingStep::curvature(const Secant& secant, double tau) {
  const double regularised = secant.regularised(tau);
  recent_.push(regularised);
  if (secant.sy <= 0) return regularised;
  const double nu = 1 - secant.bb1() / regularised;
  return secant.bb1() / secant.bb2() < nu ? recent_.value() : secant.bb1();
}

double TrustRegion::regularisation(Solver solver) const {
  if (solver == Solver::rbbtr) return std::pow(radius_, -options_.tau_power);
  if (solver == Solver::rbbtre) return std::pow(options_.tau_base, -radius_);
  return 0;
}

double TrustRegion::clip(double step, double gradient_norm) const {
  return std::min(step, radius_ / gradient_norm);
}

double TrustRegion::factor(double rho) const {
  if (rho >= options_.too_successful_from) return options_.too_successful_factor;
  if (rho >= options_.very_successful_from) return options_.very_successful_factor;
  if (rho >= options_.accept_from) return 1;
  if (rho >= options_.too_failed_below || !options_.too_failed_case) return options_.failed_factor;
  return options_.too_failed_factor;
}

void TrustRegion::update(double rho) {
  // A radius that overflowed to infinity could never shrink again.
  constexpr double largest = 1e300;
  radius_ = std::min(radius_ * factor(rho), largest);
}

}  // namespace tdesign
