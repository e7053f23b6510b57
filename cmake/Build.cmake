# Compiler settings, and the functions with which folders declare their libraries.

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

include_directories(${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/plugin/include)
include_directories(SYSTEM ${PROJECT_BINARY_DIR}/generated)
add_compile_definitions(_GNU_SOURCE ONUS_VERSION="${PROJECT_VERSION}")
# Without fused multiply-add, every kernel rounds alike and so gives the same bytes.
add_compile_options(-Wall -Wextra -ffp-contract=off)

# Invariants are asserted in test builds alone: the plugin must never abort its host.
add_compile_options($<IF:$<BOOL:${ONUS_ASSERTIONS}>,-UNDEBUG,-DNDEBUG>)

if(ONUS_WERROR)
  add_compile_options(-Werror)
endif()
if(ONUS_SANITIZE)
  add_compile_options(-fsanitize=${ONUS_SANITIZE} -fno-sanitize-recover=all -g
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${ONUS_SANITIZE})
endif()
if(ONUS_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
if(ONUS_COVERAGE)
  add_compile_options(--coverage -fprofile-update=atomic)
  add_link_options(--coverage)
endif()

# onus_add_library(NAME USES library...): a static library of the C files in this folder and
# below. Those named *_kernel.c are compiled once per instruction set; see games/kernel.h.
function(onus_add_library name)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "" "" USES)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
  add_library(${name} STATIC ${sources})
  target_link_libraries(${name} PUBLIC ${ARG_USES})

  list(FILTER sources INCLUDE REGEX "_kernel\\.c$")
  if(NOT sources OR NOT CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    return()
  endif()
  set(avx2_flags -mavx2 -mpopcnt)
  set(avx512_flags ${avx2_flags} -mavx512f -mavx512vl -mavx512bw -mavx512dq
                   -mprefer-vector-width=512)
  foreach(kernel avx2 avx512)
    add_library(${name}_${kernel} OBJECT ${sources})
    target_compile_options(${name}_${kernel} PRIVATE ${${kernel}_flags})
    target_compile_definitions(${name}_${kernel} PRIVATE ONUS_KERNEL_SUFFIX=${kernel})
    target_link_libraries(${name}_${kernel} PRIVATE ${ARG_USES})
    target_sources(${name} PRIVATE $<TARGET_OBJECTS:${name}_${kernel}>)
  endforeach()
endfunction()
