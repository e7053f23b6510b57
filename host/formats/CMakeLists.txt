# libarchive could unpack gzip too, but it does not verify the checksum.
pkg_check_modules(Zlib REQUIRED IMPORTED_TARGET zlib)
pkg_check_modules(Lzma REQUIRED IMPORTED_TARGET liblzma)
onus_add_library(onus_formats USES onus_model onus_wire onus_prism PkgConfig::Archive
                 PkgConfig::Jansson PkgConfig::Zlib PkgConfig::Lzma m)
