# An instrumented library cannot be loaded by the plain programs that these tests build.
if(ONUS_SANITIZE OR ONUS_FUZZ OR ONUS_COVERAGE)
  return()
endif()

# The first step installs into a scratch prefix, and the others use that copy.
foreach(step copy program c_host cpp_host pkg_config deb)
  add_test(NAME install_${step}
           COMMAND ${CMAKE_COMMAND} -DSTEP=${step} -DSOURCE=${PROJECT_SOURCE_DIR}
                   -DBUILD=${PROJECT_BINARY_DIR} -DVERSION=${PROJECT_VERSION}
                   -DLIBDIR=${CMAKE_INSTALL_LIBDIR} -P ${CMAKE_CURRENT_SOURCE_DIR}/steps.cmake)
  set_tests_properties(install_${step} PROPERTIES LABELS install SKIP_REGULAR_EXPRESSION "Skipped:")
  if(step STREQUAL "copy")
    set_tests_properties(install_${step} PROPERTIES FIXTURES_SETUP installed)
  else()
    set_tests_properties(install_${step} PROPERTIES FIXTURES_REQUIRED installed)
  endif()
endforeach()
