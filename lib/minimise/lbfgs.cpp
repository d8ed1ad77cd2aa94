// Limited-memory BFGS (Nocedal and Wright, Numerical Optimization, Algorithms 7.4 and 7.5).
#include <algorithm>
#include <cmath>
#include <deque>
#include <limits>

#include "tdesign/lib/dense/vector_algebra.hpp"
#include "tdesign/lib/minimise/solvers.hpp"

namespace tdesign {
namespace {

class InverseHessian {
 public:
  InverseHessian(int memory, double scale) : memory_(memory), scale_(scale) {}

  /// direction = -H gradient.
  void descend(std::span<const double> gradient, std::span<double> direction) {
    scale(-1, gradient, direction);
    for (auto pair = pairs_.rbegin(); pair != pairs_.rend(); ++pair) {
      pair->weight = dot(pair->s, direction) / pair->sy;
      add_scaled(direction, -pair->weight, pair->y, direction);
    }
    scale(scale_, direction, direction);
    for (const Pair& pair : pairs_) {
      add_scaled(direction, pair.weight - dot(pair.y, direction) / pair.sy, pair.s, direction);
    }
  }

  /// Learns from the trial step, unless its curvature is not positive.
  void update(const Descent& descent) {
    Pair pair;
    if (pairs_.size() == memory_) {
      pair = std::move(pairs_.front());
      pairs_.pop_front();
    }
    pair.s.resize(descent.x().size());
    pair.y.resize(descent.x().size());
    add_scaled(descent.trial_x(), -1, descent.x(), pair.s);
    add_scaled(descent.trial_gradient(), -1, descent.gradient(), pair.y);
    pair.sy = dot(pair.s, pair.y);
    if (!(pair.sy > 0)) return;
    scale_ = pair.sy / dot(pair.y, pair.y);
    pairs_.push_back(std::move(pair));
  }

  /// Drops all pairs; returns whether there were any.
  bool forget() {
    const bool had_pairs = !pairs_.empty();
    pairs_.clear();
    return had_pairs;
  }

 private:
  struct Pair {
    std::vector<double> s, y;
    double sy = 0, weight = 0;
  };
  std::size_t memory_;
  double scale_;
  std::deque<Pair> pairs_;
};

/// Leaves a trial point with sufficient decrease, and if a few tries find one, the weak Wolfe
/// curvature condition too.
bool line_search(Descent& descent, std::span<const double> direction) {
  constexpr double armijo = 1e-4, wolfe = 0.9;
  constexpr int curvature_tries = 8, all_tries = 30;
  const double slope = dot(descent.gradient(), direction);
  if (!(slope < 0)) return false;
  double low = 0, high = std::numeric_limits<double>::infinity(), step = 1;
  for (int tries = 1; tries <= all_tries; ++tries) {
    const double rise = descent.try_step(direction, step) - descent.value();
    if (rise <= armijo * step * slope) {
      const bool flat = dot(descent.trial_gradient(), direction) >= wolfe * slope;
      if (flat || tries >= curvature_tries) return true;
      low = step;
      step = std::isinf(high) ? 4 * step : (low + high) / 2;
    } else {
      if (descent.stop_if_exhausted()) return false;
      high = step;
      const double parabola = -slope * step * step / (2 * (rise - slope * step));
      step = std::clamp(parabola, low + 0.1 * (high - low), low + 0.5 * (high - low));
    }
  }
  return false;
}

}  // namespace

void run_lbfgs(Descent& descent, const MinimiseOptions& options) {
  InverseHessian inverse(options.lbfgs_memory, descent.initial_step(options));
  std::vector<double> direction(descent.x().size());
  while (!descent.finished()) {
    inverse.descend(descent.gradient(), direction);
    if (line_search(descent, direction)) {
      inverse.update(descent);
      descent.accept();
    } else if (!descent.finished() && !inverse.forget()) {
      descent.give_up();
    }
  }
}

}  // namespace tdesign
