#include "frontends/formats/drn/header.h"

#include "frontends/formats/builder/types.h"

/* The next line that is no comment. */
static const char *next_entry(onus_lines *lines)
{
    const char *line = NULL;
    do
        line = onus_next_line(lines);
    while (line != NULL && onus_starts_with(line, "//"));
    return line;
}

/* The next line, unless it has the next key, as it does where a value is empty. */
static const char *next_value_line(onus_lines *lines)
{
    const char *line = next_entry(lines);
    lines->again = line != NULL && line[0] == '@';
    return line == NULL || lines->again ? "" : line;
}

static bool read_count(onus_lines *lines, const char *value, uint64_t *count)
{
    const char *cursor = value;
    return (onus_take_number(&cursor, count) && *cursor == '\0') ||
           ONUS_BAD_LINE(lines, "expected a count, not '%.80s'", value);
}

static bool read_placeholders(onus_lines *lines, onus_model_builder *builder,
                              onus_drn_header *header, const char *cursor)
{
    for (; *cursor != '\0'; cursor = next_value_line(lines)) {
        const onus_word name = onus_take_until(&cursor, ':', ':');
        if (name.start[0] != '$' || !onus_take(&cursor, ':'))
            return ONUS_BAD_LINE(lines, "expected '$name : expression', not '%.80s'", lines->line);
        if (onus_table_find(&header->placeholders, name.start, name.length) != ONUS_NONE)
            return ONUS_BAD_LINE(lines, "%.*s is defined twice", ONUS_SHOWN(name));
        onus_branch_weight weight;
        if (!onus_parse_weight(onus_word_of(cursor), &weight))
            weight.value = -1; /* It may yet stand for a reward. */
        if (!ONUS_PUSH(builder->scratch, &header->placeholder_weights, weight) ||
            onus_table_add(builder->scratch, &header->placeholders, name.start, name.length) ==
                ONUS_NONE)
            return false;
    }
    return true;
}

typedef enum key {
    TYPE,
    VALUE_TYPE,
    PARAMETERS,
    PLACEHOLDERS,
    REWARD_MODELS,
    STATE_COUNT,
    CHOICE_COUNT,
    KEY_COUNT,
} key;

static const char *const key_names[KEY_COUNT] = {
    [TYPE] = "@type",
    [VALUE_TYPE] = "@value_type",
    [PARAMETERS] = "@parameters",
    [PLACEHOLDERS] = "@placeholders",
    [REWARD_MODELS] = "@reward_models",
    [STATE_COUNT] = "@nr_states",
    [CHOICE_COUNT] = "@nr_choices",
};

static bool read_key(onus_lines *lines, onus_model_builder *builder, onus_drn_header *header)
{
    const char *cursor = lines->line;
    const onus_word name = onus_take_until(&cursor, ':', ' ');
    key found = TYPE;
    while (found < KEY_COUNT && !onus_word_is(name, key_names[found]))
        found++;
    if (found == KEY_COUNT)
        return ONUS_BAD_LINE(lines, "expected a key such as @nr_states or @model, not '%.80s'",
                             lines->line);
    cursor = onus_skip_blanks(cursor);
    (void)onus_take(&cursor, ':');
    const char *value = *cursor == '\0' ? next_value_line(lines) : cursor;
    switch (found) {
    case TYPE:
        header->typed = true;
        return onus_builder_set_type(builder, onus_word_of(value));
    case VALUE_TYPE:
        header->parametric |= strcmp(value, "parametric") == 0;
        return true;
    case PARAMETERS:
        header->parametric |= *value != '\0';
        return true;
    case PLACEHOLDERS:
        return read_placeholders(lines, builder, header, value);
    case STATE_COUNT:
        header->counts_states = true;
        return read_count(lines, value, &header->state_count);
    case CHOICE_COUNT:
        header->counts_choices = true;
        return read_count(lines, value, &header->choice_count);
    default:
        header->reward_names = onus_format(
            builder->scratch, "%s%s", value == lines->line && lines->indent > 0 ? " " : "", value);
        return header->reward_names != NULL;
    }
}

bool onus_read_drn_header(onus_lines *lines, onus_model_builder *builder, onus_drn_header *header)
{
    const char *first = onus_next_line(lines);
    *header = (onus_drn_header){.from_prism = first != NULL &&
                                              onus_starts_with(first, "// Exported by prism")};
    lines->again = first != NULL;
    for (const char *line = NULL; (line = next_entry(lines)) != NULL;) {
        if (strcmp(line, "@model") != 0) {
            if (!read_key(lines, builder, header))
                return false;
        } else if (!header->typed || !header->counts_states) {
            return ONUS_BAD_LINE(lines, "%s must come before @model",
                                 key_names[header->typed ? STATE_COUNT : TYPE]);
        } else {
            return onus_builder_check_size(builder, header->state_count, header->choice_count);
        }
    }
    return ONUS_BAD_LINE(lines, "the file ends before @model");
}

/* A blank follows each name, so an empty one shows as a blank too many, if it is not the last. */
bool onus_add_drn_rewards(const onus_lines *lines, onus_model_builder *builder,
                          const onus_drn_header *header, size_t count)
{
    const char *cursor = header->reward_names == NULL ? "" : header->reward_names;
    size_t named = 0;
    for (const char *rest = onus_skip_blanks(cursor); *rest != '\0'; named++)
        (void)onus_take_word(&rest);
    if (named > count)
        return ONUS_BAD_LINE(lines, "@reward_models has %zu names, but here are %zu rewards", named,
                             count);
    for (size_t unnamed = count - named; builder->rewards.count < count;) {
        if (unnamed == 0)
            cursor = onus_skip_blanks(cursor);
        const onus_word name = onus_take_until(&cursor, ' ', '\t');
        cursor += *cursor != '\0';
        unnamed -= name.length == 0;
        if (!onus_builder_add_rewards(builder, name))
            return false;
    }
    return true;
}
