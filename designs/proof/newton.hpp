// The guesses that a proof checks: the centre, which unknowns to use, sigma, and z. Nothing here is
// trusted.
#pragma once

#include "tdesign/designs/generate/solve/solution.hpp"
#include "tdesign/designs/proof/guesser.hpp"

namespace tdesign {

/// Solves from a rough set, whose points may lie as near to the mirrors as they like.
Solution refine(int degree, Solution rough, const Watch& watch);

/// How many of this many unknowns are considered for E equations. It is the order of the largest
/// matrix of a proof.
std::size_t considered_unknowns(std::size_t unknowns, std::size_t equations);

/// Newton's method on as many unknowns as there are equations, with the Jacobian at z = 0.
class SquareSystem final : public Guesser {
 public:
  /// Chooses the unknowns. Throws NotProved if none give a regular matrix.
  SquareSystem(const ExactSet& set, const NormalMatrix& normal, const Stages& stages);

  std::vector<Unknown> unknowns() const override { return unknowns_; }
  double least_eigenvalue() const override;
  void improve(std::span<Ball> values, const WeylBound& sums) const override;

 private:
  void solve(std::span<double> b) const;

  const ExactSet& set_;
  const NormalMatrix& normal_;
  std::vector<Unknown> unknowns_;
  Matrix factor_;  ///< The Cholesky factor of their block, padded with the identity.
};

}  // namespace tdesign
