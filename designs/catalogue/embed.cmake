# Writes OUTPUT, a source file that holds every entry of the catalogues, and the digest of the
# files PROVER beside the one that the marks were made with. NO_ENTRIES leaves those to the program.
function(append_entries shelf folder)
  file(GLOB entries ${CMAKE_CURRENT_LIST_DIR}/data/${folder}/[rt][0-9]*.txt)
  file(APPEND ${OUTPUT}.part "if (shelf == \"${shelf}\") return {\n")
  foreach(entry IN LISTS entries)
    file(READ ${entry} text)
    file(APPEND ${OUTPUT}.part "R\"entry(${text})entry\"sv,\n")
  endforeach()
  file(APPEND ${OUTPUT}.part "};\n")
endfunction()

file(WRITE ${OUTPUT}.part "#include \"tdesign/designs/catalogue/texts.hpp\"\n")
if(NOT NO_ENTRIES)
  file(APPEND ${OUTPUT}.part "std::vector<std::string_view> tdesign::catalogue_texts(std::string_view shelf) {\n"
       "using namespace std::string_view_literals;\n")
  append_entries(designs .)
  foreach(shelf weighted weighted/th weighted/oh rotations)
    append_entries(${shelf} ${shelf})
  endforeach()
  file(APPEND ${OUTPUT}.part "return {};\n}\n")
endif()

set(digests "")
foreach(source IN LISTS PROVER)
  file(SHA256 ${source} digest)
  string(APPEND digests ${digest})
endforeach()
string(SHA256 built "${digests}")
file(STRINGS ${CMAKE_CURRENT_LIST_DIR}/data/prover.txt marking LIMIT_COUNT 1)
file(APPEND ${OUTPUT}.part "std::string_view tdesign::prover_digest() { return \"${built}\"; }\n"
     "std::string_view tdesign::marking_prover_digest() { return \"${marking}\"; }\n")
file(RENAME ${OUTPUT}.part ${OUTPUT})
