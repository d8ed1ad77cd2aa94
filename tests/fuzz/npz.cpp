// libFuzzer target for the .npz reader; tests/fuzz/run builds and runs it.
#include "outcome.hpp"
#include "tdesign/designs/io/containers/zip.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try_bytes(input_of(data, size, "PK\x03\x04"));
  // Mutations seldom pass an archive's checksums, so the input also becomes the members of a sound
  // one.
  const std::string bytes = input_of(data, size);
  const std::size_t second = std::min(bytes.find("\x93NUMPY", 1), size);
  try_bytes(tdesign::zip_archive(
      {{"points.npy", bytes.substr(0, second)}, {"weights.npy", bytes.substr(second)}}));
  return 0;
}
