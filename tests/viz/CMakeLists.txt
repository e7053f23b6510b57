onus_add_tests(viz onus_viz onus_transforms onus_prism onus_test_faults)
add_subdirectory(unload)
