# Everything that a build needs. It stops with one message that names all that is missing.
include(CheckTypeSize)
check_type_size("long double" TDESIGN_LONG_DOUBLE_BYTES LANGUAGE CXX BUILTIN_TYPES_ONLY)
string(COMPARE EQUAL "${TDESIGN_LONG_DOUBLE_BYTES}" 8 narrow_long_double)
option(TDESIGN_DOUBLE_DOUBLE "Use QD's double-double in place of long double" ${narrow_long_double})

include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)
tdesign_find(eigen VERSION 3.4 PACKAGE Eigen3 TARGET Eigen3::Eigen HEADER Eigen/Core FOLDERS eigen3)
tdesign_find(nlohmann_json VERSION 3.10 PACKAGE nlohmann_json TARGET nlohmann_json::nlohmann_json
             HEADER nlohmann/json.hpp)
tdesign_find(fast_float VERSION 3.4 PACKAGE FastFloat TARGET FastFloat::fast_float
             HEADER fast_float/fast_float.h)
tdesign_find(nanoflann VERSION 1.4 HEADER nanoflann.hpp)
if(TDESIGN_PROGRAM)
  tdesign_find(cli11 VERSION 2.1 PACKAGE CLI11 TARGET CLI11::CLI11 HEADER CLI/CLI.hpp)
endif()
if(tdesign_missing)
  tdesign_name_missing(text)
  message(FATAL_ERROR "${text}")
endif()
if(TDESIGN_FFT STREQUAL ducc)
  include(${CMAKE_CURRENT_LIST_DIR}/ducc.cmake)
endif()

# OpenBLAS is loaded at run time, if it is there; see lib/dense/openblas.hpp. Its OpenMP build comes
# first, which Fedora calls openblaso and Debian keeps in a folder of that name.
find_library(TDESIGN_OPENBLAS_LIBRARY NAMES openblaso openblas PATH_SUFFIXES openblas-openmp
             PATHS /opt/homebrew/opt/openblas/lib /usr/local/opt/openblas/lib)
if(NOT TDESIGN_OPENBLAS_LIBRARY)
  message(STATUS "OpenBLAS was not found. Large matrices are several times slower without it.")
endif()
