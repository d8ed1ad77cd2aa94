set(machine_posix machine/posix/*.cpp)
set(machine_windows machine/windows/*.cpp machine/stdio/*.cpp)
set(machine_none machine/none/*.cpp machine/stdio/*.cpp)
tdesign_library(optimize SOURCES minimise/*.cpp dense/*.cpp machine/*.cpp ${machine_${TDESIGN_SYSTEM}}
                UNITS lib/machine/windows lib)
tdesign_use_eigen(tdesign_optimize)
tdesign_for_each_level(tdesign_optimize dense/levels/eigen_kernels.cpp eigen LEVELS 3 4)
# With fused operations, a result could depend on how its array happens to be aligned.
set_source_files_properties(dense/levels/eigen_kernels.cpp PROPERTIES COMPILE_OPTIONS -ffp-contract=off)
if(WIN32)
  target_compile_definitions(tdesign_optimize PRIVATE NOMINMAX WIN32_LEAN_AND_MEAN)
endif()
