tdesign_library(optimize lib/dense lib)
tdesign_use_eigen(tdesign_optimize)

# OpenBLAS is loaded at run time; see dense/openblas.hpp.
pkg_check_modules(tdesign_openblas REQUIRED openblas)
get_filename_component(openblas_folder "${tdesign_openblas_LIBDIR}" ABSOLUTE)
target_compile_definitions(tdesign_optimize PRIVATE TDESIGN_OPENBLAS_FOLDER="${openblas_folder}"
  TDESIGN_OPENBLAS_NAME="$<IF:$<PLATFORM_ID:Darwin>,libopenblas.0.dylib,libopenblas.so.0>")
target_link_libraries(tdesign_optimize PRIVATE ${CMAKE_DL_LIBS})
