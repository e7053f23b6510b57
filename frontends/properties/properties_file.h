/* properties_file.h: a properties file, split into its definitions and its properties.
 *
 * Only the property that is asked for has to be one that Onus supports, so properties are kept as
 * runs of tokens. Everything lives in the pool and takes time linear in the text. */
#ifndef ONUS_FRONTENDS_PROPERTIES_PROPERTIES_FILE_H
#define ONUS_FRONTENDS_PROPERTIES_PROPERTIES_FILE_H

#include "frontends/prism/syntax.h"

typedef struct prism_span {
    size_t first, end; /* Tokens. */
} prism_span;

typedef struct prism_listed_property {
    const char *name; /* NULL if it has none. */
    prism_span tokens;
} prism_listed_property;

typedef struct prism_properties_file {
    prism_reader reader, given_reader;
    prism_definitions definitions, given; /* The file's, and those of --const. */
    onus_table names; /* Of the definitions, in their order; labels in quotes. */
    ONUS_LIST(prism_listed_property) properties;
} prism_properties_file;

bool prism_read_properties_file(onus_pool *pool, const source_file *source, const char *constants,
                                prism_properties_file *file);

/** The property with that name or number from 1; for NULL the only one. NULL on failure. */
const prism_listed_property *prism_pick_property(const prism_properties_file *file,
                                                 const char *name);

/** Appends the tokens on one line, as they are. */
void prism_write_tokens(onus_text *text, const prism_reader *reader, prism_span span);

/** Likewise for the file's tokens, with its definitions written out in place of their names. */
bool prism_write_expanded(onus_text *text, const prism_properties_file *file, prism_span span);

/** Appends the given constants that the file does not declare, as in "N=4,MAX=2". */
void prism_write_model_constants(onus_text *text, const prism_properties_file *file);

#endif
