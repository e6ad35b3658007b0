# Not part of the default build: cmake --build --preset release --target benchmarks
add_custom_target(benchmarks)
foreach(name kinds simplex_speed)
  add_executable(${name} EXCLUDE_FROM_ALL ${name}.cpp)
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${name} PRIVATE jsrin_static highs::highs)
  add_dependencies(benchmarks ${name})
endforeach()
