tdesign_library(core
  SOURCES core/*.cpp geometry/*.cpp symmetry/*.cpp verify/*.cpp expansion/*.cpp rotations/*.cpp
          catalogue/*.cpp generate/*/*.cpp
  UNITS designs/generate designs)
tdesign_use_eigen(tdesign_core)
target_link_libraries(tdesign_core PUBLIC tdesign::harmonics tdesign::optimize)
tdesign_link(tdesign_core fmt qhull)
tdesign_include(tdesign_core nanoflann fast_float)
target_compile_definitions(tdesign_core PRIVATE TDESIGN_VERSION="${PROJECT_VERSION}")

tdesign_library(formats
  SOURCES io/*.cpp io/table/*.cpp io/files/*.cpp io/text/*.cpp io/meaning/*.cpp io/formats/*.cpp
          io/report/*.cpp io/plot/*.cpp
  UNITS designs)
target_link_libraries(tdesign_formats PUBLIC tdesign::core)
tdesign_link(tdesign_formats fmt)
tdesign_include(tdesign_formats nlohmann_json fast_float)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS io/plot/globe.js)
file(READ io/plot/globe.js globe_script)
file(CONFIGURE OUTPUT globe_script.inc CONTENT "R\"js(\n@globe_script@)js\"\n" @ONLY)
target_include_directories(tdesign_formats PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
set(libraries tdesign_core tdesign_formats)

if(NOT TDESIGN_CORE_ONLY)
  tdesign_library(files
    SOURCES io/containers/checkpoints.cpp io/containers/hdf5*.cpp io/containers/mat*.cpp
            io/containers/npz.cpp io/containers/sofa.cpp io/containers/zip.cpp
    UNITS designs)
  target_link_libraries(tdesign_files PUBLIC tdesign::formats)
  tdesign_link(tdesign_files fmt hdf5 matio libzip zlib)
  # Its time goes into those libraries.
  target_compile_options(tdesign_files PRIVATE $<$<CONFIG:Release>:-O1>)
  add_library(tdesign_supply OBJECT io/containers/supply.cpp)
  target_link_libraries(tdesign_supply PRIVATE tdesign::formats)
  tdesign_warnings(tdesign_supply)
  set_target_properties(tdesign_supply PROPERTIES EXPORT_NAME supply)
  target_link_libraries(tdesign_files INTERFACE
    "$<BUILD_INTERFACE:$<TARGET_OBJECTS:tdesign_supply>>$<INSTALL_INTERFACE:$<TARGET_OBJECTS:tdesign::supply>>")
  add_dependencies(tdesign_files tdesign_supply)

  tdesign_library(proofs
    SOURCES proof/*.cpp
    UNITS designs)
  tdesign_use_eigen(tdesign_proofs)
  target_link_libraries(tdesign_proofs PUBLIC tdesign::formats)
  tdesign_link(tdesign_proofs fmt arb flint mpfr gmp)
  list(APPEND libraries tdesign_proofs)

  add_library(tdesign_designs INTERFACE)
  add_library(tdesign::designs ALIAS tdesign_designs)
  set_target_properties(tdesign_designs PROPERTIES EXPORT_NAME designs)
  target_link_libraries(tdesign_designs INTERFACE tdesign::files tdesign::proofs)
endif()

# The hot loops are in lib/ and harmonics/.
foreach(library IN LISTS libraries)
  target_compile_options(${library} PRIVATE $<$<CONFIG:Release>:-O2>)
endforeach()
target_compile_options(tdesign_core PRIVATE $<$<BOOL:${EMSCRIPTEN}>:-Os>)
target_compile_options(tdesign_formats PRIVATE $<$<BOOL:${EMSCRIPTEN}>:-Oz>)

file(GLOB_RECURSE catalogue_entries CONFIGURE_DEPENDS catalogue/data/[rt][0-9]*.txt)
# A change to any of these ends the catalogue's marks of proof.
file(GLOB prover CONFIGURE_DEPENDS proof/*pp)
list(FILTER prover EXCLUDE REGEX "/newton\\.[ch]pp$")
foreach(source designs/symmetry/groups.cpp designs/symmetry/group_table.cpp
               designs/symmetry/orbit_types.cpp designs/symmetry/arrangement.cpp harmonics/vec3.hpp
               lib/dense/blocks.hpp lib/dense/levels/eigen_kernels.cpp lib/machine/parallel.cpp)
  list(APPEND prover ${PROJECT_SOURCE_DIR}/${source})
endforeach()
set(catalogue_source ${CMAKE_CURRENT_BINARY_DIR}/catalogue_texts.cpp)
add_custom_command(OUTPUT ${catalogue_source}
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=${catalogue_source} "-DPROVER=${prover}" -DNO_ENTRIES=${EMSCRIPTEN}
          -P ${CMAKE_CURRENT_SOURCE_DIR}/catalogue/embed.cmake
  DEPENDS catalogue/embed.cmake catalogue/data/prover.txt ${catalogue_entries} ${prover} VERBATIM)
target_sources(tdesign_core PRIVATE ${catalogue_source})
