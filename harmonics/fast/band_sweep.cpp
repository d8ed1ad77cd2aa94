#include "tdesign/harmonics/fast/band_sweep.hpp"

#include <algorithm>
#include <array>

#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

constexpr int reach = Grid::band_reach, margin = Grid::column_margin;
constexpr int overlap = reach - Grid::band_rows;

}  // namespace

/// One thread's rows, reused in rotation, and room for the transforms of one band's.
template <class Real>
class BandSweep<Real>::Rows {
 public:
  Rows(const BandSweep& sweep, int slot)
      : length_(sweep.grid_.columns()),
        stride_(sweep.grid_.template row_stride<Real>()),
        fft_(sweep.fft_),
        data_(&sweep.workspace_[stride_ * (reach + Grid::band_rows) * slot]) {}

  void clear() const { std::fill_n(data_, reach * stride_, 0); }

  std::array<Real*, reach> of_band(int band) const {
    std::array<Real*, reach> rows{};
    for (int j = 0; j < reach; ++j) rows[j] = row(band * Grid::band_rows + j);
    return rows;
  }

  /// Transforms the finished rows of a band, from row `first` on, and zeroes them for their next
  /// turn.
  std::array<Complex*, Grid::band_rows> retire(int first, std::size_t orders) const {
    const auto cells = cells_from(first);
    for (Real* own : cells) {
      for (int c = 0; c < margin; ++c) {
        own[c] += own[length_ + c];
        own[length_ - 1 - c] += own[-1 - c];
      }
    }
    fft_.forward(cells, spectra(), orders);
    for (Real* own : cells) std::fill_n(own - margin, stride_, 0);
    return spectra();
  }

  /// Fills the rows of a band, from row `first` on.
  void admit(int first, const RowSpectra<Real>& source) const {
    for (int j = 0; j < Grid::band_rows; ++j) source.read_row(first + j, spectra()[j]);
    const auto cells = cells_from(first);
    fft_.backward(spectra(), source.orders(), cells);
    for (Real* own : cells) {
      std::copy_n(own, margin, own + length_);
      std::copy_n(own + length_ - margin, margin, own - margin);
    }
  }

 private:
  Real* row(int r) const { return data_ + r % reach * stride_; }

  std::array<Real*, Grid::band_rows> cells_from(int first) const {
    std::array<Real*, Grid::band_rows> cells{};
    for (int j = 0; j < Grid::band_rows; ++j) cells[j] = row(first + j) + margin;
    return cells;
  }

  std::array<Complex*, Grid::band_rows> spectra() const {
    std::array<Complex*, Grid::band_rows> all{};
    for (int j = 0; j < Grid::band_rows; ++j)
      all[j] = reinterpret_cast<Complex*>(data_ + (reach + j) * stride_);
    return all;
  }

  int length_;
  std::size_t stride_;
  const RowFft<Real>& fft_;
  Real* data_;
};

template <class Real>
void BandSweep<Real>::run(const SortedNodes<Real>& nodes, const RowSpectra<Real>* in,
                          const RowSpectra<Real>* out, const Visit& visit) {
  const auto& cuts = nodes.cuts();
  const std::size_t parts = cuts.size() - 1, orders = (in != nullptr ? in : out)->orders();
  workspace_.reserve(grid_.row_stride<Real>() * (reach + Grid::band_rows) * 2 * thread_count());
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
        for (admitted = std::max(admitted, first); in != nullptr && admitted < first + reach;
             admitted += Grid::band_rows)
          source.admit(admitted, *in);
        visit({band, nodes.band(band), source.of_band(band).data(), target.of_band(band).data()});
      }
      if (out == nullptr) continue;
      const auto spectra = target.retire(first, orders);
      for (int j = 0; j < Grid::band_rows; ++j) out->write_row(first + j, spectra[j]);
    }
    // The remaining rows belong to the next run of bands, if there is one.
    for (int done = 0; out != nullptr && done < overlap; done += Grid::band_rows) {
      const int first = cuts[part + 1] * Grid::band_rows + done;
      const auto spectra = target.retire(first, orders);
      for (int j = 0; j < Grid::band_rows; ++j) {
        if (part + 1 == parts) {
          out->write_row(first + j, spectra[j]);
        } else {
          std::copy_n(spectra[j], orders, held_back(part, done + j));
        }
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
