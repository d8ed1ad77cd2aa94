// The recurrence of the Legendre functions widens a ball by 1.3 bits a degree. So it is run once,
// on their Fourier coefficients, and the points enter through trigonometric moments alone.
#include "tdesign/designs/proof/weyl_bound.hpp"

#include <array>
#include <deque>
#include <numbers>

#include "tdesign/harmonics/transform.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

/// The powers 0 to `most` of a complex number.
class Powers {
 public:
  explicit Powers(slong most) : count_(most + 1), values_(_acb_vec_init(count_ + 1)) {}
  ~Powers() { _acb_vec_clear(values_, count_ + 1); }
  Powers(const Powers&) = delete;
  Powers& operator=(const Powers&) = delete;

  void set(const Ball& real, const Ball& imaginary, slong bits) {
    acb_set_arb_arb(values_ + count_, real.get(), imaginary.get());
    _acb_vec_set_powers(values_, values_ + count_, count_, bits);
  }
  arb_srcptr part(slong k, bool imaginary) const {
    return imaginary ? acb_imagref(values_ + k) : acb_realref(values_ + k);
  }

 private:
  slong count_;
  acb_ptr values_;
};

/// Weighted sums over points of T(k theta) cos(m phi) and T(k theta) sin(m phi), where T is the
/// cosine for even m and the sine for odd m. Only the orders m that are multiples of `fold` occur.
class Moments {
 public:
  Moments(int degree, int fold, slong bits) : degree_(degree), bits_(bits) {
    for (int m = 0; m <= degree; m += fold) orders_.at(m % 2).push_back(m);
    for (const auto& orders : orders_) sums_.emplace_back(2 * orders.size(), degree + 1);
  }

  /// Takes the unit vector along the midpoint of each, whose angles are exactly defined even at a
  /// pole. Returns the weighted sum of the angles by which that moves them.
  Ball add(std::span<const ExactSet::Member> members) {
    const auto count = static_cast<slong>(members.size());
    std::deque<BallMatrix> by_order, by_height;
    for (const auto& orders : orders_) {
      by_order.emplace_back(2 * orders.size(), count);
      by_height.emplace_back(orders.empty() ? 0 : count, degree_ + 1);
    }
    Powers theta(degree_), phi(degree_);
    Ball slip;
    for (slong j = 0; j < count; ++j) {
      const BallVector p = members[j].point.midpoint();
      const Ball length = norm(p), ring = sqrt(p.x * p.x + p.y * p.y);
      const bool pole = arb_is_zero(ring.get()) != 0;
      theta.set(p.z / length, ring / length, bits_);
      phi.set(pole ? 1 : p.x / ring, pole ? 0 : p.y / ring, bits_);
      slip += abs(members[j].weight) * 2 * norm(normalised(p) - members[j].point);
      for (const bool odd : {false, true}) {
        const auto& orders = orders_.at(odd ? 1 : 0);
        for (int k = 0; k <= degree_ && !orders.empty(); ++k)
          arb_set(by_height[odd ? 1 : 0].at(j, k), theta.part(k, odd));
        for (slong row = 0; row < 2 * static_cast<slong>(orders.size()); ++row) {
          arb_mul(by_order[odd ? 1 : 0].at(row, j), phi.part(orders[row / 2], row % 2 == 1),
                  members[j].weight.get(), bits_);
        }
      }
    }
    for (std::size_t parity = 0; parity < 2 && !orders_.at(parity).empty(); ++parity) {
      BallMatrix product(2 * static_cast<slong>(orders_.at(parity).size()), degree_ + 1);
      arb_mat_mul(product.get(), by_order[parity].get(), by_height[parity].get(), bits_);
      arb_mat_add(sums_[parity].get(), sums_[parity].get(), product.get(), bits_);
    }
    return slip;
  }

  void add(Moments& other) {
    for (std::size_t parity = 0; parity < 2; ++parity)
      arb_mat_add(sums_[parity].get(), sums_[parity].get(), other.sums_[parity].get(), bits_);
  }

  /// Fills two rows, for the cosine and the sine of m phi, with the sums for k = t down to -t.
  void fill(int m, BallMatrix& rows) {
    const auto& orders = orders_.at(m % 2);
    const slong first = 2 * (std::ranges::find(orders, m) - orders.begin());
    for (const slong sine : {0, 1}) {
      for (int k = -degree_; k <= degree_; ++k) {
        (k < 0 && m % 2 == 1 ? arb_neg : arb_set)(rows.at(sine, degree_ - k),
                                                  sums_[m % 2].at(first + sine, std::abs(k)));
      }
    }
  }

 private:
  int degree_;
  slong bits_;
  std::array<std::vector<int>, 2> orders_;
  std::deque<BallMatrix> sums_;
};

/// Schmidt's semi-normalised Legendre function of degree l and order m, as the sum over j from 0 to
/// l of c_j T((l - 2j) theta).
class LegendreSeries {
 public:
  /// Begins at l = m, where the function is a multiple of sin(theta)^m.
  LegendreSeries(int m, int most, slong bits) : m_(m), l_(m), bits_(bits), rows_(2, most + 1) {
    Ball c(m == 0 ? 1 : 2, bits);
    for (int k = 1; k <= m; ++k) c = c * (2 * k - 1) / (8 * k);
    c = (m / 2 % 2 == 0 ? 1 : -1) * sqrt(c);
    for (int j = 0; j <= m; ++j) {
      arb_set(rows_.at(m % 2, j), c.get());
      c = c * (j - m) / (j + 1);
    }
  }

  arb_srcptr coefficients() { return rows_.at(l_ % 2, 0); }

  /// sqrt(l^2 - m^2) Q_l = (2l - 1) cos(theta) Q_(l-1) - sqrt((l-1)^2 - m^2) Q_(l-2).
  void raise_degree() {
    const auto root = [&](int l) { return sqrt(Ball(l - m_, bits_) * (l + m_)); };
    ++l_;
    const Ball a = (2 * l_ - 1) / (2 * root(l_)), b = root(l_ - 1) / root(l_);
    arb_srcptr last = rows_.at(1 - l_ % 2, 0);
    arb_ptr next = rows_.at(l_ % 2, 0);  // It still holds the degree before the last.
    for (int j = l_; j > 0; --j) {
      arb_add(next + j, last + j, last + j - 1, bits_);
      arb_mul(next + j, next + j, a.get(), bits_);
      arb_submul(next + j, next + j - 1, b.get(), bits_);
    }
    arb_mul(next, last, a.get(), bits_);
  }

 private:
  int m_, l_;
  slong bits_;
  BallMatrix rows_;
};

/// One point of each orbit of the axial subgroup H, with the weight of all that it stands for.
std::vector<ExactSet::Member> axial_members(const ExactSet& set, const Offset& z) {
  const std::vector<ExactSet::Member> members = set.at(z);
  std::vector<ExactSet::Member> all;
  for (std::size_t i = 0; i < members.size(); ++i) {
    const Ball weight = members[i].weight * set.group().axial.order() / set.orbits()[i].stabiliser;
    for (const BallIsometry& g : set.cosets()) all.push_back({g(members[i].point), weight});
  }
  return all;
}

/// Whether H leaves this harmonic alone, given that its fold divides m. If not, H cancels it.
bool survives(AxialSymmetry axial, int l, int m, bool sine) {
  return !(axial.inversion && l % 2 == 1) && !(axial.flip && ((l + m) % 2 == 1) != sine);
}

/// Adds the members to `moments`, and returns their slip.
Ball gather(std::span<const ExactSet::Member> members, const ExactSet& set, Moments& moments,
            const Pace& pace) {
  constexpr std::size_t chunk = 384;
  const std::size_t chunks = (members.size() + chunk - 1) / chunk;
  const std::size_t lanes = std::min<std::size_t>(chunks, thread_count());
  std::deque<Moments> parts;
  while (parts.size() < lanes) parts.emplace_back(set.degree(), set.group().axial.fold, set.bits());
  std::vector<Ball> slips(chunks);
  for (std::size_t first = 0; first < chunks; first += lanes) {
    pace(static_cast<double>(first) / static_cast<double>(chunks));
    parallel_for(std::min(lanes, chunks - first), 1, true, [&](std::size_t lane) {
      const std::size_t begin = (first + lane) * chunk;
      slips[first + lane] =
          parts[lane].add(members.subspan(begin, std::min(chunk, members.size() - begin)));
    });
  }
  for (Moments& part : parts) moments.add(part);
  Ball slip;
  for (const Ball& part : slips) slip += part;
  return slip;
}

}  // namespace

WeylBound bound_weyl_sums(const ExactSet& set, const Offset& z, const Pace& pace) {
  const int t = set.degree();
  const slong bits = set.bits();
  const AxialSymmetry axial = set.group().axial;
  Moments moments(t, axial.fold, bits);
  const Ball slip =
      gather(axial_members(set, z), set, moments, [&](double done) { pace(0.85 * done); });

  WeylBound bound{0, Coefficients(t)};
  std::vector<Ball> squares(t / axial.fold + 1);
  run_tasks(squares.size(), [&](std::size_t place, int worker) {
    const int m = static_cast<int>(place) * axial.fold;
    if (worker == 0) pace(0.85 + 0.15 * m / t);
    BallMatrix sums(2, 2 * t + 1);
    moments.fill(m, sums);
    LegendreSeries series(m, t, bits + 4 * t / 3);
    for (int l = m; l <= t; ++l) {
      if (l > m) series.raise_degree();
      for (const bool sine : {false, true}) {
        if (!survives(axial, l, m, sine)) continue;
        Ball sum(0, bits);
        arb_dot(sum.get(), nullptr, 0, series.coefficients(), 1, sums.at(sine ? 1 : 0, t - l), 2,
                l + 1, bits);
        if (l == 0 && !sine) sum = sum - set.points();
        const Ball weighed = set.coefficient(l, bits) * sum;
        squares[place] += weighed * sum;
        (sine ? bound.potential.sine(l, m) : bound.potential.cosine(l, m)) =
            weighed.nearest() * std::sqrt(4 * std::numbers::pi / (2 * l + 1)) / set.points();
      }
    }
  });
  Ball square;
  for (const Ball& part : squares) square += part;
  bound.size = (sqrt(square) + set.derivative_bound(1) * slip) /
               sqrt(Ball(set.points(), bits) * static_cast<double>(set.elements().size()));
  return bound;
}

}  // namespace tdesign
