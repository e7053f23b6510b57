/* labels.c: .lab files, which declare labels and then list those of each state, and Storm's
 * .chlab files, which do the same for choices. */
#include "frontends/formats/explicit/sections.h"

#include <inttypes.h>

/* How the rows refer to the labels: by number in PRISM's form, by name in Storm's. */
typedef struct declarations {
    onus_table keys;
    onus_indices labels; /* Per key. */
} declarations;

static bool declare(onus_lines *lines, onus_model_builder *builder, declarations *declared,
                    onus_word key, uint32_t label)
{
    if (onus_table_find(&declared->keys, key.start, key.length) != ONUS_NONE)
        return ONUS_BAD_LINE(lines, "the label %.*s is declared twice", ONUS_SHOWN(key));
    return label != ONUS_NONE && ONUS_PUSH(builder->scratch, &declared->labels, label) &&
           onus_table_add(builder->scratch, &declared->keys, key.start, key.length) != ONUS_NONE &&
           onus_tick(builder->pool->context, declared->keys.count);
}

/* `0="init" 1="deadlock"` */
static bool read_numbered_names(onus_lines *lines, onus_model_builder *builder,
                                declarations *declared)
{
    const char *cursor = onus_next_row(lines);
    while (cursor != NULL && *cursor != '\0') {
        const onus_word key = onus_take_until(&cursor, '=', '"');
        const char *end =
            onus_take(&cursor, '=') && *cursor == '"' ? strchr(cursor + 1, '"') : NULL;
        if (end == NULL || onus_parse_value(key).type != ONUS_VALUE_INTEGER)
            break;
        const onus_word name = {cursor + 1, (size_t)(end - cursor - 1)};
        if (!declare(lines, builder, declared, key, onus_builder_label(builder, name)))
            return false;
        cursor = onus_skip_blanks(end + 1);
        if (*cursor == '\0')
            return true;
    }
    return ONUS_BAD_LINE(lines, "expected the names of the labels, as in 0=\"init\" 1=\"bad\"");
}

/* Passes over comments. True if they end with Storm's "#DECLARATION", which looks like one. */
static bool find_declaration(onus_lines *lines)
{
    for (const char *line = NULL; (line = onus_next_line(lines)) != NULL;) {
        if (onus_starts_with(line, "#DECLARATION"))
            return true;
        if (line[0] != '#') {
            lines->again = true;
            break;
        }
    }
    return false;
}

/* The names from there up to "#END". `number` says what each stands for. */
static bool read_declaration(onus_lines *lines, onus_model_builder *builder, declarations *declared,
                             uint32_t number(onus_model_builder *, onus_word))
{
    for (const char *cursor = onus_skip_blanks(lines->line + strlen("#DECLARATION"));
         cursor != NULL; cursor = onus_next_line(lines)) {
        while (*cursor != '\0') {
            const onus_word name = onus_take_word(&cursor);
            if (onus_word_is(name, "#END"))
                return true;
            if (!declare(lines, builder, declared, name, number(builder, name)))
                return false;
        }
    }
    return ONUS_BAD_LINE(lines, "#DECLARATION has no #END");
}

static bool take_declared(onus_lines *lines, const declarations *declared, const char **cursor,
                          uint32_t *label)
{
    const onus_word key = onus_take_word(cursor);
    const uint32_t found = onus_table_find(&declared->keys, key.start, key.length);
    if (found >= declared->labels.count)
        return ONUS_BAD_LINE(lines, "the label %.*s is not declared", ONUS_SHOWN(key));
    *label = declared->labels.items[found];
    return true;
}

bool onus_read_labels(onus_lines *lines, onus_model_builder *builder)
{
    declarations declared = {0};
    if (find_declaration(lines) ? !read_declaration(lines, builder, &declared, onus_builder_label)
                                : !read_numbered_names(lines, builder, &declared))
        return false;
    for (const char *row = NULL; (row = onus_next_row(lines)) != NULL;) {
        uint32_t state = 0;
        if (!onus_take_state(lines, &row, onus_builder_state_count(builder), "state", &state))
            return false;
        (void)onus_take(&row, ':');
        for (uint32_t label = 0; *row != '\0';)
            if (!take_declared(lines, &declared, &row, &label) ||
                !onus_builder_add_to_label(builder, label, state))
                return false;
    }
    return onus_lines_ok(lines);
}

static bool take_choice(onus_lines *lines, const onus_model_builder *builder, const char **cursor,
                        size_t *choice)
{
    const size_t state_count = onus_builder_state_count(builder);
    uint32_t state = 0;
    if (!onus_take_state(lines, cursor, state_count, "state", &state))
        return false;
    const size_t first = onus_builder_first_choice(builder, state);
    const size_t count = onus_builder_first_choice(builder, state + 1) - first;
    uint64_t number = 0;
    if (!onus_take_number(cursor, &number) || number >= count)
        return ONUS_BAD_LINE(
            lines, "expected the number of one of the %zu choices of state %" PRIu32, count, state);
    *choice = first + number;
    return true;
}

bool onus_read_choice_labels(onus_lines *lines, onus_model_builder *builder)
{
    declarations declared = {0};
    if (!find_declaration(lines))
        return ONUS_BAD_LINE(lines, "expected #DECLARATION");
    if (!read_declaration(lines, builder, &declared, onus_builder_action))
        return false;
    builder->merges = true;
    onus_text joined = onus_text_open(builder->scratch);
    for (const char *row = NULL; (row = onus_next_row(lines)) != NULL;) {
        size_t choice = 0;
        if (!take_choice(lines, builder, &row, &choice))
            return false;
        /* Several labels make one action, named as in Storm's UMB files. */
        onus_text_clear(&joined);
        for (uint32_t label = 0; *row != '\0';) {
            if (!take_declared(lines, &declared, &row, &label))
                return false;
            onus_text_add(&joined, joined.bytes.count == 0 ? "" : ",");
            onus_text_add(&joined, onus_table_key(&builder->actions, label));
        }
        const char *name = onus_text_finish(&joined);
        const uint32_t action =
            name == NULL ? ONUS_NONE : onus_builder_action(builder, onus_word_of(name));
        if (action == ONUS_NONE || !onus_builder_set_action(builder, choice, action))
            return false;
    }
    return onus_lines_ok(lines);
}
