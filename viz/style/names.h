/* names.h: fits actors' names into a legend or a node.
 *
 * The name of a state or transition lists every variable, so cutting it short would leave the
 * same text for all. Instead it loses the parts between commas that all listed names share. */
#ifndef ONUS_VIZ_STYLE_NAMES_H
#define ONUS_VIZ_STYLE_NAMES_H

#include "viz/style/scale.h"

/** Names and other words are cut after this many characters, but not in tooltips. */
enum { ONUS_LONGEST_NAME = 28 };

/** The most important actors, which get a row of the legend or a node of their own. */
typedef struct onus_short_names {
    const onus_scale *scale;
    uint32_t count;
    char **shortened; /* Per place in the scale's `ranks`; NULL if all the names fit as they are. */
} onus_short_names;

/** Lists the first `count` of the scale. The pool owns the texts. Linear in their names. */
bool onus_list_names(onus_pool *pool, const onus_scale *scale, uint32_t count,
                     onus_short_names *names);

/** The name at that place, as plain text. One that was shortened starts with its number: "(1) ". */
const char *onus_listed_name(const onus_short_names *names, uint32_t place);

/** The number that an actor's shortened name starts with, or 0. */
uint32_t onus_name_number(const onus_short_names *names, uint32_t rank);

#endif
