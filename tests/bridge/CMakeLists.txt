# The Python tests use the bridge as it ships. Linked statically, it can be given faults.
onus_add_tests(bridge onus_inquiry onus onus_test_faults)
file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/host/bridge/*.c)
target_sources(test_bridge PRIVATE ${sources})
