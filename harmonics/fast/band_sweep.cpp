#include "tdesign/harmonics/fast/band_sweep.hpp"

#include <algorithm>
#include <array>

#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

constexpr int reach = Grid::band_reach, margin = Grid::column_margin;
constexpr int overlap = reach - Grid::band_rows;

}  // namespace

/// One thread's rows, reused in rotation, and an array for one row's transform.
template <class Real>
class BandSweep<Real>::Rows {
 public:
  Rows(const BandSweep& sweep, int slot)
      : length_(sweep.grid_.columns()),
        stride_(sweep.grid_.template row_stride<Real>()),
        fft_(sweep.fft_),
        data_(&sweep.workspace_[stride_ * (reach + 1) * slot]) {}

  void clear() const { std::fill_n(data_, reach * stride_, 0); }

  std::array<Real*, reach> of_band(int band) const {
    std::array<Real*, reach> rows{};
    for (int j = 0; j < reach; ++j) rows[j] = row(band * Grid::band_rows + j);
    return rows;
  }

  /// Returns the transform of a finished row, and zeroes the row for its next turn.
  const Complex* retire(int r) const {
    Real* cells = row(r) + margin;
    for (int c = 0; c < margin; ++c) {
      cells[c] += cells[length_ + c];
      cells[length_ - 1 - c] += cells[-1 - c];
    }
    fft_.forward(cells, spectrum());
    std::fill_n(row(r), stride_, 0);
    return spectrum();
  }

  void admit(int r, const RowSpectra<Real>& spectra) const {
    spectra.read_row(r, spectrum());
    const std::size_t size = length_ / 2 + 1;
    std::fill(spectrum() + std::min(spectra.orders(), size), spectrum() + size, 0);
    Real* cells = row(r) + margin;
    fft_.backward(spectrum(), cells);
    std::copy_n(cells, margin, cells + length_);
    std::copy_n(cells + length_ - margin, margin, cells - margin);
  }

 private:
  Real* row(int r) const { return data_ + r % reach * stride_; }
  Complex* spectrum() const { return reinterpret_cast<Complex*>(data_ + reach * stride_); }

  int length_;
  std::size_t stride_;
  const Fft<Real>& fft_;
  Real* data_;
};

template <class Real>
void BandSweep<Real>::run(const SortedNodes<Real>& nodes, const RowSpectra<Real>* in,
                          const RowSpectra<Real>* out, const Visit& visit) {
  const auto& cuts = nodes.cuts();
  const std::size_t parts = cuts.size() - 1, orders = (in != nullptr ? in : out)->orders();
  workspace_.reserve(grid_.row_stride<Real>() * (reach + 1) * 2 * thread_count());
  overlap_.reserve(parts * overlap * orders);
  const auto held_back = [&](std::size_t part, int j) {
    return &overlap_[(part * overlap + j) * orders];
  };
  run_tasks(parts, [&](std::size_t part, int worker) {
    const Rows source(*this, 2 * worker), target(*this, 2 * worker + 1);
    if (out != nullptr) target.clear();
    int admitted = 0;
    for (int band = cuts[part]; band < cuts[part + 1]; ++band) {
      const int first = band * Grid::band_rows;
      if (!nodes.band(band).empty()) {
        for (admitted = std::max(admitted, first); in != nullptr && admitted < first + reach;)
          source.admit(admitted++, *in);
        visit({band, nodes.band(band), source.of_band(band).data(), target.of_band(band).data()});
      }
      for (int r = first; out != nullptr && r < first + Grid::band_rows; ++r)
        out->write_row(r, target.retire(r));
    }
    // The remaining rows belong to the next run of bands, if there is one.
    for (int j = 0; out != nullptr && j < overlap; ++j) {
      const int r = cuts[part + 1] * Grid::band_rows + j;
      if (part + 1 == parts) {
        out->write_row(r, target.retire(r));
      } else {
        std::copy_n(target.retire(r), orders, held_back(part, j));
      }
    }
  });
  for (std::size_t part = 0; out != nullptr && part + 1 < parts; ++part) {
    for (int j = 0; j < overlap; ++j)
      out->add_to_row(cuts[part + 1] * Grid::band_rows + j, held_back(part, j));
  }
}

template class BandSweep<double>;
template class BandSweep<float>;

}  // namespace tdesign
