# The libraries that tdesign's static libraries link. The installed package config reads this too.
include(${CMAKE_CURRENT_LIST_DIR}/find.cmake)
set(tdesign_missing "")

if(NOT TDESIGN_SYSTEM STREQUAL none)
  find_package(OpenMP QUIET COMPONENTS CXX)
  if(NOT TARGET OpenMP::OpenMP_CXX)
    list(APPEND tdesign_missing "OpenMP 5.0 or later (omp.h)")
  endif()
endif()
tdesign_find(fmt VERSION 9 PACKAGE fmt TARGET fmt::fmt MODULE fmt HEADER fmt/format.h LIBRARY fmt)
tdesign_find(highway VERSION 1.0.3 PACKAGE hwy TARGET hwy::hwy MODULE libhwy HEADER hwy/highway.h LIBRARY hwy)

# Some systems ship package configs for these that name files of other packages, and loading one is
# then fatal. CMake's module for HDF5 needs a C compiler, which a user's project may not enable.
if(TDESIGN_FFT STREQUAL fftw)
  tdesign_find(fftw VERSION 3.3.6 MODULE fftw3 HEADER fftw3.h LIBRARY fftw3)
  tdesign_find(fftw_float VERSION 3.3.6 MODULE fftw3f HEADER fftw3.h LIBRARY fftw3f)
  # These hold the locks for FFTW's planners.
  tdesign_find(fftw_threads VERSION 3.3.6 MODULE fftw3 HEADER fftw3.h LIBRARY fftw3_threads fftw3_omp)
  tdesign_find(fftw_float_threads VERSION 3.3.6 MODULE fftw3f HEADER fftw3.h LIBRARY fftw3f_threads fftw3f_omp)
endif()
tdesign_find(qhull VERSION 8 MODULE qhull_r HEADER libqhull_r/libqhull_r.h LIBRARY qhull_r)
if(TDESIGN_DOUBLE_DOUBLE)
  tdesign_find(qd VERSION 2.3 HEADER qd/dd_real.h LIBRARY qd)
endif()
if(TDESIGN_CORE_ONLY)
  return()
endif()

tdesign_find(zlib VERSION 1.2 PACKAGE ZLIB TARGET ZLIB::ZLIB HEADER zlib.h LIBRARY z)
tdesign_find(hdf5 VERSION 1.10.5 MODULE hdf5 HEADER hdf5.h LIBRARY hdf5 FOLDERS hdf5/serial)
tdesign_find(matio VERSION 1.5.21 MODULE matio HEADER matio.h LIBRARY matio)
tdesign_find(libzip VERSION 1.7 MODULE libzip HEADER zip.h LIBRARY zip)

tdesign_find(gmp VERSION 6 MODULE gmp HEADER gmp.h LIBRARY gmp)
tdesign_find(mpfr VERSION 4 MODULE mpfr HEADER mpfr.h LIBRARY mpfr)
tdesign_find(flint VERSION 2.9 MODULE flint HEADER flint/flint.h LIBRARY flint)
# Arb is part of FLINT 3, and a library of its own beside FLINT 2.
if(EXISTS ${TDESIGN_flint_INCLUDE_DIR}/flint/arb.h)
  set(TDESIGN_arb_INCLUDE_DIR ${TDESIGN_flint_INCLUDE_DIR})
  tdesign_find(arb VERSION 2.23 HEADER flint/arb.h)
else()
  tdesign_find(arb VERSION 2.23 HEADER arb.h LIBRARY flint-arb arb FOLDERS arb)
endif()
