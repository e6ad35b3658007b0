file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(jsrin_program ${sources})
target_link_libraries(jsrin_program PRIVATE jsrin_static CLI11::CLI11)
target_compile_definitions(jsrin_program PRIVATE JSRIN_VERSION="${PROJECT_VERSION}")
jsrin_optimise_lightly(jsrin_program)
set_target_properties(jsrin_program PROPERTIES
  OUTPUT_NAME jsrin RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# In a wheel the program lies inside the package, and pyproject.toml declares the command.
if(NOT SKBUILD)
  install(TARGETS jsrin_program)
endif()
