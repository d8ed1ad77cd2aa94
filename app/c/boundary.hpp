// What lies behind the C interface's handles, and the guard that keeps exceptions in.
#pragma once

#include <tdesign/tdesign.h>

#include "tdesign/designs/generate.hpp"

struct tdesign_options {
  tdesign::GenerateOptions values;
  bool keep_best = false;
  tdesign_progress_function progress = nullptr;
  void* progress_data = nullptr;
};

struct tdesign_set {
  explicit tdesign_set(tdesign::Design found);

  tdesign::Design design;
  std::vector<double> weights;
  tdesign::Fields fields;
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

}  // namespace tdesign::c
