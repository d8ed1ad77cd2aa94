// What the theorem asks of code that it does not trust.
#pragma once

#include <memory>

#include "tdesign/designs/proof/normal_matrix.hpp"
#include "tdesign/designs/proof/weyl_bound.hpp"

namespace tdesign {

/// Whatever it answers is checked, so a wrong answer can only fail the proof.
class Guesser {
 public:
  virtual ~Guesser() = default;

  /// Chooses as many unknowns as there are equations.
  virtual std::vector<Unknown> unknowns() const = 0;

  /// An estimate from above of the least eigenvalue of their block of J'J.
  virtual double least_eigenvalue() const = 0;

  /// Moves the values of the unknowns towards a zero of f. `sums` are the Weyl sums at them.
  virtual void improve(std::span<Ball> values, const WeylBound& sums) const = 0;
};

/// May throw NotProved.
using MakeGuesser = std::function<std::unique_ptr<Guesser>(const NormalMatrix&)>;

}  // namespace tdesign
