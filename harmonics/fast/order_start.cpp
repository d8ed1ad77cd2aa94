#include "tdesign/harmonics/fast/order_start.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "tdesign/harmonics/recurrence.hpp"

namespace tdesign {
namespace {

constexpr int double_rings = RingBlock<double>::rings;

// A block's functions start many powers of ten apart. Scaled up, all that matter fit in a float,
// and so do their products with the terms.
constexpr double function_gain = 0x1p60, term_gain = 0x1p20;

// With more blocks of rings than the first number, the second number of them are equatorial. Up to
// there, the usual form has errors below 1e-3.
constexpr std::size_t most_without_equatorial = 64, equatorial_blocks = 4;

int northern_rings(int circle) { return circle / 4 + 1; }

Extended ring_theta(int ring, int circle) { return 2 * extended_pi() * ring / circle; }

Extended ring_sine(int ring, int circle) {
  using std::sin;
  return sin(ring_theta(std::min(ring, northern_rings(circle) - 1), circle));
}

Extended ring_cosine(int ring, int circle) {
  using std::cos;
  return 4 * ring == circle ? Extended(0) : cos(ring_theta(ring, circle));
}

/// Flushing keeps slow subnormal numbers away.
void multiply(std::array<double, double_rings>& a, const std::array<double, double_rings>& b) {
  for (int k = 0; k < double_rings; ++k) {
    const double product = a[k] * b[k];
    a[k] = product < 0x1p-400 ? 0 : product;
  }
}

}  // namespace

template <class Real>
std::vector<RingBlock<Real>> northern_blocks(int circle) {
  constexpr int rings = RingBlock<Real>::rings;
  std::vector<RingBlock<Real>> blocks((northern_rings(circle) - 1) / rings + 1);
  for (int j = 0; j < northern_rings(circle); ++j) {
    RingBlock<Real>& block = blocks[j / rings];
    if (j % rings == 0) block.polar = ring_sine(j + rings - 1, circle) < 0.75;
    const Extended root = block.polar ? ring_sine(j, circle) : ring_cosine(j, circle);
    block.variable[j % rings] =
        static_cast<Real>(narrowed(block.polar ? -root * root : root * root));
  }
  return blocks;
}

template <class Real>
std::vector<Real> northern_cosines(int circle) {
  std::vector<Real> cosines(northern_rings(circle));
  for (int j = 0; j < northern_rings(circle); ++j)
    cosines[j] = static_cast<Real>(narrowed(ring_cosine(j, circle)));
  return cosines;
}

template std::vector<RingBlock<float>> northern_blocks(int);
template std::vector<double> northern_cosines(int);
template std::vector<float> northern_cosines(int);

/// Steps up from the multiple of 8 below, so that the result does not depend on earlier calls.
void OrderStarter::SinePowers::raise_to(int m) {
  if (const int base = m - m % 8; order < base || order > m) {
    order = base;
    power.fill(1);
    Rings square = ratio;
    for (int rest = base; rest > 0; rest /= 2) {
      if (rest % 2 == 1) multiply(power, square);
      multiply(square, square);
    }
    const Extended log_power = base > 0 ? base * log_sine : Extended(0);
    exponent = static_cast<int>(narrowed(log_power));
    mantissa = std::exp2(narrowed(log_power - exponent));
  }
  for (; order < m; ++order) {
    multiply(power, ratio);
    mantissa *= sine;
  }
}

OrderStarter::OrderStarter(int degree, int circle)
    : recurrence_(degree), blocks_(northern_blocks<double>(circle)), powers_(blocks_.size()) {
  int first = 0;
  for (SinePowers& powers : powers_) {
    const Extended top = ring_sine(first + double_rings - 1, circle);
    powers.sine = narrowed(top);
    powers.log_sine = binary_logarithm(top);
    for (int k = 0; k < double_rings && first + k < northern_rings(circle); ++k)
      powers.ratio[k] = narrowed(ring_sine(first + k, circle) / top);
    last_orders_.push_back(significant_order(degree, powers.sine));
    first += double_rings;
  }
}

std::size_t OrderStarter::set_order(int m) {
  recurrence_.set_order(order_ = m);
  return std::ranges::lower_bound(last_orders_, m) - last_orders_.begin();
}

const RingBlock<double>& OrderStarter::begin(std::size_t b, int negligible, int latest) {
  SinePowers& powers = powers_[b];
  powers.raise_to(order_);
  for (int k = 0; k < double_rings; ++k)
    blocks_[b].now[k] = recurrence_.start * powers.mantissa * powers.power[k];
  pass_negligible_steps(tables(), powers.exponent, negligible, latest, blocks_[b]);
  return blocks_[b];
}

StartedOrder<double> OrderStarter::start(int m) {
  std::size_t first = blocks_.size();
  for (const std::size_t outermost = set_order(m); first > outermost; --first) {
    if (begin(first - 1, -62, recurrence_.steps).first_step == recurrence_.steps) break;
  }
  return {tables(), std::span(blocks_).subspan(first)};
}

SavedOrder::SavedOrder(int m, OrderStarter& starter) {
  const auto rounded = [](double p) {
    return std::abs(p) < 0x1p-175 ? 0 : static_cast<float>(function_gain * p);
  };
  const std::size_t outermost = starter.set_order(m);
  const OrderTables<double> exact = starter.tables();
  steps_ = exact.steps;
  std::vector<double> ratios(starter.blocks() > most_without_equatorial ? steps_ : 0);
  for (std::size_t n = 0; n < ratios.size(); ++n)
    ratios[n] = exact.at_equator[n] - (n > 0 ? 1 / ratios[n - 1] : 0);
  ratios_.assign(ratios.begin(), ratios.end());
  tables_.reserve(6 * steps_ + 1);
  for (const double* table : {exact.slope, exact.at_equator, exact.at_pole})
    tables_.insert(tables_.end(), table, table + steps_);
  for (int n = 0; n < steps_; ++n) tables_.push_back(static_cast<float>(term_gain * exact.size[n]));
  tables_.insert(tables_.end(), exact.link, exact.link + 2 * steps_ + 1);

  // A block in single precision is two in double, which must begin at one step.
  for (std::size_t end = (starter.blocks() + 1) / 2 * 2; end > outermost; end -= 2) {
    Start start{{}, {}, steps_};
    const auto take = [&](std::size_t b) {
      const RingBlock<double>& half = starter.begin(b, -22, start.step);
      const bool by_difference =
          !ratios.empty() && starts_.size() < equatorial_blocks && half.first_step > 0;
      for (int k = 0; k < double_rings; ++k)
        start.before[b % 2 * double_rings + k] =
            rounded(by_difference ? half.now[k] - ratios[half.first_step - 1] * half.before[k]
                                  : half.before[k]);
      std::ranges::transform(half.now, &start.now[b % 2 * double_rings], rounded);
      return std::exchange(start.step, half.first_step) != half.first_step;
    };
    const bool whole = end <= starter.blocks();
    if (whole) take(end - 1);
    if (take(end - 2) && whole) take(end - 1);
    if (start.step == steps_) break;
    starts_.push_back(start);
  }
  starts_.shrink_to_fit();
}

StartedOrder<float> SavedOrder::start(std::span<RingBlock<float>> blocks) const {
  auto block = blocks.rbegin();
  for (const Start& start : starts_) {
    std::ranges::copy(start.before, block->before);
    std::ranges::copy(start.now, block->now);
    (block++)->first_step = start.step;
  }
  const auto table = [&](int k) { return &tables_[k * steps_]; };
  return {
      {steps_, table(0), table(1), table(2), table(3), table(4), 1 / (function_gain * term_gain),
       ratios_.data(), ratios_.empty() ? 0 : std::min(equatorial_blocks, starts_.size())},
      blocks.last(starts_.size())};
}

}  // namespace tdesign
