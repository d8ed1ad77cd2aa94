#include "tdesign/designs/core/limits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>

#include "tdesign/designs/errors.hpp"
#include "tdesign/harmonics/grid.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

bool is_unit_vector(Vec3 p) { return std::abs(dot(p, p) - 1) <= 1e-14; }

}  // namespace
namespace {

std::string readable_bytes(double bytes) {
  return bytes >= 1e9 ? fmt::format("{:.1f} GB", bytes / 1e9)
                      : fmt::format("{:.0f} MB", bytes / 1e6);
}

}  // namespace

std::int64_t least_points(int degree) {
  const std::int64_t t = degree;
  return t % 2 == 0 ? (t + 2) * (t + 2) / 4 : (t + 1) * (t + 3) / 4;
}

int highest_degree(std::size_t points) {
  int degree = 0;
  while (degree < max_degree && least_points(degree + 1) <= static_cast<std::int64_t>(points)) {
    ++degree;
  }
  return degree;
}

std::string kind_of_set(int degree, bool weighted) {
  return weighted ? fmt::format("weighted rule of degree {}", degree)
                  : fmt::format("{}-design", degree);
}

void check_degree(std::int64_t degree) {
  if (degree < 1 || degree > max_degree) {
    throw InputError(fmt::format("the degree t must be from 1 to {}, not {}", max_degree, degree));
  }
}

void check_order(int order, int most) {
  if (order < 0 || order > most)
    throw InputError(fmt::format("the order L must be from 0 to {}, not {}", most, order));
}

void check_point_count(int degree, std::int64_t points, bool weighted) {
  if (points < 1 || points > max_points) {
    throw InputError(
        fmt::format("the number of points N must be from 1 to {}, not {}", max_points, points));
  }
  if (points < least_points(degree)) {
    throw InputError(
        fmt::format("no {} has {} points: the Delsarte-Goethals-Seidel lower bound is N = {}",
                    kind_of_set(degree, weighted), points, least_points(degree)));
  }
}

void check_tolerance(double tolerance) {
  if (!(tolerance > 0 && tolerance < 1)) {
    throw InputError(fmt::format("the tolerance must be above 0 and below 1, not {}", tolerance));
  }
}

void check_threads(int threads) {
  if (threads < 0 || threads > 1024)
    throw InputError(fmt::format("the number of threads must be from 1 to 1024, not {}", threads));
}

bool are_unit_vectors(std::span<const Vec3> points) {
  std::atomic<bool> all = true;
  parallel_ranges(points.size(), 16384, true, [&](std::size_t begin, std::size_t end) {
    if (!std::ranges::all_of(points.subspan(begin, end - begin), is_unit_vector)) all = false;
  });
  return all;
}

void check_unit_vectors(std::span<const Vec3> points) {
  if (points.empty()) throw InputError("there are no points");
  if (are_unit_vectors(points)) return;
  const auto bad = std::ranges::find_if(points, [](Vec3 p) { return !is_unit_vector(p); });
  throw InputError(fmt::format("point {} has length {}; normalise it to a unit vector",
                               bad - points.begin() + 1, norm(*bad)));
}

void require_memory(double bytes, const std::string& job, int sharers) {
  if (const double limit = memory_limit(sharers); bytes > limit) {
    throw MemoryError(fmt::format(
        "{} needs about {} of memory, and {} may use {}", job, readable_bytes(bytes),
        sharers > 1 ? fmt::format("each of the {} ranks on this node", sharers) : "this process",
        readable_bytes(limit)));
  }
}

double evaluator_memory(EvaluatorKind kind, int degree, std::size_t points, int fold) {
  const double n = static_cast<double>(points), t2 = (degree + 1.0) * (degree + 1.0);
  const double threads = thread_count();
  if (kind == EvaluatorKind::pairwise) return 48 * n + std::max(24 * n * threads, 64e6);
  if (kind == EvaluatorKind::direct) return t2 * (20 + 8 * std::max(threads, 2.0));
  return 52 * n + (16 + 54.0 / Grid::periods_of(fold)) * t2;
}

}  // namespace tdesign
