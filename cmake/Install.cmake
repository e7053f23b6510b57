# What `cmake --install` and CPack deliver. The component "runtime" is the program and the library.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/onus)
set(proto_dir ${CMAKE_INSTALL_INCLUDEDIR}/onus)
set(doc_dir ${CMAKE_INSTALL_DATAROOTDIR}/doc/onus)
set(staging ${PROJECT_BINARY_DIR}/package)

# For hosts that load the library with dlopen(), and so need only the header.
add_library(onus_headers INTERFACE)
set_target_properties(onus_headers PROPERTIES EXPORT_NAME headers)

install(TARGETS onus_program RUNTIME COMPONENT runtime)
install(TARGETS onus onus_headers EXPORT onus-targets
        LIBRARY COMPONENT runtime NAMELINK_COMPONENT development
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES plugin/include/onus/plugin.h proto/onus.proto DESTINATION ${proto_dir}
        COMPONENT development)

configure_package_config_file(cmake/onus-config.cmake.in ${staging}/onus-config.cmake
                              INSTALL_DESTINATION ${package_dir} PATH_VARS proto_dir)
write_basic_package_version_file(${staging}/onus-config-version.cmake
                                 COMPATIBILITY SameMajorVersion)
install(EXPORT onus-targets NAMESPACE onus:: DESTINATION ${package_dir} COMPONENT development)
install(FILES ${staging}/onus-config.cmake ${staging}/onus-config-version.cmake
        DESTINATION ${package_dir} COMPONENT development)

# The pkg-config file finds everything from its own place, so the installation can be moved.
file(RELATIVE_PATH includedir_from_libdir ${CMAKE_INSTALL_FULL_LIBDIR}
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/onus.pc.in ${staging}/onus.pc @ONLY)
install(FILES ${staging}/onus.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig
        COMPONENT development)

install(FILES ${ONUS_MAN_PAGE} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT documentation)
install(FILES ${ONUS_COMPLETION} DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME onus COMPONENT documentation)
install(FILES LICENSE DESTINATION ${doc_dir} RENAME copyright COMPONENT documentation)
install(DIRECTORY docs examples DESTINATION ${doc_dir} COMPONENT documentation)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME onus)
set(CPACK_PACKAGE_CONTACT "The Onus authors")
set(CPACK_PACKAGE_DESCRIPTION
    "Onus computes how much each module, action or state of a model is to blame for a
failed property. It reads the PRISM language and the files of Storm and PRISM.
This package has the program, the plugin library and the files for host authors.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS graphviz) # For --svg and --html.
include(CPack)
