# Makes tdesign_dependency::ducc from the files of ducc0's FFT. They come from the folder that the user
# names, or else from its source distribution, which pip fetches and checks against this hash.
set(ducc_version 0.42.0)
set(ducc_hash 4e11c59b53a43355b053aebb2a62ee16eebeed026575f7d216cf09d437ce52ef)
set(TDESIGN_DUCC_DIR "" CACHE PATH "The source of ducc0 ${ducc_version}, which is fetched if this is empty")

set(ducc_folder ${TDESIGN_DUCC_DIR})
if(NOT ducc_folder)
  set(download ${PROJECT_BINARY_DIR}/ducc)
  set(ducc_folder ${download}/ducc0-${ducc_version})
  if(NOT EXISTS ${ducc_folder})
    message(STATUS "Fetching ducc0 ${ducc_version}")
    find_program(TDESIGN_PIP NAMES pip3 pip NO_CMAKE_FIND_ROOT_PATH)
    file(WRITE ${download}/pinned.txt "ducc0==${ducc_version} --hash=sha256:${ducc_hash}\n")
    # Within a build by pip, PYTHONPATH hides pip itself.
    execute_process(COMMAND ${CMAKE_COMMAND} -E env --unset=PYTHONPATH
                            ${TDESIGN_PIP} download --quiet --no-deps --no-binary ducc0 --require-hashes
                            -r pinned.txt WORKING_DIRECTORY ${download} RESULT_VARIABLE failed)
    if(failed)
      message(FATAL_ERROR "pip could not fetch ducc0 ${ducc_version}. Install pip, or name a folder "
              "with that source in TDESIGN_DUCC_DIR.")
    endif()
    file(ARCHIVE_EXTRACT INPUT ${ducc_folder}.tar.gz DESTINATION ${download})
  endif()
endif()

set(ducc_notices ${PROJECT_BINARY_DIR}/ducc/ducc0.txt)
set(notices "")
# Most of ducc0 is under the GPL alone. The compiler sees only these copies, so none of that gets in.
foreach(name fft/fft.h fft/fft1d_impl.h math/cmplx.h math/unity_roots.h infra/aligned_array.h
        infra/error_handling.h infra/mav.h infra/misc_utils.h infra/simd.h infra/string_utils.h
        infra/threading.cc infra/threading.h infra/useful_macros.h)
  set(source ${ducc_folder}/src/ducc0/${name})
  if(NOT EXISTS ${source})
    message(FATAL_ERROR "${ducc_folder} is not the source of ducc0 ${ducc_version}: it lacks src/ducc0/${name}")
  endif()
  file(STRINGS ${source} licence REGEX "SPDX-License-Identifier: BSD-3-Clause")
  if(NOT licence)
    message(FATAL_ERROR "${source} is not under the BSD licence")
  endif()
  configure_file(${source} ${PROJECT_BINARY_DIR}/ducc/include/ducc0/${name} COPYONLY)
  # Each file has its own holders, and the licence asks for all their notices beside a binary.
  file(READ ${source} text)
  string(FIND "${text}" "\n#" end)
  string(SUBSTRING "${text}" 0 ${end} head)
  if(NOT head MATCHES "Copyright" OR NOT head MATCHES "Redistributions in binary form")
    message(FATAL_ERROR "${source} does not begin with its copyright and licence")
  endif()
  file(STRINGS ${source} borrowed REGEX "^// Copyright")
  string(APPEND notices "---- ${name}\n\n${head}\n${borrowed}\n")
endforeach()
file(WRITE ${ducc_notices} "${notices}")

add_library(tdesign_dependency::ducc INTERFACE IMPORTED)
set_target_properties(tdesign_dependency::ducc PROPERTIES
  INTERFACE_INCLUDE_DIRECTORIES ${PROJECT_BINARY_DIR}/ducc/include
  INTERFACE_COMPILE_DEFINITIONS DUCC0_NO_LOWLEVEL_THREADING)
