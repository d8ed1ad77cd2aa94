# The C interface as a WebAssembly module. app/web/build wraps it.
add_executable(tdesign_web exports.cpp)
target_link_libraries(tdesign_web PRIVATE tdesign_c_objects)
tdesign_warnings(tdesign_web)
set_target_properties(tdesign_web PROPERTIES OUTPUT_NAME core)
target_link_options(tdesign_web PRIVATE --no-entry -sMODULARIZE -sENVIRONMENT=web -sFILESYSTEM=0
  -sALLOW_MEMORY_GROWTH -sALLOW_TABLE_GROWTH -sWASM_BIGINT -sDYNAMIC_EXECUTION=0
  -sEXPORTED_FUNCTIONS=_malloc,_free
  # Emscripten's defaults for these two changed: 3.1.27 cut the stack to 64 kB, and 4.0.7 hid the views.
  -sTOTAL_STACK=5MB
  -sEXPORTED_RUNTIME_METHODS=addFunction,removeFunction,UTF8ToString,HEAPU8,HEAPU32,HEAPF64)
