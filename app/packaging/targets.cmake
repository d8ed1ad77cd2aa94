# Settings that all of the product's targets share.

function(tdesign_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wno-missing-field-initializers
                         $<$<BOOL:${TDESIGN_WERROR}>:-Werror>)
  # GCC sees overlaps in std::string's own concatenation (its bug 105651), and takes the files of a
  # unity build for headers.
  target_compile_options(${target} PRIVATE
                         $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-subobject-linkage>)
endfunction()

# Compiles a target's sources as a few units: one for each regular expression that follows the target
# and that their folder matches, or else one for each folder. Most of a file's time goes into the
# standard headers, so this makes a clean build, and clang-tidy, about three times as fast.
# Highway's kernels include themselves, and must stay apart.
function(tdesign_unity target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${TDESIGN_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    get_filename_component(path ${source} ABSOLUTE)
    file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${path})
    get_filename_component(unit ${path} DIRECTORY)
    foreach(pattern IN LISTS ARGN)
      if(unit MATCHES "^${pattern}")
        set(unit ${pattern})
        break()
      endif()
    endforeach()
    string(MAKE_C_IDENTIFIER ${unit} unit)
    if(NOT path MATCHES "/kernels/")
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${unit})
    endif()
  endforeach()
endfunction()

# Eigen's inline functions differ with the instruction set. Under a namespace of its own, the linker
# cannot swap the copy in these libraries for one from a user's program.
function(tdesign_use_eigen target)
  target_link_libraries(${target} PRIVATE $<BUILD_INTERFACE:tdesign_dependency::eigen>)
  target_compile_definitions(${target} PRIVATE Eigen=TdesignEigen EIGEN_DONT_PARALLELIZE)
endfunction()

# tdesign_for_each_level(<target> <source> <library> LEVELS <levels>)
#
# Compiles a source that holds Eigen or ducc0 once for any processor, and once for each of these levels
# of x86-64. Only GCC can keep all the inline functions of such a copy private, by -fwhole-program. It
# does not align the stack for them on Windows.
function(tdesign_for_each_level target source library)
  cmake_parse_arguments(PARSE_ARGV 3 arg "" "" LEVELS)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64
     AND NOT WIN32 AND NOT CMAKE_BUILD_TYPE MATCHES "Sanitize|Debug|Plain")
    target_compile_definitions(${target} PRIVATE TDESIGN_HAS_LEVELS)
  else()
    set(arg_LEVELS "")
  endif()
  foreach(level 1 ${arg_LEVELS})
    set(copy ${target}_level${level})
    add_library(${copy} OBJECT ${source})
    target_compile_features(${copy} PRIVATE cxx_std_20)
    target_include_directories(${copy} PRIVATE ${PROJECT_BINARY_DIR}/include)
    target_link_libraries(${copy} PRIVATE tdesign_dependency::${library})
    target_compile_definitions(${copy} PRIVATE TDESIGN_LEVEL=${level} EIGEN_DONT_PARALLELIZE
                               Eigen=TdesignEigen${level} ducc0=tdesign_ducc${level})
    tdesign_warnings(${copy})
    target_compile_options(${copy} PRIVATE $<$<OR:$<CONFIG:>,$<CONFIG:Release>>:-O2>)
    if(level GREATER 1)
      target_compile_options(${copy} PRIVATE -march=x86-64-v${level} -fwhole-program -Wno-maybe-uninitialized)
    endif()
    target_sources(${target} PRIVATE $<TARGET_OBJECTS:${copy}>)
  endforeach()
endfunction()

# Links what tdesign_find() has found, privately.
function(tdesign_link target)
  list(TRANSFORM ARGN PREPEND tdesign_dependency::)
  target_link_libraries(${target} PRIVATE ${ARGN})
endfunction()

# The same for a library of headers, which the installed package does not need.
function(tdesign_include target)
  foreach(name IN LISTS ARGN)
    target_link_libraries(${target} PRIVATE $<BUILD_INTERFACE:tdesign_dependency::${name}>)
  endforeach()
endfunction()

# tdesign_library(<name> SOURCES <globs> [UNITS <patterns for tdesign_unity>])
#
# Makes tdesign::<name>. A link in the build tree gives the headers of the current folder the path
# that they have when installed: tdesign/<folder>/<header>.
function(tdesign_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;UNITS")
  get_filename_component(folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include/tdesign)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/include/tdesign/${folder}
       SYMBOLIC)
  file(GLOB sources CONFIGURE_DEPENDS ${arg_SOURCES})

  set(target tdesign_${name})
  add_library(${target} STATIC ${sources})
  add_library(tdesign::${name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>
                             $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_compile_options(${target} PRIVATE -fno-math-errno)
  # A parent project with no build type would otherwise get kernels that are 50 times slower.
  target_compile_options(${target} PRIVATE $<$<CONFIG:>:-O3>)
  if(TDESIGN_SYSTEM STREQUAL none)
    target_compile_options(${target} PRIVATE -fopenmp-simd -Wno-unknown-pragmas)
  else()
    target_link_libraries(${target} PRIVATE OpenMP::OpenMP_CXX)
  endif()
  if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # GCC does not align the stack for AVX on Windows (its bug 54412).
    target_compile_options(${target} PRIVATE -Wa,-muse-unaligned-vector-move,-mbig-obj)
  endif()
  if(TDESIGN_DOUBLE_DOUBLE)
    target_compile_definitions(${target} PUBLIC $<BUILD_INTERFACE:TDESIGN_DOUBLE_DOUBLE>)
    tdesign_link(${target} qd)
  endif()
  tdesign_warnings(${target})
  tdesign_unity(${target} ${arg_UNITS})
endfunction()
