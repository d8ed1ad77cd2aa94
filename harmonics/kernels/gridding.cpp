#include "tdesign/harmonics/kernels/gridding.hpp"

#include <algorithm>
#include <type_traits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tdesign/harmonics/kernels/gridding.cpp"
#include <hwy/foreach_target.h>

#include "tdesign/harmonics/kernels/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tdesign::HWY_NAMESPACE {

// Taps are computed for a batch of nodes before any is used, so that their stores have retired by
// the time that they are read back at other alignments.
constexpr std::size_t batch = 16;

/// The taps of the window and of its slope, for a batch of nodes.
template <class Real, int Width>
class Footprints {
 public:
  using L = Lanes<Real, 8>;
  using V = typename L::Vec;
  using Nodes = std::span<const Node<Real>>;

  explicit Footprints(const Window& window) : window_(window) {}

  /// Calls `work` on each batch of the nodes, with its taps ready.
  template <bool Slopes, class Work>
  HWY_INLINE void for_each_batch(Nodes all, const Work& work) {
    for (std::size_t begin = 0; begin < all.size(); begin += batch) {
      nodes_ = all.subspan(begin, std::min(batch, all.size() - begin));
      fill<false>(down_, &Node<Real>::row_offset);
      fill<false>(across_, &Node<Real>::column_offset);
      if constexpr (Slopes) {
        fill<true>(down_slope_, &Node<Real>::row_offset);
        fill<true>(across_slope_, &Node<Real>::column_offset);
      }
      work(nodes_);
    }
  }

  HWY_INLINE Real value(std::size_t i, Real* const* rows) const {
    V level[vectors];
    Real* const* row = rows + first_row(i);
    const std::size_t column = first_column(i);
    for (V& sum : level) sum = L::splat(0);
    for (int j = 0; j < Width; ++j) {
      const V height = L::splat(down_[slot(i) + first + j]);
      for (std::size_t v = 0; v < vectors; ++v)
        level[v] = hn::MulAdd(height, L::load(row[j] + column + v * L::count), level[v]);
    }
    return sum_columns(i, level, across_);
  }

  HWY_INLINE void slopes(std::size_t i, Real* const* rows, Real& per_row, Real& per_column) const {
    V level[vectors], rise[vectors];
    Real* const* row = rows + first_row(i);
    const std::size_t column = first_column(i);
    for (std::size_t v = 0; v < vectors; ++v) level[v] = rise[v] = L::splat(0);
    // Most of these loads are not aligned, so each serves both sums.
    for (int j = 0; j < Width; ++j) {
      const V height = L::splat(down_[slot(i) + first + j]);
      const V slope = L::splat(down_slope_[slot(i) + first + j]);
      for (std::size_t v = 0; v < vectors; ++v) {
        const V cells = L::load(row[j] + column + v * L::count);
        level[v] = hn::MulAdd(height, cells, level[v]);
        rise[v] = hn::MulAdd(slope, cells, rise[v]);
      }
    }
    per_row = sum_columns(i, rise, across_);
    per_column = sum_columns(i, level, across_slope_);
  }

  /// The transposes of value() and of slopes(), or the sum of both.
  template <bool Value, bool Slopes>
  HWY_INLINE void add(std::size_t i, Real* const* rows, Real amount, Real per_row = 0,
                      Real per_column = 0) const {
    // Shifting the taps costs one more vector a row, and spares stores that straddle cache lines.
    const std::size_t column = first_column(i), shift = column % L::count;
    V level[vectors + 1], rise[vectors + 1];
    for (std::size_t v = 0; v <= vectors; ++v) {
      const std::size_t at = slot(i) - shift + v * L::count;
      level[v] = Slopes ? hn::Mul(L::splat(per_column), L::load(across_slope_ + at))
                        : hn::Mul(L::splat(amount), L::load(across_ + at));
      if constexpr (Value && Slopes)
        level[v] = hn::MulAdd(L::splat(amount), L::load(across_ + at), level[v]);
      rise[v] = hn::Mul(L::splat(per_row), L::load(across_ + at));
    }
    Real* const* row = rows + first_row(i);
    for (int j = 0; j < Width; ++j) {
      const V height = L::splat(down_[slot(i) + first + j]);
      const V slope = L::splat(down_slope_[slot(i) + first + j]);
      Real* at = row[j] + column - shift;
      for (std::size_t v = 0; v <= vectors; ++v, at += L::count) {
        const V sum = hn::MulAdd(height, level[v], L::load(at));
        L::store(Slopes ? hn::MulAdd(slope, rise[v], sum) : sum, at);
      }
    }
  }

 private:
  static constexpr std::size_t padded = Window::padded(Width), vectors = padded / L::count;
  static constexpr std::size_t first = (padded - Width) / 2;

  /// Each node's taps have a vector of zeros on either side.
  static constexpr std::size_t slot(std::size_t i) { return 8 + i * (padded + 8); }
  using Taps = Real[8 + batch * (padded + 8)];

  /// Mirror-image taps share their even and odd parts; slopes change sign in the mirror.
  template <bool Slopes>
  HWY_INLINE void fill(Taps& taps, Real Node<Real>::*offset) const {
    constexpr int terms = Window::terms(Width);
    const Real* table = window_.table<Real>(Slopes);
    const Nodes nodes = nodes_;
    for (std::size_t v = 0; v < (vectors + 1) / 2; ++v) {
      V c[terms];
      for (int k = 0; k < terms; ++k) c[k] = L::load(table + k * padded + v * L::count);
      for (std::size_t i = 0; i < nodes.size(); ++i) {
        const V x = L::splat(nodes[i].*offset), square = hn::Mul(x, x);
        V even = c[terms - 2], odd = c[terms - 1];
        for (int k = terms - 4; k >= 0; k -= 2) {
          even = hn::MulAdd(even, square, c[k]);
          odd = hn::MulAdd(odd, square, c[k + 1]);
        }
        L::store(hn::MulAdd(odd, x, even), taps + slot(i) + v * L::count);
        if constexpr (vectors > 1) {
          const V mirror = Slopes ? hn::MulSub(odd, x, even) : hn::NegMulAdd(odd, x, even);
          L::store(hn::Reverse(typename L::Tag(), mirror),
                   taps + slot(i) + (vectors - 1 - v) * L::count);
        }
      }
    }
  }

  static HWY_INLINE Real sum_columns(std::size_t i, const V (&sums)[vectors], const Taps& taps) {
    V sum = hn::Mul(sums[0], L::load(taps + slot(i)));
    for (std::size_t v = 1; v < vectors; ++v)
      sum = hn::MulAdd(sums[v], L::load(taps + slot(i) + v * L::count), sum);
    return L::total(sum);
  }

  HWY_INLINE std::size_t first_row(std::size_t i) const {
    return nodes_[i].cell % Grid::band_rows + Grid::row_margin + 1 - Width / 2;
  }
  HWY_INLINE std::size_t first_column(std::size_t i) const {
    return nodes_[i].cell / Grid::band_rows + Grid::column_margin + 1 - padded / 2;
  }

  const Window& window_;
  Nodes nodes_;
  alignas(64) Taps down_ = {}, across_ = {}, down_slope_ = {}, across_slope_ = {};
};

/// Calls `work(footprints, nodes)` on each batch of the band, with the width as a constant.
template <bool Slopes, int Width = Window::min_width, class Real, class Work>
void for_each_batch(const Window& window, const Band<Real>& band, const Work& work) {
  if (window.width() == Width) {
    Footprints<Real, Width> footprints(window);
    footprints.template for_each_batch<Slopes>(
        band.nodes, [&](auto nodes) HWY_ATTR { work(footprints, nodes); });
  } else if constexpr (Width < Window::max_width<Real>) {
    for_each_batch<Slopes, Width + 2>(window, band, work);
  }
}

template <class Real>
void spread(const Window& window, const Band<Real>& band, const double* weights) {
  for_each_batch<false>(window, band, [&](const auto& footprints, auto nodes) HWY_ATTR {
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const double weight = weights != nullptr ? weights[nodes[i].index] : 1;
      footprints.template add<true, false>(i, band.out, static_cast<Real>(weight));
    }
  });
}

template <class Real>
void interpolate_values(const Window& window, const Band<Real>& band, double* values) {
  for_each_batch<false>(window, band, [&](const auto& footprints, auto nodes) HWY_ATTR {
    for (std::size_t i = 0; i < nodes.size(); ++i)
      values[nodes[i].index] = footprints.value(i, band.in);
  });
}

template <class Real>
void interpolate_slopes(const Window& window, const Band<Real>& band, std::span<Vec3> slopes) {
  for_each_batch<true>(window, band, [&](const auto& footprints, auto nodes) HWY_ATTR {
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (nodes[i].index >= slopes.size()) continue;
      Real per_row = 0, per_column = 0;
      footprints.slopes(i, band.in, per_row, per_column);
      slopes[nodes[i].index].x = per_row;
      slopes[nodes[i].index].y = per_column;
    }
  });
}

void spread_slopes(const Window& window, const Band<float>& band, const Vec3* amounts) {
  Footprints<float, jacobian_width> footprints(window);
  footprints.for_each_batch<true>(band.nodes, [&](auto nodes) HWY_ATTR {
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const auto [per_row, per_column, amount] = amounts[nodes[i].index];
      footprints.add<true, true>(i, band.out, static_cast<float>(amount),
                                 static_cast<float>(per_row), static_cast<float>(per_column));
    }
  });
}

template <bool Gains>
void respread_with(const Window& window, const Band<float>& band, const Respreading& how) {
  Footprints<float, jacobian_width> footprints(window);
  footprints.for_each_batch<true>(band.nodes, [&](auto nodes) HWY_ATTR {
    float per_row[batch], per_column[batch], amount[batch] = {};
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const float* edge = how.sines + nodes[i].cell % Grid::band_rows;
      const float sine =
          std::max(edge[0] + (edge[1] - edge[0]) * (nodes[i].row_offset + 1) / 2, how.least_sine);
      footprints.slopes(i, band.in, per_row[i], per_column[i]);
      per_column[i] /= sine * sine;
      if constexpr (Gains) {
        const Gain gain = how.gains[nodes[i].index];
        per_row[i] *= gain.of_slopes;
        per_column[i] *= gain.of_slopes;
        amount[i] = how.value_unit * gain.of_value * footprints.value(i, band.in);
      }
    }
    for (std::size_t i = 0; i < nodes.size(); ++i)
      footprints.add<Gains, true>(i, band.out, amount[i], per_row[i], per_column[i]);
  });
}

void respread(const Window& window, const Band<float>& band, const Respreading& how) {
  (how.gains != nullptr ? respread_with<true> : respread_with<false>)(window, band, how);
}

std::pair<Gridding<double>, Gridding<float>> list_gridding() {
  return {{spread, interpolate_values, interpolate_slopes, nullptr, nullptr},
          {spread, interpolate_values, interpolate_slopes, spread_slopes, respread}};
}

}  // namespace tdesign::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tdesign {

HWY_EXPORT(list_gridding);

std::pair<Gridding<double>, Gridding<float>> gridding_kernels() {
  return HWY_DYNAMIC_DISPATCH(list_gridding)();
}

}  // namespace tdesign
#endif
