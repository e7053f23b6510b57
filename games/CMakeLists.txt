onus_add_library(onus_games USES onus_model PkgConfig::Gmp)
