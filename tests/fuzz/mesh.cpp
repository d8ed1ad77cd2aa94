// libFuzzer target for the OBJ, OFF and PLY readers; tests/fuzz/run builds and runs it.
#include "outcome.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  for (const char* start : {"o a\n", "OFF\n", "ply\n"}) try_bytes(input_of(data, size, start));
  return 0;
}
