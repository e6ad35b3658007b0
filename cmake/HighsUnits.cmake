# Is appended to HiGHS's own build, to compile it as a few large units: its headers take longer to
# parse than most of its files. What jsrin never runs is not optimised, and comes last.

get_target_property(waiting highs SOURCES)
set(units "")

# jsrin_unit(NAME REGEX [OPTION...]) makes a unit of the matching sources that have none yet.
function(jsrin_unit name regex)
  set(members ${waiting})
  list(FILTER members INCLUDE REGEX "${regex}")
  list(FILTER members INCLUDE REGEX "\\.(cpp|cc)$")
  list(REMOVE_ITEM waiting ${members})
  list(TRANSFORM members REPLACE "(.+)" "#include \"${CMAKE_CURRENT_SOURCE_DIR}/\\1\"\n")
  set(unit ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  file(WRITE ${unit} ${members})
  set_source_files_properties(${unit} PROPERTIES
    COMPILE_OPTIONS "-w;${ARGN}" SKIP_UNITY_BUILD_INCLUSION ON)
  set(waiting ${waiting} PARENT_SCOPE)
  set(units ${units} ${unit} PARENT_SCOPE)
endfunction()

list(FILTER waiting EXCLUDE REGEX "^interfaces/highs_c_api")
jsrin_unit(lp_reader "^io/filereaderlp/" -O0)
jsrin_unit(unused "^(pdlp|qpsolver|test_kkt|io/(File|HM|Load))|ICrash|Iis|Ranging|Deprecated" -O0)
jsrin_unit(hipo "^ipm/hipo/" -O0)
set(unoptimised ${units})
set(units "")
jsrin_unit(presolve "^presolve/")
jsrin_unit(mip_domains "^mip/Highs[A-I]")
jsrin_unit(mip_search "^mip/")
jsrin_unit(interface "^lp_data/Highs(\\.|Interface|Options|Info|RunData|Callback)")
jsrin_unit(lp_data "^(lp_data|model|io)/|IpxWrapper")
jsrin_unit(simplex "^simplex/")
jsrin_unit(interior_point "^ipm/ipx/")
jsrin_unit(utilities "^(util/|parallel/|HighsExternal)")
set_target_properties(highs PROPERTIES SOURCES "${units};${waiting};${unoptimised}")
