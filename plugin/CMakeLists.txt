# Tests link the pipeline statically, to inject faults into it.
onus_add_library(onus_pipeline USES onus_wire onus_transforms onus_shapley onus_viz)

set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
add_library(onus SHARED entry.c)
target_link_libraries(onus PRIVATE onus_pipeline)
target_link_options(onus PRIVATE LINKER:--version-script=${exports} LINKER:-z,relro,-z,now)
set_target_properties(onus PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                                      LINK_DEPENDS ${exports})
