# What every target of ours is compiled with. Fused multiply-add is off so that a seed gives the
# same numbers on every processor.
add_library(jsrin_options INTERFACE)
target_include_directories(jsrin_options INTERFACE
  ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
target_compile_options(jsrin_options INTERFACE
  -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers -ffp-contract=off
  $<$<BOOL:${JSRIN_WERROR}>:-Werror>)
target_link_libraries(jsrin_options INTERFACE fmt::fmt Threads::Threads)

# For code in which little time is spent. It shortens a first build.
function(jsrin_optimise_lightly target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()

# jsrin_module(NAME [LIGHT] [LIBRARIES ...]) compiles src/NAME, lightly optimised if LIGHT. A
# module.cmake there may add to ${target}.
function(jsrin_module name)
  cmake_parse_arguments(PARSE_ARGV 1 module LIGHT "" LIBRARIES)
  set(folder ${PROJECT_SOURCE_DIR}/src/${name})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  set(target jsrin_${name})
  add_library(${target} OBJECT ${sources})
  target_link_libraries(${target} PRIVATE jsrin_options ${module_LIBRARIES})
  if(module_LIGHT)
    jsrin_optimise_lightly(${target})
  endif()
  include(${folder}/module.cmake OPTIONAL)
  set_property(GLOBAL APPEND PROPERTY JSRIN_MODULES ${target})
endfunction()

# jsrin is the installed library and exports the public API alone. jsrin_static holds everything,
# for the program, the Python extension and the tests.
function(jsrin_libraries)
  get_property(modules GLOBAL PROPERTY JSRIN_MODULES)
  add_library(jsrin_static STATIC)
  target_link_libraries(jsrin_static PRIVATE ${modules} PUBLIC jsrin_options)

  add_library(jsrin SHARED)
  add_library(jsrin::jsrin ALIAS jsrin)
  target_link_libraries(jsrin PRIVATE ${modules})
  target_compile_features(jsrin PUBLIC cxx_std_20)
  target_include_directories(jsrin PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  jsrin_hide_static_libraries(jsrin)
  set_target_properties(jsrin PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
endfunction()
