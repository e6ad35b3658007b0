execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS bindings/*.cpp)
# The stable ABI takes effect only where the wheel asks for it, as in scripts/make-wheels.
nanobind_add_module(jsrin_python NB_SUPPRESS_WARNINGS STABLE_ABI ${sources})
target_link_libraries(jsrin_python PRIVATE jsrin_static)
foreach(runtime IN ITEMS nanobind-static nanobind-static-abi3)
  if(TARGET ${runtime})
    jsrin_optimise_lightly(${runtime})
  endif()
endforeach()
jsrin_hide_static_libraries(jsrin_python)

# With links to the sources beside the extension, PYTHONPATH=build/release/python is the package.
set(package ${CMAKE_CURRENT_BINARY_DIR}/jsrin)
set_target_properties(jsrin_python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package} UNITY_BUILD ON)
file(MAKE_DIRECTORY ${package}/bin)
file(CREATE_LINK ${PROJECT_BINARY_DIR}/jsrin ${package}/bin/jsrin SYMBOLIC)
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} jsrin/*.py*)
foreach(module IN LISTS modules)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${module} ${CMAKE_CURRENT_BINARY_DIR}/${module}
       SYMBOLIC)
endforeach()

# A wheel made in a conda environment uses the libraries where they are, since they need that
# environment's C++ runtime anyway.
if(SKBUILD AND NOT JSRIN_CONDA)
  set_target_properties(jsrin_python PROPERTIES INSTALL_RPATH ${JSRIN_ORIGIN}/lib)
  set_target_properties(jsrin_program PROPERTIES INSTALL_RPATH ${JSRIN_ORIGIN}/../lib)

  # A wheel holds no symbolic links, so each library goes in under the name that the loader asks for.
  foreach(library IN ITEMS fmt::fmt TBB::tbb pugixml::shared pugixml)
    if(TARGET ${library})
      get_target_property(type ${library} TYPE)
      if(type STREQUAL SHARED_LIBRARY)
        install(FILES $<TARGET_FILE:${library}> DESTINATION jsrin/lib
                RENAME $<TARGET_SONAME_FILE_NAME:${library}>)
      endif()
    endif()
  endforeach()
  # The targets of these do not know their sonames.
  foreach(file IN ITEMS ${ZLIB_LIBRARIES} ${minizip_LIBRARY} ${utf8proc_LIBRARY})
    file(REAL_PATH ${file} file)
    execute_process(COMMAND ${CMAKE_OBJDUMP} --private-headers ${file} OUTPUT_VARIABLE headers)
    if(headers MATCHES "SONAME +([^\n]+)")
      install(FILES ${file} DESTINATION jsrin/lib RENAME ${CMAKE_MATCH_1})
    endif()
  endforeach()
endif()

if(SKBUILD)
  install(TARGETS jsrin_python DESTINATION jsrin)
  install(TARGETS jsrin_program DESTINATION jsrin/bin)
  jsrin_install_licenses(jsrin/licenses)
  file(GLOB nanobind_license ${nanobind_ROOT}/../../nanobind-*.dist-info/licenses/LICENSE)
  install(FILES ${nanobind_license} DESTINATION jsrin/licenses RENAME nanobind.txt)
endif()
