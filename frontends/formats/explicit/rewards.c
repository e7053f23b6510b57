/* rewards.c: .srew files, with rows `state reward`, and .trew files, whose rows are those of the
 * .tra with a reward for the probability. */
#include "frontends/formats/explicit/layout.h"

#include <inttypes.h>
#include <math.h>

/* What the rows of the current distribution have said of a target state. */
typedef struct target {
    uint64_t distribution; /* The last that leads here, from 1. */
    bool given;
    double reward;
} target;

typedef struct reader {
    onus_lines *lines;
    onus_model_builder *builder;
    size_t structure;
    uint64_t row_count;
    /* A distribution is a choice, or all of a chain's state. Its targets may repeat, in any order.
     */
    target *targets; /* Per state. */
    uint64_t distribution;
    size_t first, end;            /* Its transitions. */
    uint64_t source, next_choice; /* For rows that hold a whole distribution. */
} reader;

static bool take_state(const reader *file, const char **cursor, const char *role, uint32_t *state)
{
    return onus_take_state(file->lines, cursor, onus_builder_state_count(file->builder), role,
                           state);
}

/* An interval or a formula is read, but as no number. */
static bool read_reward(reader *file, onus_word word, double *reward)
{
    onus_branch_weight weight;
    file->row_count++;
    *reward = onus_parse_reward(word);
    return !isnan(*reward) ||
           (file->builder->weight_kind != ONUS_WEIGHTS_NUMERIC &&
            onus_parse_weight(word, &weight)) ||
           ONUS_BAD_LINE(file->lines, "expected a reward, not '%.*s', in '%.80s'", ONUS_SHOWN(word),
                         file->lines->line);
}

static bool read_state_row(reader *file, const char *cursor)
{
    uint32_t state = 0;
    double reward = 0;
    return take_state(file, &cursor, "state", &state) &&
           read_reward(file, onus_word_of(cursor), &reward) &&
           onus_builder_set_reward(file->builder, file->structure, ONUS_STATE_REWARD, state,
                                   reward);
}

static bool end_distribution(reader *file)
{
    onus_model_builder *builder = file->builder;
    for (size_t at = file->first; at < file->end; at++) {
        const target *to = &file->targets[builder->targets.items[at]];
        if (to->given && !onus_builder_set_reward(builder, file->structure, ONUS_TRANSITION_REWARD,
                                                  at, to->reward))
            return false;
    }
    return onus_poll(builder->pool->context);
}

static bool move_to_distribution(reader *file, uint32_t source, uint64_t choice)
{
    const onus_model_builder *builder = file->builder;
    size_t first = onus_builder_first_choice(builder, source);
    size_t end = onus_builder_first_choice(builder, source + 1);
    if (builder->kind == ONUS_MDP) {
        if (choice >= end - first)
            return ONUS_BAD_LINE(file->lines, "state %" PRIu32 " has no choice %" PRIu64, source,
                                 choice);
        first += choice;
        end = first + 1;
    }
    first = onus_builder_first_transition(builder, first);
    end = onus_builder_first_transition(builder, end);
    if (first == file->first && end == file->end && file->distribution > 0)
        return true;
    if (!end_distribution(file))
        return false;
    file->distribution++;
    file->first = first;
    file->end = end;
    for (size_t at = first; at < end; at++)
        file->targets[builder->targets.items[at]] = (target){.distribution = file->distribution};
    return true;
}

static bool give(reader *file, uint32_t state, onus_word word)
{
    target *to = &file->targets[state];
    double reward = 0;
    if (!read_reward(file, word, &reward))
        return false;
    if (to->distribution != file->distribution)
        return ONUS_BAD_LINE(file->lines,
                             "the model has no such transition to state %" PRIu32
                             "; is the file from another export?",
                             state);
    if (to->given && to->reward != reward && !isnan(reward))
        return ONUS_BAD_LINE(file->lines, "the transition has another reward already");
    *to = (target){file->distribution, true, reward};
    return true;
}

/* PRISM's option "rows": `source reward:target ...`, with a line for every distribution. */
static bool read_whole_distribution(reader *file, uint32_t source, const char *cursor)
{
    file->next_choice = source == file->source ? file->next_choice + 1 : 1;
    file->source = source;
    if (*cursor != '\0' && !move_to_distribution(file, source, file->next_choice - 1))
        return false;
    while (strchr(cursor, ':') != NULL) {
        const onus_word reward = onus_take_until(&cursor, ':', ':');
        uint32_t state = 0;
        (void)onus_take(&cursor, ':');
        if (!take_state(file, &cursor, "target state", &state) || !give(file, state, reward))
            return false;
    }
    return true;
}

static bool read_transition_row(reader *file, const char *cursor)
{
    uint32_t source = 0;
    uint64_t choice = 0;
    uint32_t state = 0;
    if (!take_state(file, &cursor, "source state", &source))
        return false;
    if (*cursor == '\0' || strchr(cursor, ':') != NULL)
        return read_whole_distribution(file, source, cursor);
    if (file->builder->kind == ONUS_MDP && !onus_take_number(&cursor, &choice))
        return ONUS_BAD_LINE(file->lines, "expected the number of a choice in '%.80s'",
                             file->lines->line);
    if (!move_to_distribution(file, source, choice) ||
        !take_state(file, &cursor, "target state", &state))
        return false;
    const onus_word reward = onus_take_word(&cursor);
    return (*cursor == '\0' || onus_is_letter(*cursor) ||
            ONUS_BAD_LINE(file->lines, "'%.80s' has a column too many", file->lines->line)) &&
           give(file, state, reward);
}

/* `states [choices] rows`. */
static bool read_counts(const reader *file, uint64_t *row_count)
{
    const char *cursor = onus_next_row(file->lines);
    uint64_t states = 0;
    if (cursor != NULL && onus_take_number(&cursor, &states))
        while (onus_take_number(&cursor, row_count))
            continue;
    if (cursor == NULL || *cursor != '\0' || *row_count == ONUS_UNCOUNTED)
        return ONUS_BAD_LINE(file->lines, "expected the numbers of states and of rewards");
    return states == onus_builder_state_count(file->builder) ||
           ONUS_BAD_LINE(file->lines,
                         "the rewards are for %" PRIu64 " states, but the model has %zu; is the "
                         "file from another export?",
                         states, onus_builder_state_count(file->builder));
}

bool onus_read_reward_rows(onus_lines *lines, onus_model_builder *builder, bool storm,
                           onus_reward_kind kind, size_t structure)
{
    ONUS_SCRATCH(scratch, builder->pool->context);
    const bool of_states = kind == ONUS_STATE_REWARD;
    reader file = {lines, builder, structure, .source = UINT64_MAX};
    file.targets = ONUS_NEW(&scratch, target, of_states ? 0 : onus_builder_state_count(builder));
    uint64_t claimed = ONUS_UNCOUNTED;
    if (file.targets == NULL || (!storm && !read_counts(&file, &claimed)))
        return false;
    for (const char *row = NULL; (row = onus_next_row(lines)) != NULL;)
        if (!(of_states ? read_state_row(&file, row) : read_transition_row(&file, row)))
            return false;
    if (!end_distribution(&file))
        return false;
    return claimed == ONUS_UNCOUNTED || claimed == file.row_count ||
           ONUS_BAD_FILE(
               lines->text,
               "the first line announces %" PRIu64 " rewards, but there are %" PRIu64 "%s", claimed,
               file.row_count, file.row_count < claimed ? "; is the file cut short?" : "");
}
