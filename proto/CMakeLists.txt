find_program(PROTOC NAMES protoc protoc-c REQUIRED)
set(generated ${PROJECT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${generated})
add_custom_command(
  OUTPUT ${generated}/proto/onus.pb-c.c ${generated}/proto/onus.pb-c.h
  COMMAND ${PROTOC} --proto_path=${PROJECT_SOURCE_DIR} --c_out=${generated}
          ${CMAKE_CURRENT_SOURCE_DIR}/onus.proto
  DEPENDS onus.proto
  VERBATIM)
add_library(onus_proto STATIC ${generated}/proto/onus.pb-c.c)
target_link_libraries(onus_proto PUBLIC PkgConfig::ProtobufC)
