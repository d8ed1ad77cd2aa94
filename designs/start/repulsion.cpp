#include "tdesign/designs/start/repulsion.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

struct Disc {
  Vec3 place, velocity;
  float turn = 0;  ///< The azimuth, as a fraction of the circle from -pi.
  std::int32_t band = 0;
  bool fixed = false;
};

/// Discs sorted into bands of latitude as high as a disc is wide, and each band into cells.
class DiscGrid {
 public:
  explicit DiscGrid(double diameter)
      : bands_(std::max(1, static_cast<int>(std::numbers::pi / (1.02 * diameter)))),
        first_cell_{0} {
    for (int b = 0; b < bands_; ++b) {
      const double low = std::sin(std::numbers::pi * b / bands_),
                   high = std::sin(std::numbers::pi * (b + 1) / bands_);
      const double sine = 1.02 * diameter / std::max(std::min(low, high), 1e-9);
      reach_.push_back(sine < 0.9 ? std::asin(sine) / (2 * std::numbers::pi) : 0.5);
      first_cell_.push_back(
          first_cell_.back() + 1 +
          static_cast<std::size_t>(4 * std::numbers::pi * std::max(low, high) / diameter));
    }
  }

  /// Single precision places a disc to a thousandth of its size.
  void locate(Disc& disc) const {
    const auto x = static_cast<float>(disc.place.x), y = static_cast<float>(disc.place.y);
    const float theta = std::atan2(std::sqrt(x * x + y * y), static_cast<float>(disc.place.z));
    disc.band = std::min(static_cast<int>(theta / std::numbers::pi * bands_), bands_ - 1);
    disc.turn = std::atan2(y, x) / (2 * std::numbers::pi_v<float>)+0.5F;
  }

  void sort(const std::vector<Disc>& discs, std::vector<Disc>& sorted) {
    starts_.assign(first_cell_.back() + 2, 0);
    for (const Disc& disc : discs) ++starts_[cell_at(disc.band, disc.turn) + 2];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (const Disc& disc : discs) sorted[starts_[cell_at(disc.band, disc.turn) + 1]++] = disc;
  }

  /// Calls `visit(begin, end)` on runs of sorted discs that include all that touch this one.
  template <class Visit>
  void around(const Disc& disc, const Visit& visit) const {
    const double west = disc.turn - reach_[disc.band], east = disc.turn + reach_[disc.band];
    for (int b = std::max(disc.band - 1, 0); b <= std::min(disc.band + 1, bands_ - 1); ++b) {
      const std::size_t begin = starts_[cell_at(b, west)], end = starts_[cell_at(b, east) + 1];
      visit(begin, end);
      if (west < 0)
        visit(std::max<std::size_t>(end, starts_[cell_at(b, west + 1)]),
              starts_[first_cell_[b + 1]]);
      if (east > 1)
        visit(starts_[first_cell_[b]],
              std::min<std::size_t>(begin, starts_[cell_at(b, east - 1) + 1]));
    }
  }

 private:
  std::size_t cell_at(int band, double turn) const {
    const auto cells = static_cast<int>(first_cell_[band + 1] - first_cell_[band]);
    return first_cell_[band] + std::clamp(static_cast<int>(turn * cells), 0, cells - 1);
  }

  int bands_;
  std::vector<std::size_t> first_cell_;
  std::vector<double> reach_;  ///< Half the width that a disc of this band can touch, in turns.
  std::vector<std::uint32_t> starts_;
};

/// The sum of the overlaps with other discs. Those that touch are listed first, without a branch
/// that would be mispredicted half the time.
Vec3 push_on(const Disc& disc, const std::vector<Disc>& sorted, const DiscGrid& grid,
             double diameter) {
  constexpr std::size_t most = 63;
  std::size_t touching[most + 1], count = 0;
  grid.around(disc, [&](std::size_t begin, std::size_t end) {
    for (std::size_t j = begin; j < end && count < most; ++j) {
      const Vec3 away = disc.place - sorted[j].place;
      touching[count] = j;
      count += static_cast<std::size_t>(dot(away, away) < diameter * diameter);
    }
  });
  Vec3 push;
  for (std::size_t k = 0; k < count; ++k) {
    const Vec3 away = disc.place - sorted[touching[k]].place;
    push = push + (diameter / (norm(away) + 1e-100) - 1) * away;
  }
  return push;
}

}  // namespace

Points repel(Points free, const Points& fixed, const Watch& watch) {
  // Chosen by measurement. Smaller discs leave holes, and larger ones begin to pair up. More steps
  // improve the mesh ratio, but the order that they build slows the solver.
  constexpr double spacings = 1.39, stiffness = 0.45, momentum = 0.7;
  constexpr int steps = 30;
  const std::size_t count = free.size() + fixed.size();
  const double diameter = spacings * std::sqrt(4 * std::numbers::pi / static_cast<double>(count));
  DiscGrid grid(2 * std::asin(std::min(diameter / 2, 1.0)));
  std::vector<Disc> discs(count), sorted(count);
  parallel_for(count, 4096, true, [&](std::size_t i) {
    discs[i] = {.place = i < free.size() ? free[i] : fixed[i - free.size()],
                .fixed = i >= free.size()};
    grid.locate(discs[i]);
  });

  for (int step = 0; step < steps && watch({"start", count, step}); ++step) {
    grid.sort(discs, sorted);
    parallel_for(count, 1024, true, [&](std::size_t i) {
      Disc& disc = discs[i] = sorted[i];
      if (disc.fixed) return;
      const Vec3 push = push_on(disc, sorted, grid, diameter);
      disc.velocity = tangential(momentum * disc.velocity + stiffness * push, disc.place);
      disc.place = normalised(disc.place + disc.velocity);
      grid.locate(disc);
    });
  }
  free.clear();
  for (const Disc& disc : discs) {
    if (!disc.fixed) free.push_back(disc.place);
  }
  return free;
}

}  // namespace tdesign
