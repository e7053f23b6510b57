cmake_minimum_required(VERSION 3.18)
project(OnusCHost LANGUAGES C)

find_package(onus 1 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(ProtobufC REQUIRED IMPORTED_TARGET libprotobuf-c)
find_program(PROTOC NAMES protoc protoc-c REQUIRED)

get_filename_component(proto_dir ${ONUS_PROTO_FILE} DIRECTORY)
add_custom_command(
  OUTPUT onus.pb-c.c onus.pb-c.h
  COMMAND ${PROTOC} --proto_path=${proto_dir} --c_out=. ${ONUS_PROTO_FILE}
  DEPENDS ${ONUS_PROTO_FILE}
  VERBATIM)

add_executable(c_host host.c onus.pb-c.c)
target_include_directories(c_host PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(c_host PRIVATE onus::headers PkgConfig::ProtobufC ${CMAKE_DL_LIBS})
