add_library(bench_problems STATIC problems/banded.cpp problems/coupled.cpp problems/problems.cpp
            problems/separable.cpp)
target_link_libraries(bench_problems PUBLIC tdesign::optimize)
tdesign_unity(bench_problems)

if(TDESIGN_SYSTEM STREQUAL none)
  return()
endif()

set(readers tdesign::formats $<TARGET_NAME_IF_EXISTS:tdesign::files>)
foreach(name pairwise transform)
  add_executable(bench_${name} ${name}.cpp)
  target_link_libraries(bench_${name} PRIVATE ${readers} tdesign_dependency::fmt OpenMP::OpenMP_CXX)
endforeach()

add_executable(bench_paper paper/designs.cpp paper/functions.cpp paper/main.cpp paper/output.cpp)
target_link_libraries(bench_paper PRIVATE bench_problems ${readers} tdesign_dependency::fmt OpenMP::OpenMP_CXX)
tdesign_unity(bench_paper)
