# libtdesign: the core and the plain formats behind a C interface.
configure_file(tdesign.h ${PROJECT_BINARY_DIR}/include/tdesign/tdesign.h COPYONLY)

add_library(tdesign_c_objects OBJECT boundary.cpp calls.cpp files.cpp options.cpp set.cpp
            transforms.cpp)
target_link_libraries(tdesign_c_objects PUBLIC tdesign::formats PRIVATE tdesign_dependency::fmt)
target_compile_definitions(tdesign_c_objects PRIVATE TDESIGN_BUILDING_C_LIBRARY
                           TDESIGN_VERSION="${PROJECT_VERSION}")
target_compile_options(tdesign_c_objects PRIVATE $<IF:$<BOOL:${EMSCRIPTEN}>,-Os,-Og>) # Nothing in it is hot.
tdesign_include(tdesign_c_objects nlohmann_json)
tdesign_warnings(tdesign_c_objects)
tdesign_unity(tdesign_c_objects)
if(EMSCRIPTEN)
  return()
endif()

add_library(tdesign_c SHARED)
add_library(tdesign::c ALIAS tdesign_c)
target_link_libraries(tdesign_c PRIVATE $<BUILD_INTERFACE:tdesign_c_objects>)
target_include_directories(tdesign_c INTERFACE $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(tdesign_c PROPERTIES OUTPUT_NAME tdesign EXPORT_NAME c VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR} BUILD_WITH_INSTALL_RPATH ON)
if(APPLE)
  target_link_options(tdesign_c PRIVATE "LINKER:-exported_symbol,_tdesign_*")
elseif(NOT WIN32)
  # OpenMP's threads and the fork handlers outlive a dlclose.
  target_link_options(tdesign_c PRIVATE LINKER:-z,nodelete
                      LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endif()

# Its paths count from the file itself, so that an installed tree can be moved.
cmake_path(RELATIVE_PATH CMAKE_INSTALL_PREFIX BASE_DIRECTORY ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
           OUTPUT_VARIABLE prefix_from_pc)
cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_INCLUDEDIR BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX}
           OUTPUT_VARIABLE include_from_prefix)
configure_file(tdesign.pc.in ${PROJECT_BINARY_DIR}/tdesign.pc @ONLY)
