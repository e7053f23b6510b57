onus_add_tests(prism onus_prism onus_test_faults)
onus_add_fuzzer(program onus_prism onus_wire)
onus_add_fuzzer(expression onus_prism)
