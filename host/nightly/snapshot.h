/* snapshot.h: what is compared from night to night, in a form that does not depend on the order
 * of modules or the numbers of states. A baseline is a snapshot in a file.
 *
 * Snapshots live in a pool. Each function takes O(n log n) time for n actors. */
#ifndef ONUS_HOST_NIGHTLY_SNAPSHOT_H
#define ONUS_HOST_NIGHTLY_SNAPSHOT_H

#include "base/table.h"
#include "frontends/formats/files.h"
#include "host/nightly/amount.h"
#include "host/report/report.h"

typedef struct onus_standing {
    const char *name; /* With its variables in order of their names. */
    const char *kind;
    onus_amount amount;
    const Onus__Actor *actor; /* Tonight's; NULL in a baseline. */
} onus_standing;

/** A module with a hash of its commands that ignores comments, blanks and their order. */
typedef struct onus_module_print {
    const char *name, *hash;
} onus_module_print;

typedef ONUS_LIST(onus_module_print) onus_module_prints;

/** The numbers of a result that belong to no actor. */
typedef enum onus_snapshot_figure {
    ONUS_PROPERTY_VALUE,
    ONUS_VALUE_OF_NONE,
    ONUS_VALUE_OF_ALL,
    ONUS_FIGURE_COUNT
} onus_snapshot_figure;

typedef struct onus_snapshot {
    onus_query_words question;
    const char *verdict;
    ONUS_LIST(onus_standing) standings;
    /* Numbers the standings by keys that hold from night to night: the name, or for states that
     * are known by number only, their place in the ranking. */
    onus_table keys;
    onus_amount unlisted; /* The value of an actor without a standing. */
    const char *holds; /* "true", "false" or "unknown"; NULL if that is not asked or not stored. */
    bool has_figure[ONUS_FIGURE_COUNT];
    onus_amount figures[ONUS_FIGURE_COUNT];
    onus_strings path;  /* The counterexample's states. */
    size_t loop_length; /* If that is a lasso. */
    onus_module_prints modules;
} onus_snapshot;

/** Fingerprints the modules whose commands have a text. The result does not refer to the model. */
bool onus_print_modules(onus_pool *pool, const onus_model *model, onus_module_prints *prints);

/** Refers to the report, and leaves `modules` as it is. */
bool onus_take_snapshot(onus_pool *pool, const onus_report *report, onus_snapshot *snapshot);

/** Sorts the standings and fills `keys`. Two of one name are ONUS_INVALID. */
bool onus_index_snapshot(onus_pool *pool, onus_snapshot *snapshot);

/** The standing with that key, or NULL. */
const onus_standing *onus_find_standing(const onus_snapshot *snapshot, const char *key);

/** JSON with a line per actor and per state, in an order that values do not affect. */
void onus_write_baseline(onus_text *text, const onus_snapshot *snapshot);

/** Faults are ONUS_INVALID, and name the file. */
bool onus_read_baseline(onus_pool *pool, const onus_file *file, onus_snapshot *snapshot);

#endif
