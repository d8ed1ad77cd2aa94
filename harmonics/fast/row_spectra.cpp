#include "tdesign/harmonics/fast/row_spectra.hpp"

#include <cstring>

#include "tdesign/harmonics/team.hpp"

namespace tdesign {

template <class Real>
void RowSpectra<Real>::reshape(const std::vector<RowRange>& rows) {
  rows_ = rows;
  const int rank = team_.rank();
  std::size_t size = orders() * rows[rank].size();
  for (int member = 0; member < team_.size(); ++member)
    size += member == rank ? 0 : rows[member].size() * share_.own_blocks() * block;
  values_.reserve(size);
  Complex* next = values_.data();
  const auto take = [&](int of_rows, int of_orders) {
    const std::span part(next, rows[of_rows].size() * share_.blocks_of(of_orders) * block);
    next += part.size();
    return part;
  };
  by_rows_.clear();
  by_orders_.clear();
  for (int member = 0; member < team_.size(); ++member) {
    by_rows_.push_back(take(rank, member));
    by_orders_.push_back(member == rank ? by_rows_.back() : take(member, rank));
  }
}

/// Calls `visit(first order, its block)`.
template <class Real>
template <class Visit>
void RowSpectra<Real>::along_row(int row, const Visit& visit) const {
  const RowRange own = rows_[team_.rank()];
  const OrderShare share = share_;
  for (int member = 0; member < static_cast<int>(by_rows_.size()); ++member) {
    Complex* const first = by_rows_[member].data() + (row - own.first) * block;
    for (int k = 0, count = share.blocks_of(member); k < count; ++k)
      visit(share.block_of(member, k) * block, first + k * own.size() * block);
  }
}

template <class Real>
void RowSpectra<Real>::read_row(int row, Complex* to) const {
  along_row(row, [&](int m, Complex* at) { std::memcpy(to + m, at, block * sizeof(Complex)); });
}

template <class Real>
void RowSpectra<Real>::write_row(int row, const Complex* from) const {
  along_row(row, [&](int m, Complex* at) { std::memcpy(at, from + m, block * sizeof(Complex)); });
}

template <class Real>
void RowSpectra<Real>::add_to_row(int row, const Complex* from) const {
  along_row(row, [&](int m, Complex* at) {
    for (int k = 0; k < block; ++k) at[k] += from[m + k];
  });
}

template <class Real>
void RowSpectra<Real>::exchange(const Parts& from, const Parts& to) const {
  const auto as_words = [](const Parts& parts) {
    std::vector<std::span<double>> words;
    for (const std::span<Complex> part : parts)
      words.emplace_back(reinterpret_cast<double*>(part.data()), part.size_bytes() / 8);
    return words;
  };
  if (team_.size() > 1) team_.exchange(as_words(from), as_words(to));
}

template class RowSpectra<double>;
template class RowSpectra<float>;

}  // namespace tdesign
