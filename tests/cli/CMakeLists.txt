onus_add_tests(cli onus_host onus_test_faults)
add_dependencies(test_cli onus)
foreach(parser arguments baseline part rule suite)
  onus_add_fuzzer(${parser} onus_host)
endforeach()

# The end-to-end tests run the built program. Those in tools_*.py need other programs too.
find_package(Python3 REQUIRED COMPONENTS Interpreter)
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py tools_*.py)
foreach(module ${modules})
  string(REGEX REPLACE "^(test|tools)_(.*)\\.py$" "cli_\\2" name ${module})
  add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest ${module}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "ONUS_BUILD=${PROJECT_BINARY_DIR}")
  if(module MATCHES "^tools_")
    set_tests_properties(${name} PROPERTIES LABELS tools)
  endif()
endforeach()
