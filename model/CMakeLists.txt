onus_add_library(onus_model USES onus_base)
