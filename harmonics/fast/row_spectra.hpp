#pragma once

#include <vector>

#include "tdesign/harmonics/fast/fft.hpp"
#include "tdesign/harmonics/fast/order_share.hpp"
#include "tdesign/harmonics/grid.hpp"

namespace tdesign {

/// The Fourier coefficients of the grid's rows, at every `step`-th order up to the degree. Orders
/// are kept in blocks, so that both a row and the column of one order are read in whole cache
/// lines.
///
/// A member of a team sees them in two ways: all orders of the rows that its own points touch, or
/// its own orders of each member's rows. One exchange leads from either view to the other.
template <class Real>
class RowSpectra {
 public:
  using Complex = std::complex<Real>;
  static constexpr int block = OrderShare::block;

  RowSpectra(int degree, int step, const Team& team) : share_(degree, step, team), team_(team) {}

  /// Takes each member's rows. They may overlap.
  void reshape(const std::vector<RowRange>& rows);

  const OrderShare& share() const { return share_; }
  const std::vector<RowRange>& rows() const { return rows_; }

  /// The number of orders, rounded up to whole blocks.
  std::size_t orders() const { return static_cast<std::size_t>(share_.blocks()) * block; }

  void read_row(int row, Complex* to) const;
  void write_row(int row, const Complex* from) const;
  void add_to_row(int row, const Complex* from) const;

  /// This member's k-th block of orders in the rows of `member`, row after row.
  Complex* column(int k, int member) const {
    return by_orders_[member].data() + k * rows_[member].size() * block;
  }

  void to_orders() const { exchange(by_rows_, by_orders_); }
  void to_rows() const { exchange(by_orders_, by_rows_); }

 private:
  using Parts = std::vector<std::span<Complex>>;
  template <class Visit>
  void along_row(int row, const Visit& visit) const;
  void exchange(const Parts& from, const Parts& to) const;

  OrderShare share_;
  const Team& team_;
  std::vector<RowRange> rows_;
  Buffer<Complex> values_;
  Parts by_rows_, by_orders_;  ///< For each member. This member's own part is the same in both.
};

}  // namespace tdesign
