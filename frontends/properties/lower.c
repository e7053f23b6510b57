/* From a property's question and a model to a query. */
#include "base/spelling.h"
#include "frontends/properties/linear_time.h"
#include "frontends/properties/windows.h"
#include "wire/message.h"

#include <stdlib.h>

/* ------------------------------------------------------------------------------- the operator */

static bool find_player(const property_selector *selector, prism_name player, uint32_t *index)
{
    const onus_model *model = selector->model;
    char *end = NULL;
    const unsigned long number = strtoul(player.text, &end, 10);
    onus_spelling spelling = {.typo = player.text};
    for (*index = 0; *index < model->player_count; ++*index) {
        if (strcmp(model->players[*index], player.text) == 0 ||
            (*end == '\0' && number == *index + 1))
            return true;
        onus_spelling_offer(&spelling, model->players[*index]);
    }
    return SOURCE_FAIL(selector->pool->context, player.place, "the model has no player '%s'%s",
                       player.text,
                       model->player_count == 0 ? ", since it is not a game (smg)"
                                                : onus_spelling_hint(&spelling));
}

/* In a model without players, `<<*>>` asks for some scheduler and `<<>>` for all. */
static void quantify_schedulers(const property_coalition *coalition, Onus__Property *property)
{
    if (coalition->everyone == coalition->dual ||
        property->optimum != ONUS__OPTIMUM__OPTIMUM_UNSPECIFIED ||
        property->comparison == ONUS__COMPARISON__COMPARISON_UNSPECIFIED)
        return;
    property->optimum = property->comparison <= ONUS__COMPARISON__COMPARISON_ABOVE
                            ? ONUS__OPTIMUM__OPTIMUM_MAX
                            : ONUS__OPTIMUM__OPTIMUM_MIN;
}

static bool lower_coalition(onus_pool *pool, const property_selector *selector,
                            const property_coalition *coalition, Onus__Property *property)
{
    const uint32_t count = selector->model->player_count;
    if (coalition->place.source == NULL)
        return true;
    onus_bits *named = onus_bits_new(selector->pool, count);
    for (size_t at = 0; named != NULL && at < coalition->players.count; at++) {
        uint32_t player = 0;
        if (!find_player(selector, coalition->players.items[at], &player))
            return false;
        onus_bits_add(named, player);
    }
    if (count == 0) {
        quantify_schedulers(coalition, property);
        return named != NULL;
    }
    if (coalition->dual && property->comparison == ONUS__COMPARISON__COMPARISON_UNSPECIFIED)
        return SOURCE_FAIL(pool->context, coalition->place,
                           "'[[ ]]' is supported only before a bound; use '<< >>'");
    property->coalition = onus_new_message(pool, &onus__coalition__descriptor);
    uint32_t *players = ONUS_NEW(pool, uint32_t, count);
    if (named == NULL || property->coalition == NULL || players == NULL)
        return false;
    /* Turn-based games are determined: what some cannot prevent, the others can enforce. */
    property->coalition->players = players;
    for (uint32_t player = 0; player < count; player++)
        if ((coalition->everyone || onus_bits_has(named, player)) != coalition->dual)
            players[property->coalition->n_players++] = player;
    return true;
}

static bool check_filter(property_selector *selector, const property_question *question)
{
    const onus_model *model = selector->model;
    const property_operator *filter = question->filter;
    if (filter == NULL)
        return true;
    const onus_bits *states = NULL;
    if (!question->filter_is_initial && question->filter_states != NULL) {
        states = property_states(selector->pool, selector, question->filter_states);
        if (states == NULL)
            return false;
    }
    bool initial =
        model->initial_count ==
        (states == NULL ? model->state_count : onus_bits_count(states, model->state_count));
    for (uint32_t at = 0; states != NULL && at < model->initial_count; at++)
        initial &= onus_bits_has(states, model->initial_states[at]);
    if (!initial && !question->filter_is_initial)
        return SOURCE_FAIL(
            selector->pool->context, filter->place,
            "a filter over other states than the initial ones is not supported\n"
            "Responsibility is for what happens from the start: filter over \"init\"");
    return !question->filter_needs_one_state || model->initial_count == 1 ||
           SOURCE_FAIL(selector->pool->context, filter->place,
                       "the filter '%s' is not supported with %u initial states; use min, max, "
                       "forall or exists",
                       filter->name, model->initial_count);
}

static Onus__Property *lower_operator(onus_pool *pool, property_selector *selector,
                                      const property_question *question)
{
    const property_operator *measure = &question->measure;
    Onus__Property *property = onus_new_message(pool, &onus__property__descriptor);
    if (property == NULL)
        return NULL;
    property->measure = measure->measure;
    property->comparison = measure->comparison;
    property->filter = question->filter_optimum;
    property->optimum = measure->optimum;
    if (measure->bound != NULL &&
        !property_number(selector, measure->bound, "a bound", &property->bound))
        return NULL;
    if (measure->bound != NULL && measure->measure == ONUS__MEASURE__MEASURE_PROBABILITY &&
        (property->bound < 0 || property->bound > 1)) {
        source_report(pool->context, ONUS_INVALID, measure->bound->place,
                      "a probability lies between 0 and 1, but this is %g", property->bound);
        return NULL;
    }
    if (measure->measure == ONUS__MEASURE__MEASURE_REWARD &&
        !property_find_rewards(selector, measure->rewards, &property->rewards))
        return NULL;
    if (!lower_coalition(pool, selector, &measure->coalition, property))
        return NULL;
    return check_filter(selector, question) ? property : NULL;
}

/* ------------------------------------------------------------------------------ the objective */

/* Leaves `*set` alone without a condition. */
static bool lower_states(onus_pool *pool, property_selector *selector,
                         const prism_expression *condition, Onus__StateSet **set)
{
    if (condition == NULL)
        return true;
    /* On its own, a name would be taken for the label of that name, if there is one. */
    const bool bracketed = condition->first == NULL && condition->operation != TERM_LABEL &&
                           (condition->operation == TERM_NAME || condition->type == TERM_BOOLEAN);
    onus_text text = onus_text_open(pool);
    onus_text_add(&text, bracketed ? "(" : "");
    if (!property_write(&text, selector->file, condition, true))
        return false;
    onus_text_add(&text, bracketed ? ")" : "");
    if (onus_text_finish(&text) == NULL)
        return false;
    *set = property_states_message(pool, selector, condition, text.bytes.items);
    return *set != NULL;
}

static bool lower_windows(onus_pool *pool, property_selector *selector,
                          const property_question *question, Onus__Query *query)
{
    const property_operator *head = question->bounded;
    const size_t count = head == NULL ? 1 : head->windows.count;
    query->windows = onus_new_messages(pool, &onus__window__descriptor, count);
    if (query->windows == NULL)
        return false;
    for (size_t at = 0; at < count; at++) {
        Onus__Window *window = query->windows[query->n_windows];
        if (head == NULL) {
            window->least = window->most = question->step;
            window->bounded = true;
        } else if (!property_lower_window(selector, head, &head->windows.items[at], window)) {
            return false;
        }
        query->n_windows += window->bounded || window->least > 0;
    }
    return true;
}

static bool lower_objective(onus_pool *pool, property_selector *selector,
                            const property_question *question, Onus__Query *query)
{
    const property_operator *head = question->bounded;
    Onus__Window window;
    query->objective = question->objective;
    switch (question->objective) {
    case ONUS__OBJECTIVE__OBJECTIVE_AUTOMATON:
        query->automaton = property_automaton(pool, selector, question);
        return query->automaton != NULL;
    case ONUS__OBJECTIVE__OBJECTIVE_RECUR:
        return lower_states(pool, selector, question->target, &query->target);
    case ONUS__OBJECTIVE__OBJECTIVE_CUMULATIVE:
    case ONUS__OBJECTIVE__OBJECTIVE_INSTANT:
        if (!property_lower_window(selector, head, head->windows.items, &window))
            return false;
        query->steps = window.most;
        return true;
    default:
        return lower_windows(pool, selector, question, query) &&
               lower_states(pool, selector, question->through, &query->through) &&
               lower_states(pool, selector, question->target, &query->target);
    }
}

/* ---------------------------------------------------------------------------------- the words */

/* The properties that come down to --bad, --reach or --recur. Baselines hold these words. */
static const struct plain_form {
    Onus__Measure measure;
    Onus__Optimum optimum;
    Onus__Objective objective;
    const char *word, *verb, *remark;
} plain_forms[] = {
#define FORM(measure, optimum, objective)                                                          \
    ONUS__MEASURE__MEASURE_##measure, ONUS__OPTIMUM__OPTIMUM_##optimum,                            \
        ONUS__OBJECTIVE__OBJECTIVE_##objective
    {FORM(ALL_PATHS, UNSPECIFIED, AVOID), "avoid", "avoid", ""},
    {FORM(SOME_PATH, UNSPECIFIED, REACH), "avoid", "avoid",
     " (a path to such a state is taken as the failure)"},
    {FORM(PROBABILITY, UNSPECIFIED, AVOID), "avoid", "avoid", ""},
    {FORM(PROBABILITY, UNSPECIFIED, REACH), "reach", "reach", ""},
    {FORM(PROBABILITY, UNSPECIFIED, RECUR), "recur", "visit", " infinitely often"},
    {FORM(PROBABILITY, MAX, REACH), "reach", "reach", " with the highest probability"},
    {FORM(PROBABILITY, MIN, REACH), "avoid", "avoid", " with the highest probability"},
#undef FORM
};

static const struct plain_form *find_plain_form(const Onus__Query *query)
{
    const Onus__Property *property = query->property;
    if (property == NULL || query->target == NULL || query->through != NULL ||
        query->n_windows > 0 || property->coalition != NULL ||
        property->filter != ONUS__OPTIMUM__OPTIMUM_UNSPECIFIED)
        return NULL;
    const bool sure =
        property->comparison == ONUS__COMPARISON__COMPARISON_AT_LEAST && property->bound == 1;
    const bool bounded = property->measure == ONUS__MEASURE__MEASURE_PROBABILITY &&
                         property->optimum == ONUS__OPTIMUM__OPTIMUM_UNSPECIFIED;
    if (bounded ? !sure : property->comparison != ONUS__COMPARISON__COMPARISON_UNSPECIFIED)
        return NULL;
    for (size_t at = 0; at < ONUS_COUNT_OF(plain_forms); at++)
        if (plain_forms[at].measure == property->measure &&
            plain_forms[at].optimum == property->optimum &&
            plain_forms[at].objective == query->objective)
            return &plain_forms[at];
    return NULL;
}

static bool put_in_words(onus_pool *pool, const onus_property *property, const Onus__Query *query,
                         onus_property_words *words)
{
    const property_question *question = property->question;
    const struct plain_form *form = find_plain_form(query);
    if (question->automaton != NULL) {
        words->objective = "automaton";
        words->target = question->automaton_file;
        if (question->formula != NULL)
            words->reading = onus_format(pool, "read %s with the automaton for its path formula",
                                         property->text);
    } else if (form != NULL) {
        words->objective = form->word;
        words->target = query->target->text;
        const char *target = property_text(pool, question->file, question->target, false);
        if (target != NULL)
            words->reading = onus_format(pool, "read %s as: %s %s%s", property->text, form->verb,
                                         target, form->remark);
    } else {
        words->objective = "property";
        words->target = property_text(pool, question->file, question->formula, true);
        const char *path =
            question->rewritten ? property_text(pool, question->file, question->path, false) : NULL;
        if (path != NULL)
            words->reading =
                onus_format(pool, "read %s as: %s%s [ %s ]", property->text, question->measure.name,
                            question->measure.bound == NULL ? "" : ">=1", path);
    }
    return onus_poll(pool->context);
}

static bool add_notes(onus_pool *pool, const property_question *question, const onus_model *model,
                      onus_strings *notes)
{
    const property_file *file = question->file;
    const property_operator *measure = &question->measure;
    for (size_t at = 0; at < file->notes.count; at++)
        if (!onus_note(pool, notes, "%s", file->notes.items[at]))
            return false;
    for (size_t at = 0; at < file->definitions.count; at++) {
        const prism_name name = file->definitions.items[at].name;
        if (file->definitions.items[at].kind == PRISM_DEFINES_LABEL &&
            onus_find_label(model, name.text) != ONUS_NONE &&
            !onus_note(
                pool, notes,
                "%s:%u defines the model's label \"%s\" a second time; this definition is used",
                name.place.source->name, source_line(name.place), name.text))
            return false;
    }
    const bool unsaid = measure->measure == ONUS__MEASURE__MEASURE_REWARD &&
                        measure->rewards.name == NULL && measure->rewards.number == NULL;
    return !unsaid || model->reward_count == 1 ||
           onus_note(pool, notes,
                     "'%s' counts the first of the model's %u reward structures, \"%s\"",
                     measure->name, model->reward_count, model->rewards[0].name);
}

bool onus_lower_property(onus_pool *pool, const onus_property *property,
                         const onus_network *program, const onus_model *model, Onus__Query *query,
                         onus_property_words *words)
{
    const property_question *question = property->question;
    *words = (onus_property_words){0};
    if (question == NULL)
        return ONUS_FAIL(pool->context, ONUS_INVALID, "%s", property->unsupported);
    query->target = query->through = NULL;
    query->n_windows = query->steps = 0;
    query->automaton = NULL;
    query->property = NULL;

    ONUS_SCRATCH(scratch, pool->context);
    property_selector selector;
    if (!property_selector_open(&scratch, question->file, program, model, &selector) ||
        !lower_objective(pool, &selector, question, query))
        return false;
    if (question->formula != NULL) {
        query->property = lower_operator(pool, &selector, question);
        if (query->property == NULL)
            return false;
    }
    return put_in_words(pool, property, query, words) &&
           add_notes(pool, question, model, &words->notes);
}
