find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS bindings/*.cpp)
nanobind_add_module(jsrin_python NB_SUPPRESS_WARNINGS ${sources})
target_link_libraries(jsrin_python PRIVATE jsrin_static)
jsrin_optimise_lightly(nanobind-static)
target_link_options(jsrin_python PRIVATE LINKER:--exclude-libs,ALL)
target_compile_definitions(jsrin_python PRIVATE JSRIN_VERSION="${PROJECT_VERSION}")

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

if(SKBUILD)
  set_target_properties(jsrin_python PROPERTIES INSTALL_RPATH $ORIGIN/lib)
  set_target_properties(jsrin_program PROPERTIES INSTALL_RPATH $ORIGIN/../lib)
  install(TARGETS jsrin_python DESTINATION jsrin)
  install(TARGETS jsrin_program DESTINATION jsrin/bin)

  # A wheel holds no symbolic links, so each library goes in under the name that the loader asks for.
  foreach(library IN ITEMS fmt::fmt TBB::tbb pugixml::shared pugixml date::date-tz)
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

  jsrin_install_licenses(jsrin/licenses)
  file(GLOB nanobind_license ${nanobind_ROOT}/../../nanobind-*.dist-info/licenses/LICENSE)
  install(FILES ${nanobind_license} DESTINATION jsrin/licenses RENAME nanobind.txt)
endif()
