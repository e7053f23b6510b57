/* What properties need of a model that is still to be built. */
#include "frontends/properties/question.h"
#include "frontends/properties/windows.h"

/* What fails here fails again when the property is lowered, and is reported then. */
static bool pass_over_faults(onus_context *context)
{
    if (context->status == ONUS_INVALID || context->status == ONUS_TOO_LARGE)
        onus_recover(context);
    return context->status == ONUS_OK;
}

static bool need_rewards(property_selector *selector, property_rewards rewards, onus_needs *needs)
{
    uint32_t index = 0;
    if (property_find_rewards(selector, rewards, &index))
        onus_bits_add(needs->rewards, index);
    return pass_over_faults(selector->pool->context);
}

static bool find_rewards(property_selector *selector, const property_question *question,
                         onus_needs *needs)
{
    const property_operator *bounded = question->bounded;
    for (size_t at = 0; bounded != NULL && at < bounded->windows.count; at++)
        if (bounded->windows.items[at].counter == PROPERTY_REWARDS &&
            !need_rewards(selector, bounded->windows.items[at].rewards, needs))
            return false;
    return question->measure.measure != ONUS__MEASURE__MEASURE_REWARD ||
           need_rewards(selector, question->measure.rewards, needs);
}

/* An until is decided at a target, unless that may come too early, and where its left side fails.
 * NULL for other questions, and on failure. */
static const onus_term *find_decided(property_selector *selector, const property_question *question)
{
    const property_operator *bounded = question->bounded;
    if (question->objective > ONUS__OBJECTIVE__OBJECTIVE_REACH || bounded == NULL ||
        (question->filter != NULL && !question->filter_is_initial))
        return NULL;
    for (size_t at = 0; at < bounded->windows.count; at++)
        if (bounded->windows.items[at].least != NULL)
            return NULL;
    const prism_expression *left = question->through;
    if (left != NULL)
        left = property_connect(selector->pool, TERM_NOT, left, NULL);
    const prism_expression *decided =
        property_connect(selector->pool, TERM_OR, question->target, left);
    return decided == NULL ? NULL : property_condition(selector, decided);
}

/* NULL if it would be too large, and on failure. */
static const onus_term *conjoin(onus_pool *pool, const term_list *terms)
{
    onus_term *all =
        term_new(pool, TERM_AND, TERM_BOOLEAN, terms->items[0]->place, (uint32_t)terms->count);
    for (size_t at = 0; all != NULL && at < terms->count; at++) {
        const onus_term *term = terms->items[at];
        all->operands[at].term = term;
        all->varies |= term->varies;
        all->depth = term->depth < all->depth ? all->depth : (uint16_t)(term->depth + 1);
        all->size += term->size;
        if (all->size > TERM_MAX_SIZE)
            return NULL;
    }
    return all;
}

bool onus_find_needs(onus_pool *pool, const onus_properties *properties,
                     const onus_network *program, onus_needs *needs)
{
    *needs = (onus_needs){.rewards = onus_bits_new(pool, program->rewards.count)};
    term_list conditions = {0};
    bool stops = true;
    for (size_t at = 0; at < properties->count; at++) {
        const property_question *question = properties->items[at].question;
        property_selector selector;
        if (question == NULL)
            continue;
        if (!property_selector_open(pool, question->file, program, NULL, &selector) ||
            !find_rewards(&selector, question, needs))
            return false;
        const onus_term *decided = stops ? find_decided(&selector, question) : NULL;
        stops = decided != NULL;
        if (!pass_over_faults(pool->context) || (stops && !ONUS_PUSH(pool, &conditions, decided)))
            return false;
    }
    if (stops && conditions.count > 0)
        needs->decided = conditions.count == 1 ? conditions.items[0] : conjoin(pool, &conditions);
    return onus_poll(pool->context);
}

bool onus_find_needs_of_target(onus_pool *pool, const char *expression, const onus_network *program,
                               onus_needs *needs)
{
    *needs = (onus_needs){.rewards = onus_bits_new(pool, program->rewards.count)};
    property_selector selector;
    if (!property_selector_open(pool, NULL, program, NULL, &selector))
        return false;
    const prism_expression *target = property_parse_states(&selector, "", expression);
    needs->decided = target == NULL ? NULL : property_condition(&selector, target);
    return pass_over_faults(pool->context);
}
