// The options for reading and writing points, as rows like those of generate_options().
#pragma once

#include "tdesign/designs/base/option.hpp"
#include "tdesign/designs/expansion.hpp"
#include "tdesign/designs/io/point_set.hpp"
#include "tdesign/designs/io/write_options.hpp"
#include "tdesign/designs/weights.hpp"

namespace tdesign {

std::span<const Option<ReadOptions>> reading_options();
std::span<const Option<WriteOptions>> writing_options();
std::span<const Option<HarmonicOptions>> harmonic_options();
std::span<const Option<WeightsOptions>> weights_options();

}  // namespace tdesign
