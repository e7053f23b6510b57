# Runs the suite under CTest, and keeps its reports out of the source tree.
cmake_minimum_required(VERSION 3.18)
project(Nightly NONE)

enable_testing()
find_program(ONUS onus REQUIRED)
add_test(NAME responsibility
         COMMAND ${ONUS} check ${CMAKE_CURRENT_SOURCE_DIR}/suite.json
                 --report ${CMAKE_CURRENT_BINARY_DIR}/report)
