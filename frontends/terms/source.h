/* source.h: texts, places in them, and messages that point at a place. */
#ifndef ONUS_FRONTENDS_TERMS_SOURCE_H
#define ONUS_FRONTENDS_TERMS_SOURCE_H

#include "base/pool.h"
#include "frontends/terms/limits.h"

typedef struct source_file {
    const char *name;
    const char *text; /* Terminated, but may hold NUL before that. */
    uint32_t length;
    bool unnumbered; /* The name says where the text is, so messages give no line and column. */
} source_file;

typedef struct source_place {
    const source_file *source;
    uint32_t offset;
} source_place;

/** A place as people count it: from 1, and in characters. */
typedef struct source_position {
    uint32_t offset, line, column;
} source_position;

#define SOURCE_FIRST_POSITION ((source_position){.line = 1, .column = 1})

/** A copy of the name and the text, or NULL. */
const source_file *source_new(onus_pool *pool, const char *name, const char *text, size_t length);

/** Moves a position forwards to `offset`, in time linear in the distance. */
void source_advance(const source_file *source, source_position *position, uint32_t offset);

/** The line of a place. Linear in its offset. */
uint32_t source_line(source_place place);

/** Records "file:line:column: message", with the source line and a caret below it. Further lines of
 * the message come after those. */
void source_report(onus_context *context, onus_status status, source_place place,
                   const char *format, ...) ONUS_PRINTF(4, 5);

/** Both report and yield false. */
#define SOURCE_FAIL(context, place, ...)                                                           \
    (source_report((context), ONUS_INVALID, (place), __VA_ARGS__), false)
#define SOURCE_REFUSE(context, place, ...)                                                         \
    (source_report((context), ONUS_TOO_LARGE, (place), __VA_ARGS__), false)

/** Forgets a fault or a passed limit of a text and returns a copy of its message. Any other
 *  failure stays, and gives NULL. */
const char *source_take_fault(onus_pool *pool);

/** False, with a report, if `depth` is past SOURCE_MAX_NESTING. */
bool source_check_nesting(onus_context *context, source_place place, size_t depth);

#endif
