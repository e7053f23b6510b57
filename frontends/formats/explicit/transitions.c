/* transitions.c: the rows of a .tra file. */
#include "frontends/formats/explicit/layout.h"

#include <inttypes.h>

static const onus_branch_weight certain = {ONUS_WEIGHTS_NUMERIC, 1};

typedef struct reader {
    onus_lines *lines;
    onus_model_builder *builder;
    onus_layout layout;
    uint64_t state_bound;  /* No state's number is as high. */
    uint64_t states_named; /* One more than the highest so far. */
    uint64_t row_count, rowless_states;
    uint64_t next_choice; /* The number of the current state's next choice. */
    uint32_t action;      /* Of the current choice. */
    uint64_t first_parametric_line;
    bool has_formula; /* Some weight is more than a parameter's name. */
} reader;

static bool take_state(reader *file, const char **cursor, const char *role, uint32_t *state)
{
    if (!onus_take_state(file->lines, cursor, file->state_bound, role, state))
        return false;
    if (*state < file->states_named)
        return true;
    file->states_named = (uint64_t)*state + 1;
    return onus_builder_check_size(file->builder, file->states_named, 0);
}

/* Adds states without rows until there are `count`. Storm gives each a loop. */
static bool add_rowless_states(reader *file, uint64_t count)
{
    onus_model_builder *builder = file->builder;
    file->rowless_states += count - onus_builder_state_count(builder);
    if (file->rowless_states > file->row_count + ONUS_MAX_ISOLATED_STATES)
        return ONUS_OVERSIZED_FILE(file->lines->text,
                                   "%" PRIu64 " states have no transition; the limit is %d",
                                   file->rowless_states, ONUS_MAX_ISOLATED_STATES);
    for (uint32_t state = (uint32_t)onus_builder_state_count(builder); state < count; state++) {
        if (!onus_builder_add_state(builder))
            return false;
        if (file->layout.storm &&
            (!onus_builder_add_choice(builder, ONUS_UNNAMED_ACTION) ||
             !onus_builder_add_transition(builder,
                                          (onus_branch){.target = state, .weight = certain}) ||
             !onus_builder_add_to_label(builder, ONUS_DEADLOCK_LABEL, state)))
            return false;
    }
    return true;
}

static bool move_to_state(reader *file, uint32_t source)
{
    const size_t count = onus_builder_state_count(file->builder);
    if ((size_t)source + 1 == count)
        return true;
    if (source < count)
        return ONUS_BAD_LINE(file->lines,
                             "state %" PRIu32 " comes after state %zu, but rows must ascend by "
                             "source",
                             source, count - 1);
    file->next_choice = 0;
    return add_rowless_states(file, source) && onus_builder_add_state(file->builder);
}

static bool move_to_choice(reader *file, uint64_t choice, uint32_t action)
{
    if (choice == file->next_choice) {
        file->next_choice++;
        file->action = action;
        return onus_builder_add_choice(file->builder, action);
    }
    if (file->next_choice == 0 || choice != file->next_choice - 1)
        return ONUS_BAD_LINE(file->lines,
                             "expected choice %" PRIu64 ", not %" PRIu64
                             ": a state's choices count "
                             "up from 0",
                             file->next_choice, choice);
    if (!file->layout.weighted)
        return ONUS_BAD_LINE(file->lines, "the choice has a second target, but no probabilities");
    return action == file->action ||
           ONUS_BAD_LINE(file->lines, "the rows of one choice differ in their action");
}

static bool read_weight(reader *file, onus_word word, onus_branch_weight *weight)
{
    if (word.length == 1 && word.start[0] == '1') {
        *weight = certain;
        return true;
    }
    if (!onus_parse_weight(word, weight))
        return ONUS_BAD_LINE(file->lines, "expected a probability or rate, not '%.*s', in '%.80s'",
                             ONUS_SHOWN(word), file->lines->line);
    if (weight->kind == ONUS_WEIGHTS_PARAMETRIC) {
        if (file->first_parametric_line == 0)
            file->first_parametric_line = file->lines->number;
        file->has_formula |= strcspn(word.start, "+-*/^") < word.length;
    }
    if (!file->layout.typed && !file->layout.choices && weight->value > 1)
        file->builder->kind = ONUS_CTMC;
    return true;
}

/* The action, which must end the row. Storm ignores all that follows the probability. */
static bool read_action(reader *file, const char *cursor, uint32_t *action)
{
    *action = ONUS_UNNAMED_ACTION;
    if (*cursor == '\0' || (file->layout.storm && !onus_is_letter(*cursor)))
        return true;
    const onus_word name = onus_take_word(&cursor);
    onus_branch_weight weight;
    if (!file->layout.storm && (*cursor != '\0' || (onus_parse_weight(name, &weight) &&
                                                    weight.kind != ONUS_WEIGHTS_PARAMETRIC)))
        return ONUS_BAD_LINE(file->lines, "expected 'source %starget %s[action]', not '%.80s'",
                             file->layout.choices ? "choice " : "",
                             file->layout.weighted ? "probability " : "", file->lines->line);
    *action = onus_builder_action(file->builder, name);
    return *action != ONUS_NONE;
}

static bool add(reader *file, uint64_t choice, onus_branch branch)
{
    file->row_count++;
    if (!file->layout.choices)
        return onus_builder_add_branch(file->builder, branch);
    return move_to_choice(file, choice, branch.action) &&
           onus_builder_add_transition(file->builder, branch);
}

/* An interval may have a blank after its comma. */
static onus_word take_weight_word(const char **cursor)
{
    onus_word word = onus_take_word(cursor);
    if (word.length > 0 && word.start[0] == '[' && word.start[word.length - 1] == ',') {
        const onus_word rest = onus_take_word(cursor);
        word = onus_word_between(word.start, rest.start + rest.length);
    }
    return word;
}

/* PRISM's option "rows" puts a choice on one line: `weight:target ... [action]`. */
static bool read_whole_choice(reader *file, const char *cursor)
{
    const char *rest = strrchr(cursor, ':');
    (void)onus_take_word(&rest);
    uint32_t action = ONUS_UNNAMED_ACTION;
    if (!read_action(file, rest, &action))
        return false;
    for (const uint64_t choice = file->next_choice; cursor < rest;) {
        onus_branch branch = {.action = action};
        if (!read_weight(file, onus_take_until(&cursor, ':', ' '), &branch.weight))
            return false;
        (void)onus_take(&cursor, ':');
        if (!take_state(file, &cursor, "target state", &branch.target))
            return false;
        if (onus_take(&cursor, ':'))
            branch.action = onus_builder_action(file->builder, onus_take_word(&cursor));
        if (branch.action == ONUS_NONE || !add(file, choice, branch) ||
            !onus_tick(file->builder->pool->context, file->row_count))
            return false;
    }
    return true;
}

/* `- state -` or `- - state -`. */
static bool read_initial_state(reader *file, const char *cursor)
{
    while (onus_take_keyword(&cursor, "-"))
        continue;
    uint32_t state = 0;
    return take_state(file, &cursor, "state", &state) &&
           onus_builder_add_to_label(file->builder, ONUS_INIT_LABEL, state);
}

static bool read_row(reader *file, const char *cursor)
{
    if (*cursor == '-')
        return read_initial_state(file, cursor);
    uint32_t source = 0;
    if (!take_state(file, &cursor, "source state", &source) || !move_to_state(file, source))
        return false;
    const char *ahead = cursor;
    uint64_t choice = 0;
    const bool numbered = onus_take_number(&ahead, &choice) && *ahead != ':';
    if (!numbered && strchr(cursor, ':') != NULL)
        return read_whole_choice(file, cursor);
    if (file->layout.choices && !numbered)
        return ONUS_BAD_LINE(file->lines, "expected the number of a choice in '%.80s'",
                             file->lines->line);
    cursor = file->layout.choices ? ahead : cursor;
    onus_branch branch = {.weight = certain};
    return take_state(file, &cursor, "target state", &branch.target) &&
           (!file->layout.weighted ||
            read_weight(file, take_weight_word(&cursor), &branch.weight)) &&
           read_action(file, cursor, &branch.action) && add(file, choice, branch);
}

static bool check_count(const reader *file, uint64_t claimed, uint64_t found, const char *things)
{
    return claimed == ONUS_UNCOUNTED || claimed == found ||
           ONUS_BAD_FILE(file->lines->text,
                         "the first line announces %" PRIu64 " %s, but there are %" PRIu64 "%s",
                         claimed, things, found, found < claimed ? "; is the file cut short?" : "");
}

/* Parameters are not declared, so a stray word could pass for one. Real probabilities that depend
 * on p come with the likes of 1-p. */
static bool check_parameters(const reader *file)
{
    if (file->first_parametric_line == 0 || file->has_formula || file->builder->kind == ONUS_CTMC)
        return true;
    onus_record_bad_file(file->lines->text, ONUS_INVALID, file->first_parametric_line,
                         "expected a probability or rate, but found a word");
    return false;
}

bool onus_read_transitions(onus_lines *lines, onus_model_builder *builder, bool *storm)
{
    reader file = {.lines = lines, .builder = builder};
    if (!onus_read_layout(lines, builder, &file.layout))
        return false;
    *storm = file.layout.storm;
    file.state_bound = *storm ? UINT32_MAX : file.layout.state_count;
    for (const char *row = NULL; (row = onus_next_row(lines)) != NULL;)
        if (!read_row(&file, row))
            return false;
    return onus_lines_ok(lines) && check_parameters(&file) &&
           check_count(&file, file.layout.row_count, file.row_count, "transitions") &&
           (!file.layout.choices ||
            check_count(&file, file.layout.choice_count, builder->choice_count, "choices")) &&
           add_rowless_states(&file, *storm ? file.states_named : file.layout.state_count) &&
           onus_builder_end_state(builder);
}
