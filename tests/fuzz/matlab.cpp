// libFuzzer target for the MATLAB reader; tests/fuzz/run builds and runs it.
#include <fstream>

#include "outcome.hpp"
#include "tdesign/designs/io/containers/mat_file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const tdesign::ScratchFile file;
  std::string header = "MATLAB 5.0 MAT-file";
  header.resize(124, ' ');
  std::ofstream(file.path(), std::ios::binary)
      << input_of(data, size, header + std::string("\0\1IM", 4));
  expect_points_or_refusal([&] { return tdesign::read(file.path(), options_for(size)); });
  return 0;
}
