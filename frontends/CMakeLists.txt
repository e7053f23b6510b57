# Onus takes only tar from libarchive, whose shared library would bring libxml2 and ICU into a wheel.
option(ONUS_STATIC_ARCHIVE "Link libarchive statically" OFF)
set(archive PkgConfig::Archive)
if(ONUS_STATIC_ARCHIVE)
  find_library(ONUS_ARCHIVE_FILE libarchive.a HINTS ${Archive_LIBDIR} REQUIRED)
  set(archive ${ONUS_ARCHIVE_FILE} -Wl,--exclude-libs,libarchive.a)
endif()

onus_add_library(onus_frontends USES onus_wire ${archive} PkgConfig::Gmp PkgConfig::Jansson
                 PkgConfig::Zlib PkgConfig::Lzma m)
