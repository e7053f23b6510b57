# What the wheel holds beside the Python source. pyproject.toml has project() include this file,
# and it comes back once the rest of the project has declared its targets.
if(NOT TARGET onus_program)
  cmake_language(DEFER CALL include ${PROJECT_SOURCE_DIR}/python/Wheel.cmake)
  return()
endif()

file(GLOB bridge_sources CONFIGURE_DEPENDS host/bridge/*.c)
add_library(onus_bridge MODULE ${bridge_sources})
target_link_libraries(onus_bridge PRIVATE onus_inquiry)

set(schema ${PROJECT_BINARY_DIR}/onus.binpb)
add_custom_command(
  OUTPUT ${schema}
  COMMAND ${PROTOC} --proto_path=${PROJECT_SOURCE_DIR}/proto --descriptor_set_out=${schema}
          onus.proto
  DEPENDS proto/onus.proto
  VERBATIM)
add_custom_target(onus_wheel DEPENDS ${schema})
add_dependencies(onus_wheel onus onus_program onus_bridge)

# A wheel cannot hold links, so the plugin gets one name.
install(TARGETS onus_program RUNTIME DESTINATION onus/bin COMPONENT wheel EXCLUDE_FROM_ALL)
install(PROGRAMS $<TARGET_FILE:onus> DESTINATION onus/lib RENAME libonus.so COMPONENT wheel
        EXCLUDE_FROM_ALL)
install(TARGETS onus_bridge LIBRARY DESTINATION onus/lib COMPONENT wheel EXCLUDE_FROM_ALL)
install(FILES ${schema} DESTINATION onus COMPONENT wheel EXCLUDE_FROM_ALL)
