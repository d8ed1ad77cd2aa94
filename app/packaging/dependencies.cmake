# The libraries that tdesign's static libraries link. The installed package config reads this too.
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
pkg_check_modules(tdesign_highway REQUIRED IMPORTED_TARGET libhwy)
pkg_check_modules(tdesign_transforms REQUIRED IMPORTED_TARGET fftw3 fftw3f)
pkg_check_modules(tdesign_qhull REQUIRED IMPORTED_TARGET qhull_r)
pkg_check_modules(tdesign_files REQUIRED IMPORTED_TARGET hdf5 matio libzip zlib)
