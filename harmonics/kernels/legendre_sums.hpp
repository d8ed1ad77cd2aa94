// Sums of spherical harmonics over a chunk of points, by the recurrence in l.
#pragma once

#include <span>

#include "tdesign/harmonics/recurrence.hpp"
#include "tdesign/harmonics/vec3.hpp"

namespace tdesign {

/// The most points that one call takes.
inline constexpr std::size_t legendre_chunk = 384;

/// Adds the sum of weight p_l {cos, sin}(m phi) to each pair of `sums` whose order is a multiple of
/// `order_step`. Empty weights mean ones. `scratch` holds 16 (degree + 1) doubles.
void add_legendre_sums(const Recurrence& recurrence, int order_step, std::span<const Vec3> points,
                       std::span<const double> weights, double* scratch, double* sums);

/// The sum over l and m of p_l (c cos(m phi) + s sin(m phi)), for pairs (c, s) in `terms`, over the
/// multiples m of `order_step`.
void legendre_values(const Recurrence& recurrence, int order_step, const double* terms,
                     std::span<const Vec3> points, std::span<double> values);

/// The tangential gradient. With w = x + iy, `terms` holds for each l and m >= 1 two complex
/// numbers g and h, such that d/dx + i d/dy = sum of g conj(q) and d/dz = Re sum of h conj(q),
/// where q = w^(m-1) p_l / sin^m theta. Only orders 0 and 1 modulo `order_step` are read.
void legendre_gradients(const Recurrence& recurrence, int order_step, const double* terms,
                        std::span<const Vec3> points, std::span<Vec3> gradients);

}  // namespace tdesign
