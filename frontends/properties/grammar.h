/* grammar.h: the parser of properties, in PRISM's and Storm's spellings.
 *
 * It extends the parser of expressions. The letters that PRISM reserves stay free for variables
 * and constants, so what follows a letter decides whether it is an operator. Parsing takes linear
 * time. An operator that Onus does not support is a failure that names it. */
#ifndef ONUS_FRONTENDS_PROPERTIES_GRAMMAR_H
#define ONUS_FRONTENDS_PROPERTIES_GRAMMAR_H

#include "frontends/properties/formula.h"

typedef struct property_reader {
    prism_reader reader; /* First, so that the expression parser's callbacks find the rest. */
    uint32_t *closers;   /* Per token: the bracket that closes it, or else itself. */
    uint32_t operators;  /* The filters and measures around the next token. */
} property_reader;

/** As prism_reader_open(). prism_parse_expression() then parses a whole property. */
bool property_reader_open(onus_pool *pool, const source_file *source, property_reader *whole);

/** Parses a property, or the sentence in which Storm prints one. NULL on failure. */
const prism_expression *property_parse(property_reader *whole);

/** After a failure in the property that starts at token `first`, moves on to where it ends. */
void property_skip(property_reader *whole, size_t first);

#endif
