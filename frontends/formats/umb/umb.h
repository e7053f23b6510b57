/* umb.h: the Unified Markov Binary format of Storm and PRISM, version 1. */
#ifndef ONUS_FRONTENDS_FORMATS_UMB_UMB_H
#define ONUS_FRONTENDS_FORMATS_UMB_UMB_H

#include "frontends/formats/builder/builder.h"
#include "frontends/formats/input/tar.h"

/** Whether the archive's first member belongs in a UMB file. */
bool onus_is_umb(const onus_tar *tar);

/** Reads the archive into the builder, in linear time. */
bool onus_read_umb(onus_tar *tar, onus_model_builder *builder);

#endif
