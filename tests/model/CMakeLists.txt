onus_add_tests(model onus_model)
