#include "tdesign/harmonics/zonal_table.hpp"

#include <array>
#include <numbers>

#include "tdesign/harmonics/kernels/zonal_rows.hpp"

namespace tdesign {
namespace {

/// Up to here, summing a series in vectors is as quick as looking it up.
constexpr std::size_t longest_recurrence = 64;

using PieceValues = std::array<double, ZonalTable::terms>;

/// The coefficients, from the lowest power up, of the polynomial with these values: Björck and
/// Pereyra's solution of a Vandermonde system (1970).
PieceValues interpolant(const PieceValues& nodes, PieceValues c) {
  constexpr int last = ZonalTable::terms - 1;
  for (int k = 0; k < last; ++k) {
    for (int i = last; i > k; --i) c[i] = (c[i] - c[i - 1]) / (nodes[i] - nodes[i - k - 1]);
  }
  for (int k = last - 1; k >= 0; --k) {
    for (int i = k; i < last; ++i) c[i] -= nodes[k] * c[i + 1];
  }
  return c;
}

}  // namespace

ZonalTable::ZonalTable(const ZonalSeries& first, const ZonalSeries& second)
    : first_(first), second_(second) {
  if (first.coefficients().size() <= longest_recurrence) return;
  // A piece spans at most half a radian of the shortest wave.
  density_ = 4 * static_cast<double>(first.coefficients().size());
  PieceValues nodes{};
  for (int k = 0; k < terms; ++k) nodes[k] = std::cos(std::numbers::pi * (k + 0.5) / terms) / 2;
  const auto half = static_cast<std::size_t>(south());
  Columns places(2 * half * terms);
  for (std::size_t i = 0; i < half * terms; ++i) {
    const std::size_t piece = i / terms;
    const double root = (static_cast<double>(piece) + 0.5 + nodes[i % terms]) / density_;
    places.z[i] = 1 - root * root;
    places.z[half * terms + i] = -places.z[i];
  }
  coefficients_.resize(2 * places.size);
  std::vector<double> values(places.z.size());
  for (const int which : {0, 1}) {
    zonal_row(which == 0 ? first : second, {0, 0, 1}, places, 0, values.data());
    for (std::size_t i = 0; i < places.size; i += terms) {
      PieceValues at_nodes{};
      std::copy_n(&values[i], terms, at_nodes.begin());
      const PieceValues powers = interpolant(nodes, at_nodes);
      for (int k = 0; k < terms; ++k) coefficients_[2 * (i + k) + which] = powers[terms - 1 - k];
    }
  }
}

}  // namespace tdesign
