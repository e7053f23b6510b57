#include "frontends/properties/windows.h"

#include "base/spelling.h"

#include <math.h>

/* The program's structures come first: the model lacks those with a fault, and numbers the rest
 * anew. */
static size_t count_rewards(const property_selector *selector)
{
    return selector->program != NULL ? selector->program->rewards.count
                                     : selector->model->reward_count;
}

static const char *rewards_name(const property_selector *selector, size_t index)
{
    return selector->program != NULL ? selector->program->rewards.items[index].name
                                     : selector->model->rewards[index].name;
}

static bool report_no_rewards(const property_selector *selector, property_rewards rewards)
{
    onus_context *context = selector->pool->context;
    if (count_rewards(selector) == 0)
        return SOURCE_FAIL(context, rewards.place,
                           "the model has no rewards; 'T' counts steps without them%s",
                           selector->program != NULL
                               ? ""
                               : "\nStorm exports all rewards only with --buildfull, and PRISM "
                                 "writes them to .srew and .trew files");
    if (rewards.name == NULL)
        return SOURCE_FAIL(context, rewards.place,
                           "the model's reward structures are numbered from 1 to %zu",
                           count_rewards(selector));
    onus_spelling spelling = {.typo = rewards.name};
    onus_text known = onus_text_open(selector->pool);
    for (size_t at = 0; at < count_rewards(selector); at++) {
        onus_spelling_offer(&spelling, rewards_name(selector, at));
        onus_text_format(&known, "%s\"%s\"", at == 0 ? "; it has " : ", ",
                         rewards_name(selector, at));
    }
    const char *hint =
        spelling.nearest != NULL ? onus_spelling_hint(&spelling) : onus_text_finish(&known);
    return hint != NULL && SOURCE_FAIL(context, rewards.place,
                                       "the model has no rewards \"%s\"%.400s", rewards.name, hint);
}

/* From an index into the program's structures to one into the model's. */
static bool renumber(const property_selector *selector, source_place place, uint32_t *index)
{
    const onus_model *model = selector->model;
    const network_rewards *wanted = &selector->program->rewards.items[*index];
    if (wanted->fault != NULL)
        return ONUS_FAIL(selector->pool->context, ONUS_INVALID, "%s", wanted->fault);
    if (model == NULL || (model->reward_count >= count_rewards(selector) &&
                          strcmp(model->rewards[*index].name, wanted->name) == 0))
        return true;
    for (*index = 0; *wanted->name != '\0' && *index < model->reward_count; ++*index)
        if (strcmp(model->rewards[*index].name, wanted->name) == 0)
            return true;
    return SOURCE_FAIL(selector->pool->context, place,
                       "the model was built or saved without these rewards; use its source");
}

bool property_find_rewards(property_selector *selector, property_rewards rewards, uint32_t *index)
{
    const size_t count = count_rewards(selector);
    double number = 1;
    if (rewards.number != NULL &&
        !property_number(selector, rewards.number, "a reward structure's number", &number))
        return false;
    while (rewards.name != NULL && number <= (double)count &&
           strcmp(rewards_name(selector, (size_t)number - 1), rewards.name) != 0)
        number++;
    /* A host may have added a structure to the program's model. */
    const onus_model *model = selector->model;
    for (*index = 0; number > (double)count && rewards.name != NULL && model != NULL &&
                     *index < model->reward_count;
         ++*index)
        if (strcmp(model->rewards[*index].name, rewards.name) == 0)
            return true;
    if (number < 1 || number > (double)count || number != floor(number))
        return report_no_rewards(selector, rewards);
    *index = (uint32_t)number - 1;
    return selector->program == NULL || renumber(selector, rewards.place, index);
}

/* Leaves `*value` alone without an expression. */
static bool evaluate_end(property_selector *selector, const prism_expression *end,
                         property_counter counter, double *value)
{
    onus_context *context = selector->pool->context;
    if (end == NULL)
        return true;
    if (!property_number(selector, end, "a bound", value))
        return false;
    if (*value < 0)
        return SOURCE_FAIL(context, end->place, "a bound must not be negative, but this is %g",
                           *value);
    if (*value >= UINT32_MAX - 1)
        return SOURCE_REFUSE(context, end->place, "a bound is limited to %u", UINT32_MAX - 2);
    return counter == PROPERTY_REWARDS || *value == floor(*value) ||
           SOURCE_FAIL(context, end->place, "a number of steps must be whole, but this is %g",
                       *value);
}

bool property_lower_window(property_selector *selector, const property_operator *head,
                           const property_window *window, Onus__Window *lowered)
{
    const bool timed = window->counter == PROPERTY_TIME && selector->model->kind == ONUS_CTMC;
    double least = 0;
    double most = 0;
    if (timed && window->most == NULL &&
        !evaluate_end(selector, window->least, PROPERTY_REWARDS, &least))
        return false;
    if (timed && (window->most != NULL || least > 0 || window->least_strict))
        return SOURCE_FAIL(selector->pool->context, head->place, PROPERTY_TIME_BOUND_REFUSAL,
                           head->name);
    *lowered = (Onus__Window)ONUS__WINDOW__INIT;
    lowered->counts_rewards = window->counter == PROPERTY_REWARDS;
    if (!evaluate_end(selector, window->least, window->counter, &least) ||
        !evaluate_end(selector, window->most, window->counter, &most) ||
        (lowered->counts_rewards &&
         !property_find_rewards(selector, window->rewards, &lowered->rewards)))
        return false;
    least = window->least_strict ? floor(least) + 1 : ceil(least);
    most = window->most_strict ? ceil(most) - 1 : floor(most);
    lowered->bounded = window->most != NULL;
    /* `<0` is empty, and so is 1 to 0. */
    lowered->least = most < 0 ? 1 : (uint32_t)least;
    lowered->most = most < 0 ? 0 : (uint32_t)most;
    return true;
}
