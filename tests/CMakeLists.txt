# Each folder with C++ tests becomes the program test_FOLDER. Shared helpers are in helpers/.
file(GLOB all_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
list(TRANSFORM all_tests REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)

add_library(brute_force STATIC helpers/brute_force.cpp)
target_include_directories(brute_force PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(brute_force PRIVATE jsrin_static)
target_compile_options(brute_force PRIVATE -O2)

foreach(folder IN LISTS folders)
  set(sources ${all_tests})
  list(FILTER sources INCLUDE REGEX "^${folder}/")
  add_executable(test_${folder} ${sources})
  target_include_directories(test_${folder} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(test_${folder} PRIVATE brute_force jsrin_static GTest::gmock_main)
  # Optimising other test code costs more time than it saves.
  target_compile_options(test_${folder} PRIVATE -O0)
  add_test(NAME ${folder} COMMAND test_${folder} --gtest_brief=1
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endforeach()

# The program as a system other than Linux has it. These objects take the place of the library's.
add_executable(jsrin_posix ${PROJECT_SOURCE_DIR}/src/system/cpu_quota.cpp
                           ${PROJECT_SOURCE_DIR}/src/system/extensions.cpp)
target_compile_definitions(jsrin_posix PRIVATE JSRIN_POSIX_ONLY)
target_link_libraries(jsrin_posix PRIVATE jsrin_cli)
