onus_add_tests(network onus_frontends)
target_sources(test_network PRIVATE ../prism/helpers.c)
