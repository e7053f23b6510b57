onus_add_library(onus_base USES Threads::Threads m)
