/* sections.h: the rows of PRISM's explicit files, which may stand alone or follow one another in
 * one file, each under a comment such as "# States". */
#ifndef ONUS_FRONTENDS_FORMATS_EXPLICIT_SECTIONS_H
#define ONUS_FRONTENDS_FORMATS_EXPLICIT_SECTIONS_H

#include "frontends/formats/builder/builder.h"
#include "frontends/formats/input/lines.h"

typedef enum onus_section {
    ONUS_NO_SECTION,
    ONUS_TRANSITIONS_SECTION,
    ONUS_STATES_SECTION,
    ONUS_LABELS_SECTION,
    ONUS_STATE_REWARDS_SECTION,
    ONUS_TRANSITION_REWARDS_SECTION,
    ONUS_REWARD_NAME_SECTION, /* Without rows, before one of those two. */
    ONUS_UNUSED_SECTION,      /* Observations. */
} onus_section;

/** The section that this line opens, if any. */
onus_section onus_section_opened_by(const char *line);

/** The next line that is no comment. NULL on failure and at the end of the section, where the
 *  comment that opens the next is left to be read. */
const char *onus_next_row(onus_lines *lines);

/** Takes the number of one of `count` states; `role` is what a message calls it. */
bool onus_take_state(const onus_lines *lines, const char **cursor, uint64_t count, const char *role,
                     uint32_t *state);

/* Each of these reads one section into the builder, in linear time. */

/** A .tra file in PRISM's form or in Storm's, which sets `*storm`. It may start with its heading.
 */
bool onus_read_transitions(onus_lines *lines, onus_model_builder *builder, bool *storm);

/** A .sta file, after the transitions. */
bool onus_read_states(onus_lines *lines, onus_model_builder *builder);

/** A .lab file in either form, after the transitions. */
bool onus_read_labels(onus_lines *lines, onus_model_builder *builder);

/** Storm's .chlab file, after the transitions. */
bool onus_read_choice_labels(onus_lines *lines, onus_model_builder *builder);

/** The rows of a .srew or .trew file, after the transitions, into one of the builder's structures.
 *  They start with their counts unless the model is in Storm's form. */
bool onus_read_reward_rows(onus_lines *lines, onus_model_builder *builder, bool storm,
                           onus_reward_kind kind, size_t structure);

#endif
