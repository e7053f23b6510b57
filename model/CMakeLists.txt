onus_add_library(onus_model USES Threads::Threads m)
