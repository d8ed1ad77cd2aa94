// libFuzzer target for the reader of JSON; tests/fuzz/run builds and runs it.
#include "outcome.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try_bytes(input_of(data, size, "{\""));
  return 0;
}
