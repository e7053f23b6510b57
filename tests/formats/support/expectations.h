/* expectations.h: loads fixtures and shows what came of it as text, for tests to compare. */
#ifndef ONUS_TESTS_FORMATS_SUPPORT_EXPECTATIONS_H
#define ONUS_TESTS_FORMATS_SUPPORT_EXPECTATIONS_H

#include "tests/formats/support/fixtures.h"
#include "tests/support/runner.h"

/** The model's kind, then a part per state with its values, labels and choices, then the notes:
 *  `mdp | (x=0) init [go] 0:0.5 1:0.5 | (x=1) [] 1 | note: ...`. Weights of 1 are left out.
 *  Rewards follow what earns them, as `$1/0` for two structures, and a player is `@name`.
 *  If loading fails: "invalid: " or "too large: " and the message, with the context recovered.
 *  Fails the test if the model is not well formed. Paths are shown without their folder. */
const char *outcome_of_path(onus_pool *pool, const char *path);

const char *outcome_of_file(onus_pool *pool, fixture file);

/** Of a file called "model" with nothing beside it. */
const char *outcome_of(onus_pool *pool, const char *text);

/** Shows the context's failure in that way, and recovers from it. */
const char *take_failure(onus_pool *pool);

/** Appends " | note: ..." for each, and returns the whole text. */
const char *with_notes(onus_text *text, const onus_strings *notes);

/** A text and a part of its outcome. */
typedef struct example {
    const char *text, *outcome;
} example;

/** Loads each text with outcome_of(). */
void check_examples(onus_pool *pool, const example *examples, size_t count);

#endif
