onus_add_library(onus_viz USES onus_games PkgConfig::Cgraph ${CMAKE_DL_LIBS} m)
