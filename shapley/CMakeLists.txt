onus_add_library(onus_shapley USES onus_games)
