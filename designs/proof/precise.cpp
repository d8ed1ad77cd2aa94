#include "tdesign/designs/proof/precise.hpp"

#include <array>

#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

/// The sums over g of section 4, for every two orbits and every two kinds of unknown.
class KernelSums {
 public:
  KernelSums(const ExactSet& set, const Pace& pace)
      : set_(set), kernel_(3, set.degree() + 1), sums_(3 * count(), 3 * count()) {
    expand_kernel();
    run_tasks(count(), [&](std::size_t j, int worker) {
      if (worker == 0) pace(std::pow(static_cast<double>(j) / static_cast<double>(count()), 2));
      add_column(static_cast<slong>(j));
    });
  }

  Ball operator()(Unknown a, Unknown b) {
    if (a.orbit > b.orbit) std::swap(a, b);
    return Ball::of(sums_.at(3 * slong{a.orbit} + a.kind, 3 * slong{b.orbit} + b.kind),
                    set_.bits());
  }

 private:
  slong count() const { return static_cast<slong>(set_.orbits().size()); }

  /// The rows become the coefficients of k, k' and k''.
  void expand_kernel() {
    const slong bits = set_.bits();
    for (int l = 0; l <= set_.degree(); ++l) {
      Owned<fmpq_poly_struct, fmpq_poly_clear> exact(fmpq_poly_init);
      Owned<arb_poly_struct, arb_poly_clear> legendre(arb_poly_init);
      fmpq_poly_legendre_p(exact.get(), l);
      arb_poly_set_fmpq_poly(legendre.get(), exact.get(), bits);
      _arb_vec_scalar_addmul(kernel_.at(0, 0), legendre.get()->coeffs, l + 1,
                             set_.coefficient(l, bits).get(), bits);
    }
    for (const slong n : {1, 2})
      _arb_poly_derivative(kernel_.at(n, 0), kernel_.at(n - 1, 0), set_.degree() + 1, bits);
  }

  void add_column(slong j) {
    const slong bits = set_.bits(), terms = set_.degree() + 1;
    const ExactSet::Orbit& second = set_.orbits()[j];
    BallMatrix powers(1, terms);
    std::array<Ball, 3> k{Ball(0, bits), Ball(0, bits), Ball(0, bits)};
    for (const BallIsometry& g : set_.elements()) {
      const BallVector y = g(second.centre.point);
      const std::array e{g(second.u), g(second.v)};
      for (slong i = 0; i <= j; ++i) {
        const ExactSet::Orbit& first = set_.orbits()[i];
        const BallVector& x = first.centre.point;
        _arb_vec_set_powers(powers.at(0, 0), dot(x, y).get(), terms, bits);
        for (slong n = 0; n < 3; ++n)
          arb_dot(k.at(n).get(), nullptr, 0, kernel_.at(n, 0), 1, powers.at(0, 0), 1, terms, bits);
        const auto add = [&](int p, int q, const Ball& term) {
          arb_ptr sum = sums_.at(3 * i + p, 3 * j + q);
          arb_add(sum, sum, term.get(), bits);
        };
        add(Unknown::weight, Unknown::weight, k[0]);
        const std::array xe{dot(x, e[0]), dot(x, e[1])};
        for (int q = 0; q < second.freedom; ++q) add(Unknown::weight, q, k[1] * xe.at(q));
        for (int p = 0; p < first.freedom; ++p) {
          const BallVector& d = p == Unknown::along_u ? first.u : first.v;
          const Ball dy = dot(d, y);
          add(p, Unknown::weight, k[1] * dy);
          for (int q = 0; q < second.freedom; ++q)
            add(p, q, k[2] * dy * xe.at(q) + k[1] * dot(d, e.at(q)));
        }
      }
    }
  }

  const ExactSet& set_;
  BallMatrix kernel_, sums_;
};

std::vector<Unknown> every_unknown(const ExactSet& set) {
  std::vector<Unknown> unknowns;
  for (std::uint32_t i = 0; i < set.orbits().size(); ++i) {
    for (int k = 0; k < set.orbits()[i].freedom; ++k)
      unknowns.push_back({i, static_cast<Unknown::Kind>(k)});
    if (set.weighted()) unknowns.push_back({i, Unknown::weight});
  }
  return unknowns;
}

/// B = J'J and J'f at the centre, and a guess X at the inverse of B.
class BallSystem {
 public:
  BallSystem(const ExactSet& set, std::span<const Unknown> unknowns, const Pace& pace)
      : size_(static_cast<slong>(unknowns.size())),
        bits_(set.bits()),
        normal_(size_, size_),
        inverse_(size_, size_),
        slope_(size_, 1) {
    KernelSums sums(set, pace);
    const auto share_of = [&](std::uint32_t i) {
      return set.orbits()[i].centre.weight / set.orbits()[i].stabiliser;
    };
    const auto factor = [&](Unknown a) {
      return a.kind == Unknown::weight
                 ? Ball(set.weight_scale(), bits_) / set.orbits()[a.orbit].stabiliser
                 : share_of(a.orbit);
    };
    for (slong p = 0; p < size_; ++p) {
      const Unknown a = unknowns[p];
      const Ball scale = factor(a) / set.points();
      for (slong q = 0; q < size_; ++q)
        arb_set(normal_.at(p, q), (scale * factor(unknowns[q]) * sums(a, unknowns[q])).get());
      Ball sum = a.kind == Unknown::weight ? -set.points() * set.coefficient(0, bits_) : Ball();
      for (std::uint32_t j = 0; j < set.orbits().size(); ++j)
        sum += share_of(j) * sums(a, {j, Unknown::weight});
      arb_set(slope_.at(p, 0), (scale * sum).get());
    }
    if (arb_mat_approx_inv(inverse_.get(), normal_.get(), bits_) == 0)
      throw NotProved("the Jacobian is singular");
    arb_mat_get_mid(inverse_.get(), inverse_.get());
  }

  /// If |I - X B| <= 1/2, then the inverse of B is at most 2 |X|, in the norm of row sums.
  Ball sigma() {
    BallMatrix rest(size_, size_);
    arb_mat_mul(rest.get(), inverse_.get(), normal_.get(), bits_);
    for (slong p = 0; p < size_; ++p) arb_sub_ui(rest.at(p, p), rest.at(p, p), 1, bits_);
    if (!certainly_less(largest_row_sum(rest), 0.5)) throw NotProved("the Jacobian is singular");
    return sqrt(1 / (2 * largest_row_sum(inverse_)));
  }

  std::vector<Ball> newton_step() {
    BallMatrix step(size_, 1);
    arb_mat_mul(step.get(), inverse_.get(), slope_.get(), bits_);
    std::vector<Ball> values;
    values.reserve(size_);
    for (slong p = 0; p < size_; ++p) values.push_back(-Ball::of(step.at(p, 0), bits_).midpoint());
    return values;
  }

 private:
  Ball largest_row_sum(BallMatrix& matrix) const {
    Ball largest;
    for (slong p = 0; p < size_; ++p) {
      Ball sum;
      for (slong q = 0; q < size_; ++q) sum += abs(Ball::of(matrix.at(p, q), bits_));
      largest = max(largest, sum);
    }
    return largest;
  }

  slong size_, bits_;
  BallMatrix normal_, inverse_, slope_;
};

}  // namespace

bool suits_precise_route(int degree, std::size_t unknowns, std::size_t equations) {
  return unknowns == equations && equations <= 400 && degree <= 150;
}

slong bits_for_precise_route(int degree) { return 4 * degree / 3 + 130; }

Enclosure enclose_precisely(ExactSet& set, std::optional<double> wanted, const Stages& stages) {
  Offset step{every_unknown(set)};
  require_square_system(set, step.unknowns);
  for (int steps = 0; steps < 10; ++steps) {
    BallSystem system(set, step.unknowns, stages("matrix"));
    const Ball residual = bound_weyl_sums(set, {}, stages("residual")).size;
    const auto enclosure = conclude({}, residual, system.sigma(), lipschitz_bound(set));
    if (enclosure && enclosure->radius <= wanted.value_or(1e-12)) return *enclosure;
    step.values = system.newton_step();
    if (!certainly_less(step.length(), 1e-4)) break;
    set.move_centre(step);
  }
  throw NotProved("the Jacobian is singular, or all but");
}

}  // namespace tdesign
