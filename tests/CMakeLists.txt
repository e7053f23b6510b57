pkg_check_modules(CUnit REQUIRED IMPORTED_TARGET cunit)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
add_compile_definitions(ONUS_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                        ONUS_PROGRAM="${PROJECT_BINARY_DIR}/bin/onus"
                        ONUS_LIBRARY="${PROJECT_BINARY_DIR}/lib/libonus.so")

# The time limit of every test, in seconds; `ctest --timeout` overrides it.
file(WRITE ${PROJECT_BINARY_DIR}/CTestConfiguration.ini "TimeOut: 300\n")

add_library(onus_test_runner STATIC support/runner.c)
target_link_libraries(onus_test_runner PUBLIC onus_model PkgConfig::CUnit)

# Whatever links this has its allocations counted; see support/faults.h.
add_library(onus_test_faults STATIC support/faults.c)
target_link_options(onus_test_faults INTERFACE LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc)

# Models, arenas and requests for the tests of the plugin's folders.
add_library(onus_test_samples STATIC support/arenas.c support/models.c support/requests.c)
target_link_libraries(onus_test_samples PUBLIC onus_games onus_wire onus_test_runner)

# onus_add_tests(NAME library...): a CUnit program of this folder's C files, but for fuzz_*.c.
function(onus_add_tests name)
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.c)
  list(FILTER sources EXCLUDE REGEX "^fuzz_")
  add_executable(test_${name} ${sources})
  target_link_libraries(test_${name} PRIVATE ${ARGN} onus_test_runner)
  add_test(NAME ${name} COMMAND test_${name})
endfunction()

# onus_add_fuzzer(NAME library...): the target fuzz_NAME.c, and a test that replays seeds/NAME/.
function(onus_add_fuzzer name)
  add_executable(fuzz_${name} fuzz_${name}.c)
  target_link_libraries(fuzz_${name} PRIVATE ${ARGN})
  if(ONUS_FUZZ)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    target_sources(fuzz_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests/support/replay.c)
  endif()
  file(GLOB seeds CONFIGURE_DEPENDS seeds/${name}/*)
  add_test(NAME seeds_${name} COMMAND fuzz_${name} ${seeds})
endfunction()

file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list ${lists})
  get_filename_component(folder ${list} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
