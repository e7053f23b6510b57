# Options, queries and reports, which the program and the Python package share.
file(GLOB sources CONFIGURE_DEPENDS query/*.c report/*.c)
add_library(onus_inquiry STATIC ${sources})
target_link_libraries(onus_inquiry PUBLIC onus_frontends m)

# The onus program. All but main() is a library, so that tests can link it.
file(GLOB sources CONFIGURE_DEPENDS cli/*.c nightly/*.c)
list(FILTER sources EXCLUDE REGEX "/main\\.c$")
add_library(onus_host STATIC ${sources})
target_link_libraries(onus_host PUBLIC onus_inquiry PkgConfig::Jansson PkgConfig::Gmp
                                       ${CMAKE_DL_LIBS})

file(RELATIVE_PATH libdir_from_bindir ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_source_files_properties(cli/plugin.c PROPERTIES
  COMPILE_DEFINITIONS ONUS_LIBDIR_FROM_BINDIR="${libdir_from_bindir}")

# The page's style and script become lists of bytes for report/page.c.
foreach(asset page.css page.js)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS report/${asset})
  file(READ report/${asset} hexadecimal HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes ${hexadecimal})
  file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/generated/host/report/${asset}.inc CONTENT "${bytes}\n")
endforeach()

add_executable(onus_program cli/main.c)
set_target_properties(onus_program PROPERTIES OUTPUT_NAME onus)
target_link_libraries(onus_program PRIVATE onus_host)
add_dependencies(onus_program onus)

add_executable(onus_manuals manuals/main.c)
set_target_properties(onus_manuals PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(onus_manuals PRIVATE onus_host)
set(ONUS_MAN_PAGE ${CMAKE_CURRENT_BINARY_DIR}/onus.1 CACHE INTERNAL "The man page")
set(ONUS_COMPLETION ${CMAKE_CURRENT_BINARY_DIR}/onus.bash CACHE INTERNAL "The bash completion")
add_custom_command(OUTPUT ${ONUS_MAN_PAGE} ${ONUS_COMPLETION}
                   COMMAND onus_manuals ${ONUS_MAN_PAGE} ${ONUS_COMPLETION}
                   DEPENDS onus_manuals VERBATIM)
add_custom_target(onus_manual_files ALL DEPENDS ${ONUS_MAN_PAGE} ${ONUS_COMPLETION})
