/* explicit.h: PRISM's explicit files and Storm's dialect of them. */
#ifndef ONUS_FRONTENDS_FORMATS_EXPLICIT_EXPLICIT_H
#define ONUS_FRONTENDS_FORMATS_EXPLICIT_EXPLICIT_H

#include "frontends/formats/builder/builder.h"
#include "frontends/formats/input/lines.h"

/** Reads the transitions in `lines`, and the states, labels and rewards that follow them or else
 * lie in files beside `path`. Takes linear time. */
bool onus_read_explicit(onus_lines *lines, const char *path, onus_model_builder *builder);

#endif
