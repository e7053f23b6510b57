/* jani.h: models in the JANI format (jani-spec.org), with their properties.
 *
 * The text is UTF-8 without a byte-order mark, and is only borrowed; results live in the pool. A
 * fault is ONUS_INVALID, or ONUS_TOO_LARGE past a limit. Its message reads "file: JSON path: what
 * is wrong", and for an expression goes on with its readable form and a caret. */
#ifndef ONUS_FRONTENDS_JANI_JANI_H
#define ONUS_FRONTENDS_JANI_JANI_H

#include "frontends/properties/properties.h"

/** Lowers a model to a network without exploring it, and lists the file's properties, of which
 *  there may be none. `constants` is as for onus_prism_parse(); one that only a property needs may
 *  stay undefined. Takes time linear in the text, with each distinct call written out. */
bool onus_jani_parse(onus_pool *pool, const char *file_name, const char *text, size_t length,
                     const char *constants, onus_network **network, onus_properties *properties);

#endif
