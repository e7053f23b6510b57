add_library(formats_fixtures STATIC support/fixtures.c)
target_link_libraries(formats_fixtures PUBLIC onus_frontends)
add_library(formats_expectations STATIC support/expectations.c)
target_link_libraries(formats_expectations PUBLIC formats_fixtures onus_test_runner)

onus_add_tests(formats formats_expectations onus_test_faults)
foreach(parser drn explicit input paths saved umb)
  onus_add_fuzzer(${parser} formats_fixtures)
endforeach()
