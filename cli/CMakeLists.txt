file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(jsrin_cli OBJECT ${sources})
target_link_libraries(jsrin_cli PUBLIC jsrin_static PRIVATE CLI11::CLI11)
jsrin_optimise_lightly(jsrin_cli)

add_executable(jsrin_program)
target_link_libraries(jsrin_program PRIVATE jsrin_cli)
jsrin_hide_static_libraries(jsrin_program)
set_target_properties(jsrin_program PROPERTIES
  OUTPUT_NAME jsrin RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# In a wheel the program lies inside the package, and pyproject.toml declares the command.
if(NOT SKBUILD)
  install(TARGETS jsrin_program)
endif()
