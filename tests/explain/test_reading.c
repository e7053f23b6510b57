/* A reader who has only the rules' words, and plays by them, gets what the explanation claims. */
#include "tests/explain/programs.h"

#include "base/hash.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

enum { SIZE = 4, MOST_STATES = (SIZE + 1) * (SIZE + 1), ROUNDS = 20000 };

/* One module, one command to a line. The values of g are the actors. */
static const char *random_program(onus_pool *pool, uint64_t *seed)
{
    static const char *const updates[] = {
        "(y'=min(y+1,4))", "(y'=max(y-1,0))",        "(y'=0)",       "(y'=3)", "(g'=0)", "(g'=1)",
        "(g'=2)",          "(g'=2)&(y'=min(y+1,4))", "(g'=1)&(y'=2)"};
    static const char *const guards[] = {"g=0", "g=1", "g=2", "y<2", "y>1", "y=2&g>0", "y!=3&g<2"};
    onus_text text = onus_text_open(pool);
    onus_text_add(&text, "mdp module M g : [0..2]; y : [0..4];\n");
    for (uint32_t count = 5 + onus_random_below(seed, 6); count > 0; count--) {
        onus_text_format(&text, "[] %s -> ",
                         guards[onus_random_below(seed, ONUS_COUNT_OF(guards))]);
        if (onus_random_below(seed, 2) == 0)
            onus_text_format(&text, "0.5 : %s + 0.5 : ",
                             updates[onus_random_below(seed, ONUS_COUNT_OF(updates))]);
        onus_text_format(&text, "%s;\n", updates[onus_random_below(seed, ONUS_COUNT_OF(updates))]);
    }
    onus_text_add(&text, "endmodule label \"bad\" = y=4;");
    return onus_text_finish(&text);
}

typedef struct reader {
    const onus_model *model;
    const Onus__Query *query;
    const Onus__Actor *actor;
    double values[MOST_STATES];
} reader;

static int64_t value_of(const reader *reader, char name, uint32_t state)
{
    return onus_value(&reader->model->variables[name == 'y'], state);
}

/* Reads "g=1 & y<=3". */
static bool holds(const reader *reader, const char *when, uint32_t state)
{
    while (*when != '\0') {
        char *end = NULL;
        const int64_t value = value_of(reader, when[0], state);
        const long bound = strtol(strchr(when, '=') + 1, &end, 10);
        if (when[1] == '<' ? value > bound : when[1] == '>' ? value < bound : value != bound)
            return false;
        when = end + strspn(end, " &");
    }
    return true;
}

static bool names_outcome(const char *take)
{
    return strncmp(take, "at ", 3) == 0;
}

/* Reads "take line 3 (...)" or "at line 3 pick g'=1 & y'=y+1", or the same with "avoid". */
static bool matches(const reader *reader, const char *take, uint32_t state, uint32_t choice,
                    uint32_t target)
{
    const onus_model *model = reader->model;
    const onus_origin *origin = onus_choice_origin(model, choice);
    if (origin->command_count == 0 || strtol(strstr(take, "line ") + strlen("line "), NULL, 10) !=
                                          model->commands[origin->commands[0]].line)
        return false;
    for (const char *at = strchr(take, '\''); names_outcome(take) && at != NULL;
         at = strchr(at + 1, '\'')) {
        const int64_t wanted = isalpha(at[2])
                                   ? value_of(reader, at[-1], state) + strtol(at + 3, NULL, 10)
                                   : strtol(at + 2, NULL, 10);
        if (value_of(reader, at[-1], target) != wanted)
            return false;
    }
    return true;
}

typedef struct option {
    uint32_t choice, target;
    double value;
} option;

static bool is_member(const reader *reader, uint32_t state, const char *name)
{
    return name[2] - '0' == value_of(reader, 'g', state);
}

/* The worst option that the first rule to apply allows, or NAN. Under luck, rules about outcomes
 * are only for `outcomes`, and the others only for choices. */
static double follow_rules(const reader *reader, uint32_t state, const option *options,
                           size_t count, bool outcomes)
{
    const Onus__Explanation *explanation = reader->actor->explanation;
    for (size_t at = 0; is_member(reader, state, reader->actor->name) && at < explanation->n_rules;
         at++) {
        const Onus__Rule *rule = explanation->rules[at];
        const bool negated = strstr(rule->take, "avoid") != NULL;
        if (!holds(reader, rule->when, state) ||
            (reader->query->chance == ONUS__CHANCE__CHANCE_LUCK &&
             names_outcome(rule->take) != outcomes))
            continue;
        double worst = NAN;
        size_t matching = 0;
        for (size_t index = 0; index < count; index++) {
            const bool match =
                matches(reader, rule->take, state, options[index].choice, options[index].target);
            matching += match;
            worst = match != negated ? fmin(worst, options[index].value) : worst;
        }
        if (matching > 0 && !isnan(worst))
            return worst;
    }
    return NAN;
}

/* `otherwise` is the value if neither the coalition nor a rule picks; NAN for the worst option. */
static double pick(const reader *reader, uint32_t state, const option *options, size_t count,
                   double otherwise)
{
    const Onus__Explanation *explanation = reader->actor->explanation;
    const bool partial =
        explanation->rules_text[0] != '\0' && strstr(explanation->rules_text, "enough") == NULL;
    bool helps = partial && is_member(reader, state, reader->actor->name);
    for (size_t at = 0; at < explanation->n_coalition; at++)
        helps = helps || is_member(reader, state, explanation->coalition[at]);
    double value = follow_rules(reader, state, options, count, !isnan(otherwise));
    if (!isnan(value) || (!helps && !isnan(otherwise)))
        return isnan(value) ? otherwise : value;
    for (size_t at = 0; at < count; at++)
        value = (helps ? fmax : fmin)(value, options[at].value);
    return value;
}

static double step(const reader *reader, uint32_t state)
{
    const onus_model *model = reader->model;
    const Onus__Chance chance = reader->query->chance;
    option options[32] = {{0}};
    size_t count = 0;
    for (uint32_t choice = model->choice_offsets[state]; choice < model->choice_offsets[state + 1];
         choice++) {
        const size_t first = count;
        double mean = 0;
        double worst = 1;
        for (uint32_t at = onus_first_transition(model, choice);
             at < onus_first_transition(model, choice + 1); at++) {
            options[count++] =
                (option){choice, model->targets[at], reader->values[model->targets[at]]};
            mean += onus_weight(model, at) * reader->values[model->targets[at]];
            worst = fmin(worst, reader->values[model->targets[at]]);
        }
        if (chance == ONUS__CHANCE__CHANCE_CHOICE || count == first + 1)
            continue;
        if (chance == ONUS__CHANCE__CHANCE_LUCK)
            mean = pick(reader, state, options + first, count - first, mean);
        options[first].value = chance == ONUS__CHANCE__CHANCE_ADVERSARY ? worst : mean;
        count = first + 1;
    }
    return count == 0 ? reader->values[state] : pick(reader, state, options, count, NAN);
}

/* Value iteration: from below to reach the targets, from above to avoid them. */
static double play(reader *reader)
{
    const bool avoid = reader->query->objective == ONUS__OBJECTIVE__OBJECTIVE_AVOID;
    for (uint32_t state = 0; state < reader->model->state_count; state++)
        reader->values[state] = avoid != (value_of(reader, 'y', state) == SIZE);
    double change = 1;
    for (int round = 0; round < ROUNDS && change > 1e-10; round++) {
        change = 0;
        for (uint32_t state = 0; state < reader->model->state_count; state++) {
            const double value =
                value_of(reader, 'y', state) == SIZE ? !avoid : step(reader, state);
            change = fmax(change, fabs(value - reader->values[state]));
            reader->values[state] = value;
        }
    }
    return reader->values[reader->model->initial_states[0]];
}

TEST(playing_by_the_words_of_the_rules_achieves_the_claim)
{
    size_t played = 0;
    size_t conditional = 0;
    for (uint64_t seed = 0; seed < seed_count(1200); seed++) {
        ONUS_SCRATCH(scratch, pool->context);
        uint64_t random = seed;
        const char *program = random_program(&scratch, &random);
        const asking *asking = ask_about(&scratch, program, ONUS__SCHEME__SCHEME_VARIABLES);
        asking->query->diagram = NULL;
        asking->query->objective = (Onus__Objective)(seed % 2);
        asking->query->chance = (Onus__Chance)(ONUS__CHANCE__CHANCE_CHOICE + seed / 2 % 4);
        const Onus__Result *result = ask(&scratch, &onus_entry, asking->request);
        for (size_t at = 0; at < result->n_actors && result->actors[at]->explanation != NULL;
             at++) {
            const Onus__Explanation *explanation = result->actors[at]->explanation;
            reader reader = {&asking->model, asking->query, .actor = result->actors[at]};
            REQUIRE_FOR(seed, explanation->rules_checked && explanation->n_rules > 0);
            REQUIRE_FOR(seed, play(&reader) >= (explanation->with_actor == NULL
                                                    ? 1
                                                    : explanation->with_actor->low - 1e-4));
            played++;
            conditional += explanation->rules[0]->n_conditions > 0;
        }
    }
    CU_ASSERT(played > 500 && conditional > 20);
}
