/* The table of options, and the shorthands of its rows. */
#include "host/query/options.h"

#include "base/parallel.h"
#include "model/model.h"
#include "proto/onus.pb-c.h"

#define ANALYZE ONUS_BIT(ONUS_ANALYZE)
#define QUERY (ANALYZE | ONUS_BIT(ONUS_SUITE_ENTRY))
#define LOADING (QUERY | ONUS_BIT(ONUS_INFO) | ONUS_BIT(ONUS_CONVERT))
#define NIGHTLY (ONUS_BIT(ONUS_RECORD) | ONUS_BIT(ONUS_CHECK))
#define RESULT (ANALYZE | ONUS_BIT(ONUS_MERGE))
#define ANY_COMMAND (ONUS_BIT(ONUS_VERB_COUNT) - 1)

#define BIT(name) ONUS_BIT(ONUS_OPTION_##name)
#define PROPERTIES (BIT(PROPERTY) | BIT(PROPS) | BIT(AUTOMATON))
#define DIAGRAM (BIT(DOT) | BIT(SVG) | BIT(HTML))
#define ESTIMATE (BIT(SAMPLES) | BIT(EPSILON))
#define IGNORED(other, words, reason) .ignored = {ONUS_OPTION_##other, words, reason}
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

_Static_assert(ONUS_OPTION_COUNT <= 64, "a set of options is one word");

const onus_option onus_options[ONUS_OPTION_COUNT] = {
#define OPTION(id, ...) {__VA_ARGS__},
#include "host/query/options.def"
};
