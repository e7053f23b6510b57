onus_add_tests(base onus_base)
