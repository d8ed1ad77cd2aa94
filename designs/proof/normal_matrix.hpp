// Section 4 of docs/proofs.md: the entries of J'J at z = 0, each with a bound on its error.
#pragma once

#include "tdesign/designs/proof/kernel_table.hpp"

namespace tdesign {

class NormalMatrix {
 public:
  /// The error is a sum of doubles, and so is itself good only to a few hundred u.
  struct Entry {
    double value = 0, error = 0;
  };

  NormalMatrix(const ExactSet& set, const Pace& pace);

  Entry operator()(Unknown a, Unknown b) const;

  /// The lower triangle for these unknowns.
  Matrix block(std::span<const Unknown> unknowns, const Pace& pace) const;

  /// What multiplies an unknown's column: its orbit's weight, or s, over the order of its
  /// stabiliser.
  double factor(Unknown a) const { return factors_[a.orbit][a.kind == Unknown::weight ? 1 : 0]; }

 private:
  /// The tangents u and v and the point, in the order of Unknown::Kind.
  using Frame = std::array<Vec3, 3>;

  KernelTable table_;
  std::size_t order_;
  double points_;
  std::vector<Frame> images_;  ///< Orbit after orbit, each component rounded once.
  std::vector<std::array<double, 2>> factors_;
};

}  // namespace tdesign
