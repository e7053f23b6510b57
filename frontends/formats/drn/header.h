/* header.h: the keys that open a DRN file. */
#ifndef ONUS_FRONTENDS_FORMATS_DRN_HEADER_H
#define ONUS_FRONTENDS_FORMATS_DRN_HEADER_H

#include "frontends/formats/builder/builder.h"
#include "frontends/formats/input/lines.h"

typedef struct onus_drn_header {
    bool typed, counts_states, counts_choices, parametric;
    uint64_t state_count, choice_count;
    onus_table placeholders; /* Their names, with the "$", in the builder's scratch pool. */
    ONUS_LIST(onus_branch_weight) placeholder_weights; /* A value below 0 if it is no weight. */
} onus_drn_header;

/** Reads up to and including "@model", and sets the builder's kind. */
bool onus_read_drn_header(onus_lines *lines, onus_model_builder *builder, onus_drn_header *header);

#endif
