onus_add_library(onus_wire USES onus_proto onus_model)
