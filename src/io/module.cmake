# HTML's named entities come from Python's standard library.
find_package(Python3 REQUIRED COMPONENTS Interpreter)
execute_process(COMMAND ${Python3_EXECUTABLE} -I ${CMAKE_CURRENT_LIST_DIR}/network/html_entities.py
  OUTPUT_VARIABLE html_entities COMMAND_ERROR_IS_FATAL ANY)
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/embedded/html_entities.inc
  CONTENT "@html_entities@" @ONLY)
target_include_directories(${target} PRIVATE ${PROJECT_BINARY_DIR}/embedded)
