cmake_minimum_required(VERSION 3.19)
project(Onus VERSION 1.1.0 LANGUAGES C
        DESCRIPTION "Shapley responsibility for the actors of a model")

option(ONUS_TESTS "Build the tests" OFF)
option(ONUS_ASSERTIONS "Assert invariants" ${ONUS_TESTS})
option(ONUS_WERROR "Treat warnings as errors" OFF)
option(ONUS_FUZZ "Link the fuzz targets with libFuzzer (needs clang and ONUS_TESTS)" OFF)
option(ONUS_COVERAGE "Instrument for line coverage" OFF)
set(ONUS_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

include(GNUInstallDirs)
include(cmake/Build.cmake)

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(ProtobufC REQUIRED IMPORTED_TARGET libprotobuf-c)
pkg_check_modules(Cgraph REQUIRED IMPORTED_TARGET libcgraph)
pkg_check_modules(Gmp REQUIRED IMPORTED_TARGET gmp)
pkg_check_modules(Jansson REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(Archive REQUIRED IMPORTED_TARGET libarchive)
# libarchive could unpack gzip too, but it does not verify the checksum.
pkg_check_modules(Zlib REQUIRED IMPORTED_TARGET zlib)
pkg_check_modules(Lzma REQUIRED IMPORTED_TARGET liblzma)

foreach(folder proto base model wire games transforms shapley viz plugin frontends host)
  add_subdirectory(${folder})
endforeach()
include(cmake/Install.cmake)

if(ONUS_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
