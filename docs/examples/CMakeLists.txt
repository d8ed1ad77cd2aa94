cmake_minimum_required(VERSION 3.22)
project(tdesign_examples CXX)

if(NOT TARGET tdesign::designs)
  find_package(tdesign REQUIRED)
endif()

add_executable(example_design design.cpp)
target_link_libraries(example_design PRIVATE tdesign::designs)

add_executable(example_minimise minimise.cpp)
target_link_libraries(example_minimise PRIVATE tdesign::optimize)

find_package(Eigen3 REQUIRED NO_MODULE)
add_executable(example_eigen eigen.cpp)
target_link_libraries(example_eigen PRIVATE tdesign::designs Eigen3::Eigen)
