#pragma once

#include "seed.hpp"
#include "tdesign/designs/generate.hpp"

namespace tdesign {

/// What tests call for generate(), so that the sweep reaches its seed.
inline Design seeded(GenerateOptions options) {
  options.seed = test_seed(options.seed);
  return generate(options);
}

}  // namespace tdesign
