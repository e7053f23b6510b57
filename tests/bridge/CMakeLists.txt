# The Python tests use the bridge as it ships. Linked statically, it can be given faults.
onus_add_tests(bridge onus_frontends onus_test_faults)
target_sources(test_bridge PRIVATE ${PROJECT_SOURCE_DIR}/host/bridge/bridge.c)
