// Where one order's recurrence begins, at each block of rings.
#pragma once

#include <array>
#include <vector>

#include "tdesign/harmonics/extended.hpp"
#include "tdesign/harmonics/kernels/ring_sums.hpp"

namespace tdesign {

/// Blocks that cover the rings from the north pole to the equator, with their variables set.
template <class Real>
std::vector<RingBlock<Real>> northern_blocks(int circle);

/// cos theta at those rings.
template <class Real>
std::vector<Real> northern_cosines(int circle);

/// An order's tables, and the blocks that it reaches, each at its first step that matters.
template <class Real>
struct StartedOrder {
  OrderTables<Real> tables;
  std::span<RingBlock<Real>> blocks;
};

/// Starts orders in double precision. It serves one thread, and is quickest for rising orders.
class OrderStarter {
 public:
  OrderStarter(int degree, int circle);

  /// The result lasts until the next call.
  StartedOrder<double> start(int m);

  /// Leaves the blocks to begin(), one by one, and returns the first that the order reaches.
  std::size_t set_order(int m);
  const RingBlock<double>& begin(std::size_t b, int negligible, int latest);

  OrderTables<double> tables() const { return recurrence_.tables(); }
  std::size_t blocks() const { return blocks_.size(); }

 private:
  /// sin^order theta at a block's rings, which share an exponent: those that ever matter differ by
  /// far less than a double's range.
  struct SinePowers {
    using Rings = std::array<double, RingBlock<double>::rings>;
    Rings ratio{}, power{};  ///< Of each sine to the largest, and that to the power `order`.
    double sine = 0, mantissa = 0;
    Extended log_sine = 0;
    int exponent = 0, order = -1;

    void raise_to(int m);
  };

  int order_ = 0;
  OrderRecurrence recurrence_;
  std::vector<RingBlock<double>> blocks_;
  std::vector<SinePowers> powers_;
  std::vector<int> last_orders_;
};

/// An order's tables and first steps, rounded to single precision and kept: finding them costs as
/// much as a transform in that precision.
class SavedOrder {
 public:
  SavedOrder() = default;
  SavedOrder(int m, OrderStarter& starter);

  bool empty() const { return tables_.empty(); }
  StartedOrder<float> start(std::span<RingBlock<float>> blocks) const;

 private:
  struct Start {
    std::array<float, RingBlock<float>::rings> before, now;
    int step;
  };
  int steps_ = 0;
  std::vector<float> tables_, ratios_;
  std::vector<Start> starts_;  ///< From the equator northwards.
};

}  // namespace tdesign
