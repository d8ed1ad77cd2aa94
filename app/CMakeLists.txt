if(NOT SKBUILD)
  add_subdirectory(c)
endif()

if(TDESIGN_PROGRAM)
  add_library(tdesign_cli OBJECT cli/arguments.cpp cli/catalogue_command.cpp cli/console.cpp
              cli/file_commands.cpp cli/generate_command.cpp cli/harmonics_command.cpp cli/main.cpp
              cli/rotation_commands.cpp
              cli/progress_line.cpp cli/proof_text.cpp cli/prove_command.cpp cli/result_files.cpp
              cli/signals.cpp)
  target_link_libraries(tdesign_cli PUBLIC tdesign::designs tdesign_dependency::fmt)
  tdesign_include(tdesign_cli cli11 nlohmann_json)
  # Nothing in it is hot, and CLI11 takes long to optimise.
  target_compile_options(tdesign_cli PRIVATE -Og)
  tdesign_warnings(tdesign_cli)
  tdesign_unity(tdesign_cli)

  add_library(tdesign_world_serial OBJECT cli/world_serial.cpp)
  target_link_libraries(tdesign_world_serial PUBLIC tdesign::designs)
  tdesign_warnings(tdesign_world_serial)
  if(TDESIGN_MPI OR TDESIGN_MPI_TESTS)
    set(MPI_CXX_SKIP_MPICXX ON)
    find_package(MPI REQUIRED COMPONENTS CXX)
    add_library(tdesign_world_mpi OBJECT cli/world_mpi.cpp)
    target_link_libraries(tdesign_world_mpi PUBLIC tdesign::designs MPI::MPI_CXX OpenMP::OpenMP_CXX)
    tdesign_warnings(tdesign_world_mpi)
  endif()

  add_executable(tdesign_program)
  set_target_properties(tdesign_program PROPERTIES OUTPUT_NAME tdesign)
  if(TDESIGN_MPI)
    target_link_libraries(tdesign_program PRIVATE tdesign_cli tdesign_world_mpi)
  else()
    target_link_libraries(tdesign_program PRIVATE tdesign_cli tdesign_world_serial)
  endif()
  if(SKBUILD)
    set_target_properties(tdesign_program PROPERTIES OUTPUT_NAME _program)
    install(TARGETS tdesign_program RUNTIME DESTINATION tdesign)
  endif()
endif()

if(EMSCRIPTEN)
  add_subdirectory(web)
endif()

if(TDESIGN_PYTHON)
  add_subdirectory(python)
endif()
