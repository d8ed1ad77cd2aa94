# Writes OUTPUT, a source file that holds every entry of the two catalogues.
function(append_entries folder)
  file(GLOB entries ${folder}/t[0-9]*.txt)
  file(APPEND ${OUTPUT}.part "return {\n")
  foreach(entry IN LISTS entries)
    file(READ ${entry} text)
    file(APPEND ${OUTPUT}.part "R\"entry(${text})entry\"sv,\n")
  endforeach()
  file(APPEND ${OUTPUT}.part "};\n")
endfunction()

file(WRITE ${OUTPUT}.part "#include \"tdesign/designs/catalogue/texts.hpp\"\n"
     "std::vector<std::string_view> tdesign::catalogue_texts(bool weighted) {\n"
     "using namespace std::string_view_literals;\nif (weighted) ")
append_entries(${CMAKE_CURRENT_LIST_DIR}/weighted)
append_entries(${CMAKE_CURRENT_LIST_DIR})
file(APPEND ${OUTPUT}.part "}\n")
file(RENAME ${OUTPUT}.part ${OUTPUT})
