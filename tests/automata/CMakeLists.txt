onus_add_tests(automata onus_frontends)
onus_add_fuzzer(hoa onus_frontends)
