find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module
             ${SKBUILD_SABI_COMPONENT})
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

# The stable ABI applies to a wheel that is built with Python 3.12 or later.
nanobind_add_module(tdesign_python STABLE_ABI NB_SUPPRESS_WARNINGS bindings.cpp expansion_bindings.cpp)
target_link_libraries(tdesign_python PRIVATE tdesign::designs tdesign_dependency::fmt)
tdesign_warnings(tdesign_python)
tdesign_unity(tdesign_python)

# <build>/python holds an importable package, for the tests.
set(package ${PROJECT_BINARY_DIR}/python/tdesign)
set_target_properties(tdesign_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/tdesign tdesign/*.py*)
foreach(source IN LISTS sources)
  configure_file(tdesign/${source} ${package}/${source} COPYONLY)
endforeach()

if(SKBUILD)
  install(TARGETS tdesign_python LIBRARY DESTINATION tdesign)
endif()
