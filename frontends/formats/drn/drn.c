#include "frontends/formats/drn/drn.h"

#include "frontends/formats/drn/header.h"

#include <inttypes.h>
#include <math.h>

typedef struct reader {
    onus_lines *lines;
    onus_model_builder *builder;
    onus_drn_header header;
    uint64_t choices_in_state;
    uint64_t valued_states;
    bool after_state_line;
} reader;

/* Passes over "[1, [2, 3]]" or "{4}". */
static bool skip_brackets(const onus_lines *lines, const char **cursor)
{
    const char open = **cursor;
    const char close = open == '[' ? ']' : '}';
    size_t depth = 0;
    for (const char *at = *cursor; *at != '\0'; at++) {
        depth += *at == open;
        if (*at == close && --depth == 0) {
            *cursor = onus_skip_blanks(at + 1);
            return true;
        }
    }
    return ONUS_BAD_LINE(lines, "'%c' has no '%c'", open, close);
}

static double parse_reward(const reader *file, onus_word word)
{
    const uint32_t found =
        word.length > 0 && word.start[0] == '$'
            ? onus_table_find(&file->header.placeholders, word.start, word.length)
            : ONUS_NONE;
    if (found == ONUS_NONE)
        return onus_parse_reward(word);
    const onus_branch_weight weight = file->header.placeholder_weights.items[found];
    return weight.kind == ONUS_WEIGHTS_NUMERIC && weight.value >= 0 ? weight.value : NAN;
}

/* `[1, 0.5]`, of the last state or choice. Intervals nest in it, and are no numbers. */
static bool read_rewards(reader *file, onus_word vector, onus_reward_kind kind, double factor)
{
    onus_model_builder *builder = file->builder;
    const char *cursor = onus_skip_blanks(vector.start + 1);
    if (!builder->wants_rewards || builder->odd_reward || vector.length == 0 || *cursor == ']')
        return true;
    size_t count = 1;
    for (size_t at = 1; at < vector.length; at++) {
        count += vector.start[at] == ',';
        builder->odd_reward |= vector.start[at] == '[';
    }
    if (builder->odd_reward)
        return true;
    if (builder->rewards.count == 0 &&
        !onus_add_drn_rewards(file->lines, builder, &file->header, count))
        return false;
    if (count != builder->rewards.count)
        return ONUS_BAD_LINE(file->lines, "expected %zu reward%s, not %zu", builder->rewards.count,
                             onus_plural(builder->rewards.count), count);
    const size_t items =
        kind == ONUS_STATE_REWARD ? onus_builder_state_count(builder) : builder->choice_count;
    for (size_t at = 0; at < count; at++, (void)onus_take(&cursor, ',')) {
        const double reward = parse_reward(file, onus_take_until(&cursor, ',', ']'));
        if (!onus_builder_set_reward(builder, at, kind, items - 1, reward * factor))
            return false;
    }
    return true;
}

static bool read_labels(reader *file, const char *cursor, uint32_t state)
{
    while (*cursor != '\0') {
        onus_word name;
        if (*cursor == '"') {
            const char *end = strchr(cursor + 1, '"');
            if (end == NULL)
                return ONUS_BAD_LINE(file->lines, "a label has no closing quote");
            name = (onus_word){cursor + 1, (size_t)(end - cursor - 1)};
            cursor = onus_skip_blanks(end + 1);
        } else {
            name = onus_take_word(&cursor);
        }
        const uint32_t label = onus_builder_label(file->builder, name);
        if (label == ONUS_NONE || !onus_builder_add_to_label(file->builder, label, state))
            return false;
    }
    return true;
}

/* Either all states have a valuation or none has. */
static bool check_valuations(const reader *file, uint64_t expected)
{
    return file->valued_states == expected ||
           ONUS_BAD_LINE(file->lines, "state %" PRIu64 " has no valuation, but others have",
                         file->valued_states);
}

/* `state ID [!RATE] [{OBSERVATION}] [[REWARDS]] [LABEL ...]` */
static bool read_state(reader *file, const char *cursor)
{
    const uint64_t state = onus_builder_state_count(file->builder);
    uint64_t number = 0;
    if (!onus_take_number(&cursor, &number) || number != state)
        return ONUS_BAD_LINE(file->lines, "expected state %" PRIu64 ", not '%.80s'", state,
                             file->lines->line);
    if (state == file->header.state_count)
        return ONUS_BAD_LINE(file->lines,
                             "there are more states than the %" PRIu64 " of @nr_states", state);
    if (file->valued_states > 0 && !check_valuations(file, state))
        return false;
    double exit_rate = 0;
    onus_word rewards = {cursor, 0};
    while (*cursor == '!' || *cursor == '[' || *cursor == '{') {
        const char *start = cursor;
        if (onus_take(&cursor, '!') && *cursor != '[')
            exit_rate = parse_reward(file, onus_take_word(&cursor));
        else if (!skip_brackets(file->lines, &cursor))
            return false;
        if (*start == '[')
            rewards = onus_word_between(start, cursor);
    }
    file->choices_in_state = 0;
    return onus_builder_add_state(file->builder) &&
           read_rewards(file, rewards, ONUS_STATE_REWARD,
                        onus_builder_sojourn_factor(file->builder, exit_rate)) &&
           read_labels(file, cursor, (uint32_t)state);
}

/* "x=3", "b" or "!b". Since Storm 1.14 a true Boolean is empty, so its name has to come from a
 * state where it is false. */
static bool read_item(reader *file, size_t variable, onus_word item)
{
    onus_word name = item;
    onus_given_value value = {.type = ONUS_VALUE_BOOLEAN, .number = true};
    const char *equals = memchr(item.start, '=', item.length);
    if (equals != NULL) {
        name = onus_word_between(item.start, equals);
        const char *text = onus_skip_blanks(equals + 1);
        const char *end = item.start + item.length;
        if (text >= end || name.length == 0)
            return ONUS_BAD_LINE(file->lines, "expected 'name=value', not '%.*s'",
                                 ONUS_SHOWN(item));
        value = onus_parse_value(onus_word_between(text, end));
    } else if (item.length > 0 && item.start[0] == '!') {
        name = (onus_word){item.start + 1, item.length - 1};
        value.number = false;
    }
    const char *known = file->builder->variables.items[variable].name;
    if (item.length > 0 && known == NULL &&
        !onus_builder_name_variable(file->builder, variable, name))
        return false;
    if (item.length > 0 && known != NULL && !onus_word_is(name, known))
        return ONUS_BAD_LINE(file->lines, "expected the variable %s, not '%.*s'", known,
                             ONUS_SHOWN(item));
    return onus_builder_add_value(file->builder, variable, value);
}

/* `//[!done & x=0]` */
static bool read_valuation(reader *file, const char *cursor)
{
    onus_model_builder *builder = file->builder;
    if (!check_valuations(file, onus_builder_state_count(builder) - 1))
        return false;
    const bool first = file->valued_states++ == 0;
    const char *end = cursor + strlen(cursor) - 1;
    if (*end != ']')
        return ONUS_BAD_LINE(file->lines, "the valuation does not end with ']'");
    size_t count = 0;
    for (; cursor < end; count++) {
        const char *start = onus_skip_blanks(cursor + 1);
        for (cursor = start; cursor < end && *cursor != '&';)
            cursor++;
        if ((first && !onus_builder_add_variable(builder)) ||
            (count < builder->variables.count &&
             !read_item(file, count, onus_word_between(start, cursor))))
            return false;
    }
    return count == builder->variables.count ||
           ONUS_BAD_LINE(file->lines, "the state has %zu value%s, but state 0 has %zu", count,
                         onus_plural(count), builder->variables.count);
}

/* `action NAME [[REWARDS]]`. Without --buildchoicelab, NAME is the choice's position. */
static bool read_action(reader *file, const char *cursor)
{
    const char *end = cursor;
    while (*end != '\0' && !(*end == '[' && onus_is_blank(end[-1])))
        end++;
    onus_word name = onus_word_between(cursor, end);
    uint64_t position = 0;
    if (onus_word_is(name, "__NOLABEL__") || (onus_take_number(&cursor, &position) &&
                                              cursor == end && position == file->choices_in_state))
        name.length = 0;
    file->choices_in_state++;
    const uint32_t action = onus_builder_action(file->builder, name);
    const char *after = end;
    if (action == ONUS_NONE || !onus_builder_add_choice(file->builder, action) ||
        (*end == '[' && !skip_brackets(file->lines, &after)))
        return false;
    return after == end || read_rewards(file, onus_word_between(end, after), ONUS_CHOICE_REWARD, 1);
}

static bool read_weight(const reader *file, onus_word word, onus_branch_weight *weight)
{
    bool valid = false;
    if (word.start[0] == '$') {
        const uint32_t found = onus_table_find(&file->header.placeholders, word.start, word.length);
        if (found == ONUS_NONE)
            return ONUS_BAD_LINE(file->lines, "%.*s is not among the @placeholders",
                                 ONUS_SHOWN(word));
        *weight = file->header.placeholder_weights.items[found];
        valid = weight->value >= 0;
    } else {
        valid = onus_parse_weight(word, weight);
    }
    return (valid && (weight->kind != ONUS_WEIGHTS_PARAMETRIC || file->header.parametric)) ||
           ONUS_BAD_LINE(file->lines, "expected a probability or rate, not '%.*s'",
                         ONUS_SHOWN(word));
}

/* `TARGET : VALUE`. Those that follow a state line directly form its first choice. */
static bool read_transition(reader *file, const char *cursor)
{
    uint64_t target = 0;
    if (!onus_take_number(&cursor, &target) || !onus_take(&cursor, ':'))
        return ONUS_BAD_LINE(file->lines,
                             "expected 'state', 'action' or 'target : probability', not '%.80s'",
                             file->lines->line);
    if (target >= file->header.state_count)
        return ONUS_BAD_LINE(file->lines,
                             "there is no target state %" PRIu64 ": @nr_states is %" PRIu64, target,
                             file->header.state_count);
    onus_branch branch = {.target = (uint32_t)target};
    if (!read_weight(file, onus_word_of(cursor), &branch.weight))
        return false;
    if (file->choices_in_state == 0) {
        file->choices_in_state = 1;
        if (!onus_builder_add_choice(file->builder, ONUS_UNNAMED_ACTION))
            return false;
    }
    return onus_builder_add_transition(file->builder, branch);
}

static bool read_line(reader *file, const char *cursor)
{
    const bool after_state_line = file->after_state_line;
    if (cursor[0] == '/' && cursor[1] == '/') {
        if (!after_state_line || cursor[2] != '[')
            return true;
        file->after_state_line = false;
        return read_valuation(file, cursor + 2);
    }
    file->after_state_line = cursor[0] == 's' && onus_take_keyword(&cursor, "state");
    if (file->after_state_line)
        return read_state(file, cursor);
    if (onus_builder_state_count(file->builder) == 0)
        return ONUS_BAD_LINE(file->lines, "expected state 0, not '%.80s'", cursor);
    return cursor[0] == 'a' && onus_take_keyword(&cursor, "action") ? read_action(file, cursor)
                                                                    : read_transition(file, cursor);
}

static bool check_count(const reader *file, const char *things, uint64_t claimed, uint64_t found)
{
    return claimed == found ||
           ONUS_BAD_FILE(file->lines->text, "@nr_%s is %" PRIu64 ", but there are %" PRIu64 " %s%s",
                         things, claimed, found, things,
                         found < claimed ? "; is the file cut short?" : "");
}

static bool note_nameless_variables(onus_model_builder *builder)
{
    const size_t count = builder->variables.count - builder->variable_names.count;
    return count == 0 || onus_note(builder->pool, &builder->loaded->notes,
                                   "%s: %zu Boolean variable%s left out, since DRN does not name "
                                   "one that is true in every state; UMB does",
                                   builder->file->name, count, count == 1 ? " is" : "s are");
}

static void reverse_rewards(onus_model_builder *builder)
{
    onus_collected_rewards *rewards = builder->rewards.items;
    for (size_t low = 0, high = builder->rewards.count; low + 1 < high; low++) {
        const onus_collected_rewards first = rewards[low];
        rewards[low] = rewards[--high];
        rewards[high] = first;
    }
}

bool onus_read_drn(onus_lines *lines, onus_model_builder *builder)
{
    reader file = {.lines = lines, .builder = builder};
    if (!onus_read_drn_header(lines, builder, &file.header))
        return false;
    for (const char *line = NULL; (line = onus_next_line(lines)) != NULL;)
        if (!read_line(&file, line))
            return false;
    builder->merges = true;
    builder->reorders_rewards = !file.header.from_prism;
    if (file.header.from_prism)
        reverse_rewards(builder);
    return onus_lines_ok(lines) &&
           check_count(&file, "states", file.header.state_count,
                       onus_builder_state_count(builder)) &&
           (!file.header.counts_choices ||
            check_count(&file, "choices", file.header.choice_count, builder->choice_count)) &&
           (file.valued_states == 0 || check_valuations(&file, file.header.state_count)) &&
           note_nameless_variables(builder);
}
