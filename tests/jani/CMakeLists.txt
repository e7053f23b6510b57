onus_add_tests(jani onus_frontends onus_test_faults)
target_sources(test_jani PRIVATE ../properties/queries.c)
onus_add_fuzzer(jani onus_frontends)
