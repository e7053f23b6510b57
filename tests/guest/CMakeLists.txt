onus_add_tests(guest onus_test_samples ${CMAKE_DL_LIBS})
add_dependencies(test_guest onus)

# A locale with decimal commas, which need not be installed.
set(locales ${CMAKE_CURRENT_BINARY_DIR}/locales)
file(MAKE_DIRECTORY ${locales})
add_custom_command(OUTPUT ${locales}/de_DE/LC_NUMERIC
                   COMMAND localedef -i de_DE -f ISO-8859-1 ${locales}/de_DE VERBATIM)
target_sources(test_guest PRIVATE ${locales}/de_DE/LC_NUMERIC)
target_compile_definitions(test_guest PRIVATE ONUS_LOCALES="${locales}" ONUS_NM="${CMAKE_NM}")

# glibc counts the blocks in its thread cache as in use, which would look like growth.
set_tests_properties(guest PROPERTIES ENVIRONMENT GLIBC_TUNABLES=glibc.malloc.tcache_count=0)
