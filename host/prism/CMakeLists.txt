onus_add_library(onus_prism USES onus_model)
