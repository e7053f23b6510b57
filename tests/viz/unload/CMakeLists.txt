# A program of its own, as it must not hold cgraph loaded by linking it.
onus_add_tests(viz_unload onus_wire ${CMAKE_DL_LIBS})
add_dependencies(test_viz_unload onus)
set_property(TEST viz_unload APPEND PROPERTY ENVIRONMENT GLIBC_TUNABLES=glibc.malloc.tcache_count=0)
