// Prints the instruction sets that the kernels can use, widest first.
#include <cstdio>

#include "simd.hpp"

int main() {
  for (const tdesign::SimdTarget& target : tdesign::simd_targets()) std::puts(target.name.c_str());
}
