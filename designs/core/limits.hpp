// The sizes that tdesign accepts, and the checks that refuse the rest before any work.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

#include "tdesign/harmonics/evaluator.hpp"
#include "tdesign/lib/machine/memory.hpp"

namespace tdesign {

inline constexpr int max_degree = 10'000;
inline constexpr std::int64_t max_points = 200'000'000;
inline constexpr std::size_t max_line_bytes = std::size_t{256} << 20;

/// The Delsarte-Goethals-Seidel bound: no t-design, and no rule with positive weights, has fewer
/// points.
std::int64_t least_points(int degree);

/// The highest degree whose bound allows this many points.
int highest_degree(std::size_t points);

/// "7-design" or "weighted rule of degree 7", for messages.
std::string kind_of_set(int degree, bool weighted);

/// Each of these throws InputError if the value is outside the range that tdesign accepts.
void check_degree(std::int64_t degree);
void check_order(int order, int most = max_degree);  ///< The highest degree L of some harmonics.
void check_point_count(int degree, std::int64_t points, bool weighted = false);
void check_tolerance(double tolerance);
void check_threads(int threads);
void check_unit_vectors(std::span<const Vec3> points);

bool are_unit_vectors(std::span<const Vec3> points);

/// Throws MemoryError, with the estimate, if `bytes` exceed memory_limit(sharers).
void require_memory(double bytes, const std::string& job, int sharers = 1);

/// Estimated bytes that an evaluator holds, for these points under an axis of this `fold`.
double evaluator_memory(EvaluatorKind kind, int degree, std::size_t points, int fold = 1);

}  // namespace tdesign
