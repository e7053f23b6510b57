onus_add_library(onus_formats USES onus_model onus_wire onus_prism PkgConfig::Archive
                 PkgConfig::Jansson PkgConfig::Zlib PkgConfig::Lzma m)
