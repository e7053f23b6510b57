/* file.h: what the properties of one file share, and their text for reports.
 *
 * Everything lives in the pool of the list that was read. */
#ifndef ONUS_FRONTENDS_PROPERTIES_FILE_H
#define ONUS_FRONTENDS_PROPERTIES_FILE_H

#include "frontends/prism/syntax.h"
#include "frontends/properties/grammar.h"

/** More are ONUS_TOO_LARGE. */
enum { PROPERTY_MAX_COUNT = 10000 };

/** All zero is a file that defines nothing. */
typedef struct property_file {
    property_reader text;
    prism_reader given; /* Of --const, where undefined constants have their values. */
    prism_definitions definitions;
    onus_table names; /* Of the definitions, in their order; those of labels in quotes. */
    onus_table property_names;
    ONUS_LIST(const prism_expression *) named; /* In their order; NULL if it did not parse. */
    onus_strings notes;
} property_file;

/** Appends a formula on one line. With `expand`, the file's definitions are written out, which
 *  fails if they are circular, lack a value or grow too long. Otherwise it takes linear time. */
bool property_write(onus_text *text, const property_file *file, const prism_expression *formula,
                    bool expand);

/** Likewise as a new string, or NULL. */
char *property_text(onus_pool *pool, const property_file *file, const prism_expression *formula,
                    bool expand);

/** Appends the tokens from `first` up to `end`, on one line. */
void property_write_tokens(onus_text *text, const prism_reader *reader, size_t first, size_t end);

/** Records that an undefined constant was needed, and returns false. */
bool property_report_undefined(onus_context *context, const prism_definition *constant);

#endif
