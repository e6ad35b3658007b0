# As one unit the solvers would keep one core busy long after the rest is built.
set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
foreach(source IN LISTS sources)
  set(group methods)
  if(source MATCHES "/src/solvers/(bound|exact|search|whole_routes)/")
    set(group ${CMAKE_MATCH_1})
  endif()
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
endforeach()

# It makes proofs a few percent quicker than -O2 does.
target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O3>)
