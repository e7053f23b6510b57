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
    bool from_prism;          /* It lists reward structures from the last to the first. */
    const char *reward_names; /* With the blanks that they start with; NULL without the key. */
} onus_drn_header;

/** Reads up to and including "@model", and sets the builder's kind. */
bool onus_read_drn_header(onus_lines *lines, onus_model_builder *builder, onus_drn_header *header);

/** Adds the `count` reward structures that the header names, in the order of the file. */
bool onus_add_drn_rewards(const onus_lines *lines, onus_model_builder *builder,
                          const onus_drn_header *header, size_t count);

#endif
