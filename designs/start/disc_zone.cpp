#include "tdesign/designs/start/disc_zone.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

namespace tdesign {

DiscZone::DiscZone(DiscForces forces, std::size_t count) : forces_(forces) {
  constexpr double pi = std::numbers::pi;
  const double angle = 2 * std::asin(std::min(forces.diameter / 2.0, 1.0));
  const int bands = std::max(1, static_cast<int>(pi / (1.02 * angle)));
  std::uint32_t next = 0;
  for (int b = 0; b < bands; ++b) {
    const double low = std::sin(pi * b / bands), high = std::sin(pi * (b + 1) / bands);
    const double sine = 1.02 * angle / std::max(std::min(low, high), 1e-9);
    bands_.push_back({next, 1 + static_cast<int>(4 * pi * std::max(low, high) / angle),
                      static_cast<float>(sine < 0.9 ? std::asin(sine) / (2 * pi) : 0.5)});
    next += bands_.back().cells;
  }
  discs_.resize(count);
  sorted_.resize(count);
  roles_.reserve(count);
  sorted_roles_.resize(count);
  heights_.resize(count + Discs::padding);
  turns_.resize(count + Discs::padding);
  places_.resize(count);
}

void DiscZone::add(const Member& member) {
  const std::size_t i = roles_.size();
  roles_.push_back(member.role);
  discs_.x[i] = static_cast<float>(member.place.x);
  discs_.y[i] = static_cast<float>(member.place.y);
  discs_.z[i] = static_cast<float>(member.place.z);
  discs_.vx[i] = static_cast<float>(member.velocity.x);
  discs_.vy[i] = static_cast<float>(member.velocity.y);
  discs_.vz[i] = static_cast<float>(member.velocity.z);
  discs_.mobility[i] = member.role == Role::fixed ? 0 : 1;
}

/// A counting sort by cell. `starts_` covers the occupied bands.
DiscZone::BandRange DiscZone::sort() {
  const std::size_t count = discs_.count;
  const int bands = static_cast<int>(bands_.size());
  locate_discs(discs_, heights_.data(), turns_.data());
  BandRange range{bands, 0};
  for (std::size_t i = 0; i < count; ++i) {
    const int b = std::min(static_cast<int>(heights_[i] * static_cast<float>(bands)), bands - 1);
    const Band band = bands_[b];
    places_[i] =
        band.first_cell +
        std::min(static_cast<int>(turns_[i] * static_cast<float>(band.cells)), band.cells - 1);
    range = {std::min(range.first, b), std::max(range.last, b)};
  }
  const std::uint32_t first = bands_[range.first].first_cell;
  starts_.assign(bands_[range.last].first_cell + bands_[range.last].cells - first + 2, 0);
  for (const std::uint32_t cell : places_) ++starts_[cell - first + 2];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (std::uint32_t& place : places_) place = starts_[place - first + 1]++;

  const auto carry = [&](const auto& from, auto& to) {
    auto* const out = to.data();
    const auto* in = from.data();
    for (const std::uint32_t place : places_) out[place] = *in++;
  };
  for (const auto column :
       {&Discs::x, &Discs::y, &Discs::z, &Discs::vx, &Discs::vy, &Discs::vz, &Discs::mobility})
    carry(discs_.*column, sorted_.*column);
  carry(turns_, heights_);
  turns_.swap(heights_);
  carry(roles_, sorted_roles_);
  roles_.swap(sorted_roles_);
  return range;
}

void DiscZone::step() {
  if (discs_.count == 0) return;
  const auto [first, last] = sort();
  std::vector<DiscBand> occupied;
  for (int b = first; b <= last; ++b)
    occupied.push_back(
        {&starts_[bands_[b].first_cell - bands_[first].first_cell], bands_[b].cells});
  for (int k = 0; k <= last - first; ++k) {
    const int from = std::max(k - 1, 0), to = std::min(k + 1, last - first);
    move_discs(sorted_, turns_.data(), occupied[k],
               std::span(occupied).subspan(from, to - from + 1), bands_[first + k].reach, forces_,
               discs_);
  }
}

void DiscZone::copy_own(std::span<Vec3> places) const {
  auto out = places.begin();
  for (std::size_t i = 0; i < discs_.count; ++i) {
    if (roles_[i] == Role::own) *out++ = normalised({discs_.x[i], discs_.y[i], discs_.z[i]});
  }
}

}  // namespace tdesign
