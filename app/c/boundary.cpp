#include "boundary.hpp"

#include <fmt/format.h>

#include <cstdio>
#include <cstring>

#include "tdesign/designs/core/limits.hpp"

namespace tdesign::c {
namespace {

/// Of fixed size, since the failure may be one of memory.
thread_local char last_error[1024] = "";

}  // namespace

int failed(int status, const char* message) noexcept {
  std::snprintf(last_error, sizeof last_error, "%s", message);
  return status;
}

int failed_by_exception() noexcept {
  try {
    throw;
  } catch (const InputError& error) {
    return failed(TDESIGN_BAD_INPUT, error.what());
  } catch (const std::invalid_argument& error) {
    return failed(TDESIGN_BAD_INPUT, error.what());
  } catch (const MemoryError& error) {
    return failed(TDESIGN_NO_MEMORY, error.what());
  } catch (const std::bad_alloc&) {
    return failed(TDESIGN_NO_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    return failed(TDESIGN_INTERNAL_ERROR, error.what());
  } catch (...) {
    return failed(TDESIGN_INTERNAL_ERROR, "an unknown exception was thrown");
  }
}

void require(const void* pointer, const char* name) {
  if (pointer == nullptr) throw InputError(fmt::format("{} is a null pointer", name));
}

Points copied_points(const double* xyz, std::size_t count) {
  if (count < 1 || count > max_points)
    throw InputError(fmt::format("count must be from 1 to {}, not {}", max_points, count));
  require(xyz, "xyz");
  require_memory(32.0 * static_cast<double>(count), "copying the points");
  Points points(count);
  std::memcpy(static_cast<void*>(points.data()), xyz, count * sizeof(Vec3));
  check_unit_vectors(points);
  return points;
}

const tdesign_options& options_or_defaults(const tdesign_options* options) {
  static const tdesign_options defaults;
  return options != nullptr ? *options : defaults;
}

HarmonicOptions harmonic_options_of(const tdesign_options* options, const double* weights,
                                    std::size_t count) {
  HarmonicOptions chosen = options_or_defaults(options).harmonics;
  chosen.threads = options_or_defaults(options).values.threads;
  if (weights != nullptr && !options_or_defaults(options).reading.equal_weights)
    chosen.weights = {weights, count};
  return chosen;
}

PointSet copied_set(const double* xyz, const double* weights, std::size_t count,
                    const tdesign_options* options) {
  PointSet set{.points = copied_points(xyz, count)};
  if (weights != nullptr && !options_or_defaults(options).reading.equal_weights)
    set_weights(set, {weights, weights + count});
  return set;
}

PointSet read_contents(const void* bytes, std::size_t size, const char* name,
                       const tdesign_options* options) {
  require(name, "name");
  if (size > 0) require(bytes, "bytes");
  require_memory(2.0 * static_cast<double>(size), fmt::format("reading {}", name));
  ReadOptions reading = options_or_defaults(options).reading;
  reading.weighted = options_or_defaults(options).values.weighted;
  return read_from_memory(size > 0 ? std::string(static_cast<const char*>(bytes), size) : "", name,
                          reading);
}

}  // namespace tdesign::c

const char* tdesign_last_error() { return tdesign::c::last_error; }
const char* tdesign_version() { return TDESIGN_VERSION; }
