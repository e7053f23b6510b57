onus_add_library(onus_frontends USES onus_wire PkgConfig::Archive PkgConfig::Gmp PkgConfig::Jansson
                 PkgConfig::Zlib PkgConfig::Lzma)
