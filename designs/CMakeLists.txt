tdesign_library(designs SOURCES *.cpp */*.cpp */*/*.cpp UNITS designs/io designs/proof "designs/(descent|start|search|run)" designs)
tdesign_use_eigen(tdesign_designs)
target_link_libraries(tdesign_designs PUBLIC tdesign::harmonics tdesign::optimize)
tdesign_link(tdesign_designs fmt qhull hdf5 matio libzip zlib arb flint mpfr gmp)
tdesign_include(tdesign_designs nlohmann_json nanoflann fast_float)
target_compile_definitions(tdesign_designs PRIVATE TDESIGN_VERSION="${PROJECT_VERSION}")
# The hot loops are in the other two libraries.
target_compile_options(tdesign_designs PRIVATE $<$<CONFIG:Release>:-O2>)

file(GLOB catalogue_entries CONFIGURE_DEPENDS catalogue/t[0-9]*.txt catalogue/weighted/t[0-9]*.txt)
# A change to any of these ends the catalogue's marks of proof.
file(GLOB prover CONFIGURE_DEPENDS proof/*pp)
list(FILTER prover EXCLUDE REGEX "/newton\\.[ch]pp$")
foreach(source designs/symmetry.cpp designs/base/arrangement.cpp lib/dense/blocks.cpp)
  list(APPEND prover ${PROJECT_SOURCE_DIR}/${source})
endforeach()
set(catalogue_source ${CMAKE_CURRENT_BINARY_DIR}/catalogue_texts.cpp)
add_custom_command(OUTPUT ${catalogue_source}
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=${catalogue_source} "-DPROVER=${prover}"
          -P ${CMAKE_CURRENT_SOURCE_DIR}/catalogue/embed.cmake
  DEPENDS catalogue/embed.cmake catalogue/prover.txt ${catalogue_entries} ${prover} VERBATIM)
target_sources(tdesign_designs PRIVATE ${catalogue_source})
