include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/jsrin)
install(TARGETS jsrin EXPORT jsrin)
install(DIRECTORY include/jsrin TYPE INCLUDE)
install(EXPORT jsrin NAMESPACE jsrin:: FILE jsrinConfig.cmake DESTINATION ${package_dir})
# No release takes anything away, so each serves a program that asks for an earlier one.
write_basic_package_version_file(jsrinConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/jsrinConfigVersion.cmake DESTINATION ${package_dir})
install(FILES LICENSE NOTICE.md TYPE DOC)
jsrin_install_licenses(${CMAKE_INSTALL_DOCDIR}/licenses)
