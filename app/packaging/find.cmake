# tdesign_find(<name> VERSION <least> [PACKAGE <name> TARGET <target>] [MODULE <name>]
#              HEADER <file> [LIBRARY <names>] [FOLDERS <suffixes>])
#
# Makes the target tdesign_dependency::<name>, or adds a line to the list tdesign_missing. CMake's
# module or the library's package config comes first. Then the header and the library are looked for,
# where pkg-config, if there is one, says that they are.
function(tdesign_find name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "VERSION;PACKAGE;TARGET;MODULE;HEADER" "LIBRARY;FOLDERS")
  set(target tdesign_dependency::${name})
  if(TARGET ${target})
    return()
  endif()
  set(version "")
  set(headers "")
  set(libraries "")
  if(arg_PACKAGE)
    # Without a version, since some packages take a later major one for a mismatch.
    find_package(${arg_PACKAGE} QUIET)
  endif()
  if(arg_PACKAGE AND TARGET ${arg_TARGET})
    set(version ${${arg_PACKAGE}_VERSION})
    set(libraries ${arg_TARGET})
  else()
    find_package(PkgConfig QUIET)
    set(hint tdesign_hint_${name})
    if(PKG_CONFIG_FOUND AND arg_MODULE)
      pkg_check_modules(${hint} QUIET ${arg_MODULE})
      set(version ${${hint}_VERSION})
    endif()
    find_path(TDESIGN_${name}_INCLUDE_DIR ${arg_HEADER} HINTS ${${hint}_INCLUDE_DIRS}
              PATH_SUFFIXES ${arg_FOLDERS})
    set(headers ${TDESIGN_${name}_INCLUDE_DIR})
    if(arg_LIBRARY)
      find_library(TDESIGN_${name}_LIBRARY NAMES ${arg_LIBRARY} HINTS ${${hint}_LIBRARY_DIRS}
                   PATH_SUFFIXES ${arg_FOLDERS})
      set(libraries ${TDESIGN_${name}_LIBRARY})
    endif()
  endif()

  if("${headers};${libraries}" MATCHES "-NOTFOUND")
    set(tdesign_missing ${tdesign_missing} "${name} ${arg_VERSION} or later (${arg_HEADER})" PARENT_SCOPE)
  elseif(version AND version VERSION_LESS arg_VERSION)
    set(tdesign_missing ${tdesign_missing} "${name} ${arg_VERSION} or later, not ${version}" PARENT_SCOPE)
  else()
    add_library(${target} INTERFACE IMPORTED)
    set_target_properties(${target} PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${headers}"
                          INTERFACE_LINK_LIBRARIES "${libraries}")
  endif()
endfunction()

# Sets <variable> to a message about tdesign_missing, or to nothing.
function(tdesign_name_missing variable)
  list(JOIN tdesign_missing "\n  " lines)
  if(lines)
    string(CONCAT lines "tdesign needs these libraries, with their headers:\n  ${lines}\n"
           "Install them, or add their prefix to CMAKE_PREFIX_PATH.")
  endif()
  set(${variable} "${lines}" PARENT_SCOPE)
endfunction()
