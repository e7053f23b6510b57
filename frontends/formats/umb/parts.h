/* parts.h: the parts of a UMB model. Each function reads one into the builder, in linear time. */
#ifndef ONUS_FRONTENDS_FORMATS_UMB_PARTS_H
#define ONUS_FRONTENDS_FORMATS_UMB_PARTS_H

#include "frontends/formats/umb/members.h"

/** States, choices, branches and their actions. The builder's kind must be set. */
bool onus_umb_read_graph(const onus_umb *umb);

bool onus_umb_read_valuations(const onus_umb *umb);

#endif
