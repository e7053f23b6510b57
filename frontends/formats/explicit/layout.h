/* layout.h: works out from the start of a .tra file what its rows mean. */
#ifndef ONUS_FRONTENDS_FORMATS_EXPLICIT_LAYOUT_H
#define ONUS_FRONTENDS_FORMATS_EXPLICIT_LAYOUT_H

#include "frontends/formats/explicit/sections.h"

/** For a count that the file does not give. */
#define ONUS_UNCOUNTED UINT64_MAX

typedef struct onus_layout {
    bool storm;    /* Storm's dialect. */
    bool typed;    /* The file names the type of model. */
    bool choices;  /* Rows have a choice's number after the source. */
    bool weighted; /* Rows have a weight after the target. */
    uint64_t state_count, choice_count, row_count;
} onus_layout;

/** Reads up to the first row of transitions, and sets the builder's kind. */
bool onus_read_layout(onus_lines *lines, onus_model_builder *builder, onus_layout *layout);

#endif
