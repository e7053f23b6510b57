/* drn.h: Storm's text format, in every version and value type. */
#ifndef ONUS_FRONTENDS_FORMATS_DRN_DRN_H
#define ONUS_FRONTENDS_FORMATS_DRN_DRN_H

#include "frontends/formats/builder/builder.h"
#include "frontends/formats/input/lines.h"

/** Reads the whole file into the builder, in linear time. */
bool onus_read_drn(onus_lines *lines, onus_model_builder *builder);

#endif
