/* source.h: texts, places in them, and messages that point at a place. */
#ifndef ONUS_FRONTENDS_PRISM_SOURCE_H
#define ONUS_FRONTENDS_PRISM_SOURCE_H

#include "base/pool.h"
#include "frontends/prism/limits.h"

typedef struct prism_source {
    const char *name;
    const char *text; /* Terminated, but may hold NUL before that. */
    uint32_t length;
} prism_source;

typedef struct prism_place {
    const prism_source *source;
    uint32_t offset;
} prism_place;

/** A place as people count it: from 1, and in characters. */
typedef struct prism_position {
    uint32_t offset, line, column;
} prism_position;

#define PRISM_FIRST_POSITION ((prism_position){.line = 1, .column = 1})

/** A copy of the name and the text, or NULL. */
const prism_source *prism_source_new(onus_pool *pool, const char *name, const char *text,
                                     size_t length);

/** Moves a position forwards to `offset`, in time linear in the distance. */
void prism_advance(const prism_source *source, prism_position *position, uint32_t offset);

/** The line of a place. Linear in its offset. */
uint32_t prism_line(prism_place place);

/** Records "file:line:column: message", with the source line and a caret below it. Further lines of
 * the message come after those. */
void prism_report(onus_context *context, onus_status status, prism_place place, const char *format,
                  ...) ONUS_PRINTF(4, 5);

/** Both report and yield false. */
#define PRISM_FAIL(context, place, ...)                                                            \
    (prism_report((context), ONUS_INVALID, (place), __VA_ARGS__), false)
#define PRISM_REFUSE(context, place, ...)                                                          \
    (prism_report((context), ONUS_TOO_LARGE, (place), __VA_ARGS__), false)

/** False, with a report, if `depth` is past PRISM_MAX_NESTING. */
bool prism_check_nesting(onus_context *context, prism_place place, size_t depth);

#endif
