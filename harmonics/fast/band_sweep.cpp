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
class BandSweep::Rows {
 public:
  Rows(const BandSweep& sweep, int worker)
      : length_(sweep.grid_.length),
        stride_(sweep.grid_.row_stride()),
        fft_(sweep.fft_),
        data_(&sweep.workspace_[stride_ * (reach + 1) * worker]) {}

  void clear() const { std::fill_n(data_, reach * stride_, 0); }

  std::array<double*, reach> of_band(int band) const {
    std::array<double*, reach> rows{};
    for (int j = 0; j < reach; ++j) rows[j] = row(band * Grid::band_rows + j);
    return rows;
  }

  /// Returns the transform of a finished row, and zeroes the row for its next turn.
  const Complex* retire(int r) const {
    double* cells = row(r) + margin;
    for (int c = 0; c < margin; ++c) {
      cells[c] += cells[length_ + c];
      cells[length_ - 1 - c] += cells[-1 - c];
    }
    fft_.forward(cells, spectrum());
    std::fill_n(row(r), stride_, 0);
    return spectrum();
  }

  void admit(int r, const RowSpectra& spectra) const {
    spectra.read_row(r, spectrum());
    const std::size_t size = length_ / 2 + 1;
    std::fill(spectrum() + std::min(spectra.orders(), size), spectrum() + size, 0);
    double* cells = row(r) + margin;
    fft_.backward(spectrum(), cells);
    std::copy_n(cells, margin, cells + length_);
    std::copy_n(cells + length_ - margin, margin, cells - margin);
  }

 private:
  double* row(int r) const { return data_ + r % reach * stride_; }
  Complex* spectrum() const { return reinterpret_cast<Complex*>(data_ + reach * stride_); }

  int length_;
  std::size_t stride_;
  const Fft& fft_;
  double* data_;
};

void BandSweep::reserve() { workspace_.reserve(grid_.row_stride() * (reach + 1) * thread_count()); }

void BandSweep::collect(const SortedNodes& nodes, const Visit& visit, const RowSpectra& spectra) {
  const auto& cuts = nodes.cuts();
  const std::size_t parts = cuts.size() - 1, orders = spectra.orders();
  reserve();
  overlap_.reserve(parts * overlap * orders);
  const auto held_back = [&](std::size_t part, int j) {
    return &overlap_[(part * overlap + j) * orders];
  };
  run_tasks(parts, [&](std::size_t part, int worker) {
    const Rows rows(*this, worker);
    rows.clear();
    int r = cuts[part] * Grid::band_rows;
    for (int band = cuts[part]; band < cuts[part + 1]; ++band) {
      visit(nodes.band(band), rows.of_band(band).data());
      for (int j = 0; j < Grid::band_rows; ++j, ++r) spectra.write_row(r, rows.retire(r));
    }
    // The remaining rows belong to the next run of bands, if there is one.
    for (int j = 0; j < overlap; ++j, ++r) {
      if (part + 1 == parts) {
        spectra.write_row(r, rows.retire(r));
      } else {
        std::copy_n(rows.retire(r), orders, held_back(part, j));
      }
    }
  });
  for (std::size_t part = 0; part + 1 < parts; ++part) {
    for (int j = 0; j < overlap; ++j) {
      spectra.add_to_row(cuts[part + 1] * Grid::band_rows + j, held_back(part, j));
    }
  }
}

void BandSweep::distribute(const RowSpectra& spectra, const SortedNodes& nodes,
                           const Visit& visit) {
  const auto& cuts = nodes.cuts();
  const std::size_t parts = cuts.size() - 1;
  reserve();
  run_tasks(parts, [&](std::size_t part, int worker) {
    const Rows rows(*this, worker);
    int r = 0;
    for (int band = cuts[part]; band < cuts[part + 1]; ++band) {
      if (nodes.band(band).empty()) continue;
      const int first = band * Grid::band_rows;
      for (r = std::max(r, first); r < first + reach; ++r) rows.admit(r, spectra);
      visit(nodes.band(band), rows.of_band(band).data());
    }
  });
}

}  // namespace tdesign
