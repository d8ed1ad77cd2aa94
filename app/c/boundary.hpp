// What lies behind the C interface's handles, and the guard that keeps exceptions in.
#pragma once

#include <tdesign/tdesign.h>

#include "tdesign/designs/expansion.hpp"
#include "tdesign/designs/generate.hpp"
#include "tdesign/designs/read.hpp"
#include "tdesign/designs/weights.hpp"
#include "tdesign/designs/write.hpp"

struct tdesign_options {
  tdesign::GenerateOptions values;
  tdesign::ReadOptions reading;
  tdesign::WriteOptions writing;
  tdesign::HarmonicOptions harmonics;
  tdesign::WeightsOptions weighting;
  bool keep_best = false;
  tdesign_progress_function progress = nullptr;
  void* progress_data = nullptr;
};

struct tdesign_set {
  /// `extra` fields follow the report's own.
  explicit tdesign_set(tdesign::Design found, const tdesign::Fields& extra = {});

  tdesign::Design design;
  std::vector<double> weights;
  tdesign::Fields fields;
  std::string text, json;
};

namespace tdesign::c {

/// Keeps the message for tdesign_last_error(), and returns the status.
int failed(int status, const char* message) noexcept;

/// The same for the exception that is being handled.
int failed_by_exception() noexcept;

/// Throws InputError for a null pointer.
void require(const void* pointer, const char* name);

/// Throws InputError for an impossible count, before it reads anything.
Points copied_points(const double* xyz, std::size_t count);

/// The defaults for a null pointer.
const tdesign_options& options_or_defaults(const tdesign_options* options);

/// Those for the harmonics, with the threads and these weights, which may be null.
HarmonicOptions harmonic_options_of(const tdesign_options* options, const double* weights,
                                    std::size_t count);

/// The points with these weights, which may be null, and with the warnings that a file's would get.
PointSet copied_set(const double* xyz, const double* weights, std::size_t count,
                    const tdesign_options* options);

PointSet read_contents(const void* bytes, std::size_t size, const char* name,
                       const tdesign_options* options);

}  // namespace tdesign::c
