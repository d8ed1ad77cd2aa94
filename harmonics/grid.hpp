// The oversampled grid of the fast transform.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>

namespace tdesign {

/// `length` cells go round the equator and `length` round a meridian's full circle, of which only
/// the half from pole to pole is stored, with a margin for the window.
struct Grid {
  static constexpr int band_rows = 8;      ///< Points are sorted into bands of rows,
  static constexpr int tile_columns = 64;  ///< and within a band into tiles.
  static constexpr int band_reach = 24;    ///< Stored rows that the points of one band touch.
  static constexpr int row_margin = 7;     ///< Stored row r lies at theta = (r - 7) cells.
  static constexpr int column_margin = 8;

  int length = 0;   ///< A multiple of 8 periods.
  int width = 0;    ///< The width of the window, in cells.
  int periods = 1;  ///< A row repeats this often round the axis, and is stored once.

  /// The number of periods to use for a rotational symmetry of this order. More would leave too few
  /// lengths to choose from.
  static int periods_of(int fold) {
    for (const int periods : {7, 5, 4, 3, 2}) {
      if (fold % periods == 0) return periods;
    }
    return 1;
  }

  int columns() const { return length / periods; }
  int bands() const { return length / 2 / band_rows + 1; }
  int tiles() const { return (columns() + tile_columns - 1) / tile_columns; }
  int rows() const { return (bands() - 1) * band_rows + band_reach; }

  /// An odd number of cache lines, so that the rows of a window do not evict each other.
  template <class Real>
  std::size_t row_stride() const {
    constexpr std::size_t line = 64 / sizeof(Real);
    return ((columns() + 32 + line - 8) / line | 1) * line;
  }

  friend bool operator==(const Grid&, const Grid&) = default;

  /// The cheapest grid that reaches `accuracy` for this many points, in this precision.
  template <class Real>
  static Grid choose(int degree, int periods, std::size_t points, double accuracy);

  /// The length over twice the highest frequency.
  double oversampling(int degree) const { return length / (2.0 * degree + 1); }
};

/// The stored rows from `first` up to `end`.
struct RowRange {
  int first = 0, end = 0;

  std::size_t size() const { return end - first; }
};

/// A point's place on the grid. Offsets within the cell run from -1 to 1.
template <class Real>
struct Node {
  Real row_offset, column_offset;
  std::uint32_t index;  ///< The index of the point.
  std::uint32_t cell;   ///< column * band_rows + row within the band
};

}  // namespace tdesign
