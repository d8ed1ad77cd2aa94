tdesign_library(designs designs/io designs/proof "designs/(descent|start|search|run)" designs)
tdesign_use_eigen(tdesign_designs)
target_link_libraries(tdesign_designs PUBLIC tdesign::harmonics tdesign::optimize)
tdesign_link(tdesign_designs fmt qhull hdf5 matio libzip zlib iconv arb flint mpfr gmp)
tdesign_include(tdesign_designs nlohmann_json nanoflann fast_float)
target_compile_definitions(tdesign_designs PRIVATE TDESIGN_VERSION="${PROJECT_VERSION}")
# The hot loops are in the other two libraries.
target_compile_options(tdesign_designs PRIVATE $<$<CONFIG:Release>:-O2>)

file(GLOB catalogue_entries CONFIGURE_DEPENDS catalogue/t[0-9]*.txt catalogue/weighted/t[0-9]*.txt)
set(catalogue_source ${CMAKE_CURRENT_BINARY_DIR}/catalogue_texts.cpp)
add_custom_command(OUTPUT ${catalogue_source}
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=${catalogue_source} -P ${CMAKE_CURRENT_SOURCE_DIR}/catalogue/embed.cmake
  DEPENDS catalogue/embed.cmake ${catalogue_entries} VERBATIM)
target_sources(tdesign_designs PRIVATE ${catalogue_source})
