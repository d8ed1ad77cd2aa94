// Section 4 of docs/proofs.md: the kernel in double precision, with bounds on its errors.
#pragma once

#include <array>

#include "tdesign/designs/proof/course.hpp"
#include "tdesign/designs/proof/exact_set.hpp"

namespace tdesign {

/// u, which bounds the relative error of one operation on doubles, in any rounding mode.
inline constexpr double unit_error = 0x1p-52;

/// k, k' and k'' as polynomials on pieces of [-1, 1].
class KernelTable {
 public:
  static constexpr std::size_t terms = 19;

  struct Piece {
    double centre = 0, reach = 0;
    std::array<std::array<double, terms>, 3> coefficients{};
    /// The error of one term of an entry of J'J whose unknowns are 0, 1 or 2 angles. It includes
    /// the term's share in the rounding of the sum and of its factors.
    std::array<double, 3> errors{};

    /// The n-th derivative at centre + h, by Horner's rule.
    double value(std::size_t n, double h) const {
      double sum = 0;
      for (std::size_t k = terms; k-- > 0;) sum = sum * h + coefficients[n][k];
      return sum;
    }
  };

  KernelTable(const ExactSet& set, const Pace& pace);

  /// Its bounds hold only if the cosine is within its reach, which the caller checks.
  const Piece& piece_at(double cosine) const {
    const double place =
        std::sqrt(std::fmax(1 - std::fabs(cosine), 0.0)) * static_cast<double>(half_);
    return pieces_[std::min(static_cast<std::size_t>(place), half_ - 1) + (cosine < 0 ? half_ : 0)];
  }

 private:
  std::size_t half_;  ///< The pieces for each sign, from the ends inwards.
  std::vector<Piece> pieces_;
};

}  // namespace tdesign
