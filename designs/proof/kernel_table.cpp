#include "tdesign/designs/proof/kernel_table.hpp"

#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

using Polynomial = Owned<arb_poly_struct, arb_poly_clear>;

/// delta: how far a computed product of two rounded unit vectors, less a piece's centre, may be
/// off.
constexpr double product_error = 6 * unit_error;

struct DerivativeBounds {
  Ball size;  ///< K_n, on the piece widened by delta.
  /// A bound on the difference between the stored polynomial, as it is evaluated, and this
  /// derivative.
  Ball error;
};

/// Rounds the leading coefficients of a polynomial in h into `rounded`.
DerivativeBounds round_polynomial(const Polynomial& exact, const Ball& reach,
                                  std::array<double, KernelTable::terms>& rounded) {
  DerivativeBounds bounds;
  Ball power = 1;
  for (slong k = 0; k < exact.get()->length; ++k, power = power * reach) {
    const Ball c = Ball::of(exact.get()->coeffs + k, 128);
    bounds.size += abs(c) * power;
    const double kept = k < static_cast<slong>(rounded.size()) ? rounded.at(k) = c.nearest() : 0;
    // Horner's rule rounds the term of h^k 2k + 1 times.
    bounds.error +=
        (abs(c - kept) + abs(Ball(kept)) * static_cast<double>(2 * k + 2) * unit_error) * power;
  }
  return bounds;
}

/// p(h) becomes p(centre + h), by Horner's scheme. Arb's faster ways lose more bits.
void shift_origin(Polynomial& p, const Ball& centre, slong bits) {
  arb_ptr c = p.get()->coeffs;
  for (slong i = p.get()->length - 2; i >= 0; --i) {
    for (slong j = i; j + 1 < p.get()->length; ++j)
      arb_addmul(c + j, c + j + 1, centre.get(), bits);
  }
}

KernelTable::Piece make_piece(const Polynomial& kernel, double low, double high, double order,
                              slong bits) {
  KernelTable::Piece piece{.centre = (low + high) / 2, .reach = (high - low) / 2 + 1e-14};
  const Ball delta = product_error, reach = delta + piece.reach;
  Polynomial shifted(arb_poly_init);
  arb_poly_set(shifted.get(), kernel.get());
  shift_origin(shifted, piece.centre, bits);
  std::array<DerivativeBounds, 4> k;
  std::array<double, KernelTable::terms> unused{};
  for (std::size_t n = 0; n < k.size(); ++n) {
    k.at(n) = round_polynomial(shifted, reach, n < 3 ? piece.coefficients.at(n) : unused);
    arb_poly_derivative(shifted.get(), shifted.get(), bits);
  }

  // Each term is a derivative of k times factors that are each within delta of their true values.
  // The product of a tangent at one point with the other point is at most the sine between them.
  const Ball nearest = max(abs(Ball(piece.centre)) - reach, 0);
  const Ball sine = sqrt(1 - nearest * nearest) + delta, gamma = Ball(order + 12) * unit_error;
  const auto term_error = [&](std::size_t n, const Ball& factor, const Ball& factor_error) {
    const Ball error = k.at(n).error + delta * k.at(n + 1).size;
    return error * factor + k.at(n).size * factor_error + gamma * (k.at(n).size + error) * factor;
  };
  piece.errors = {
      term_error(0, 1, 0).upper(), term_error(1, sine, delta).upper(),
      (term_error(2, sine * sine, 2 * sine * delta) + term_error(1, 1 + delta, delta)).upper()};
  return piece;
}

}  // namespace

KernelTable::KernelTable(const ExactSet& set, const Pace& pace)
    : half_(set.degree() + 8), pieces_(2 * half_) {
  // The coefficients of the powers of z reach 2.5^t, and cancel.
  const slong bits = 128 + 3 * set.degree() / 2;
  Polynomial kernel(arb_poly_init), term(arb_poly_init);
  Owned<fmpq_poly_struct, fmpq_poly_clear> legendre(fmpq_poly_init);
  for (int l = 0; l <= set.degree(); ++l) {
    fmpq_poly_legendre_p(legendre.get(), l);
    arb_poly_set_fmpq_poly(term.get(), legendre.get(), bits);
    arb_poly_scalar_mul(term.get(), term.get(), set.coefficient(l, bits).get(), bits);
    arb_poly_add(kernel.get(), kernel.get(), term.get(), bits);
  }
  const auto edge = [&](std::size_t j) {
    return 1 - std::pow(static_cast<double>(j) / static_cast<double>(half_), 2);
  };
  const auto order = static_cast<double>(set.elements().size());
  run_tasks(half_, [&](std::size_t j, int worker) {
    if (worker == 0) pace(static_cast<double>(j) / static_cast<double>(half_));
    pieces_[j] = make_piece(kernel, edge(j + 1), edge(j), order, bits);
    pieces_[half_ + j] = make_piece(kernel, -edge(j), -edge(j + 1), order, bits);
  });
}

}  // namespace tdesign
