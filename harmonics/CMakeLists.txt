tdesign_library(harmonics SOURCES *.cpp fast/*.cpp kernels/*.cpp UNITS harmonics)
target_link_libraries(tdesign_harmonics PRIVATE tdesign::optimize)
tdesign_link(tdesign_harmonics highway)
tdesign_for_each_level(tdesign_harmonics fast/levels/ducc_fft.cpp ducc LEVELS 3)
set_source_files_properties(fast/levels/ducc_fft.cpp PROPERTIES
  COMPILE_OPTIONS "-fopenmp-simd;$<$<CONFIG:Release>:-O3>")
# The kernels keep vectors in arrays, which rules out scalable vectors; SSSE3 adds nothing to SSE4.
set(TDESIGN_SKIPPED_SIMD 0 CACHE STRING "Further Highway targets to leave out, joined by |")
target_compile_definitions(tdesign_harmonics PRIVATE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV|${TDESIGN_SKIPPED_SIMD})")
