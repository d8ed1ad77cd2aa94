// The options for reading and writing points, as rows like those of generate_options().
#pragma once

#include "tdesign/designs/core/option.hpp"
#include "tdesign/designs/expansion.hpp"
#include "tdesign/designs/read.hpp"
#include "tdesign/designs/weights.hpp"
#include "tdesign/designs/write.hpp"

namespace tdesign {

std::span<const Option<ReadOptions>> reading_options();
std::span<const Option<WriteOptions>> writing_options();
std::span<const Option<HarmonicOptions>> harmonic_options();
std::span<const Option<WeightsOptions>> weights_options();

}  // namespace tdesign
