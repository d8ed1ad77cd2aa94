tdesign_library(harmonics SOURCES *.cpp fast/*.cpp fast/fft/${TDESIGN_FFT}.cpp kernels/*.cpp
                UNITS harmonics)
target_link_libraries(tdesign_harmonics PRIVATE tdesign::optimize)
tdesign_link(tdesign_harmonics highway)
if(TDESIGN_FFT STREQUAL ducc)
  tdesign_include(tdesign_harmonics ducc)
  set_source_files_properties(fast/fft/ducc.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
else()
  tdesign_link(tdesign_harmonics fftw_threads fftw_float_threads fftw fftw_float)
endif()
# The kernels keep vectors in arrays, which rules out scalable vectors; SSSE3 adds nothing to SSE4.
set(TDESIGN_SKIPPED_SIMD 0 CACHE STRING "Further Highway targets to leave out, joined by |")
target_compile_definitions(tdesign_harmonics PRIVATE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV|${TDESIGN_SKIPPED_SIMD})")
