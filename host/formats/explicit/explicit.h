/* explicit.h: PRISM's explicit files and Storm's dialect of them. */
#ifndef ONUS_HOST_FORMATS_EXPLICIT_EXPLICIT_H
#define ONUS_HOST_FORMATS_EXPLICIT_EXPLICIT_H

#include "host/formats/draft/draft.h"
#include "host/formats/input/lines.h"

/** Reads the transitions in `lines`, and the states and labels that follow them or else lie in
 *  files beside `path`. Takes linear time. */
bool onus_read_explicit(onus_lines *lines, const char *path, onus_draft *draft);

#endif
