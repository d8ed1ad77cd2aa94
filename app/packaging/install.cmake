# cmake --install, the package config for find_package(tdesign), and the .deb.
include(CMakePackageConfigHelpers)
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/tdesign)

install(TARGETS tdesign_optimize tdesign_harmonics tdesign_core tdesign_formats tdesign_c
        EXPORT tdesign_targets)
if(NOT TDESIGN_CORE_ONLY)
  install(TARGETS tdesign_files tdesign_supply tdesign_proofs tdesign_designs EXPORT tdesign_targets
          OBJECTS DESTINATION ${CMAKE_INSTALL_LIBDIR}/tdesign)
endif()
install(FILES app/c/tdesign.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/tdesign)
install(FILES ${PROJECT_BINARY_DIR}/tdesign.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(EXPORT tdesign_targets NAMESPACE tdesign:: FILE tdesign-targets.cmake
        DESTINATION ${config_folder})
write_basic_package_version_file(tdesign-config-version.cmake COMPATIBILITY AnyNewerVersion)
configure_file(app/packaging/tdesign-config.cmake.in tdesign-config.cmake @ONLY)
install(FILES app/packaging/dependencies.cmake
              ${PROJECT_BINARY_DIR}/tdesign-config.cmake
              ${PROJECT_BINARY_DIR}/tdesign-config-version.cmake DESTINATION ${config_folder})

# The public headers are these, and all that stand at the top of designs/.
file(GLOB headers RELATIVE ${PROJECT_SOURCE_DIR} designs/*.hpp lib/*.hpp harmonics/basis.hpp
     harmonics/evaluator.hpp harmonics/vec3.hpp)
foreach(header IN LISTS headers)
  get_filename_component(folder ${header} DIRECTORY)
  install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/tdesign/${folder})
endforeach()

install(DIRECTORY designs/catalogue/data/ DESTINATION ${CMAKE_INSTALL_DATADIR}/tdesign/catalogue
        FILES_MATCHING REGEX "/t[0-9]+\\.txt$" REGEX "/(weighted|rotations)$" EXCLUDE)
install(DIRECTORY designs/catalogue/data/weighted/
        DESTINATION ${CMAKE_INSTALL_DATADIR}/tdesign/weighted-catalogue)
install(FILES README.md CITATION.cff DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(FILES ${ducc_notices} DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright.ducc0)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN __pycache__ EXCLUDE)
if(TDESIGN_PROGRAM)
  # The program is linked a second time for this. In a target that it installs, CMake ends the search
  # path for libraries with an empty entry, which the loader takes for the current folder.
  add_executable(tdesign_installed)
  get_target_property(program_parts tdesign_program LINK_LIBRARIES)
  target_link_libraries(tdesign_installed PRIVATE ${program_parts})
  set_target_properties(tdesign_installed PROPERTIES OUTPUT_NAME tdesign BUILD_WITH_INSTALL_RPATH ON
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/installed)
  add_dependencies(tdesign_program tdesign_installed tdesign_c)
  install(TARGETS tdesign_installed)
  install(FILES app/packaging/completion.bash RENAME tdesign
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The tdesign authors")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Needed only to link the static libraries.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "zlib1g-dev, libhwy-dev, \
libqhull-dev, libhdf5-dev, libmatio-dev, libzip-dev, libfmt-dev, libflint-arb-dev | libflint-dev (>= 3)")
include(CPack)
