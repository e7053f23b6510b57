#include "tests/properties/queries.h"

subject build_program(onus_pool *pool, const char *text)
{
    subject built;
    REQUIRE(onus_prism_build(pool, "m.prism", text, strlen(text), NULL, 0, &built.program,
                             &built.model));
    return built;
}

const char *take_failure(onus_pool *pool, onus_status status)
{
    char message[sizeof pool->context->message];
    REQUIRE(pool->context->status == status);
    memcpy(message, pool->context->message, sizeof message);
    onus_recover(pool->context);
    return onus_format(pool, "%s", message);
}

static void write_numbers(onus_text *text, const uint32_t *numbers, size_t count)
{
    for (size_t at = 0; at < count; at++)
        onus_text_format(text, "%s%u", at == 0 ? "" : ",", numbers[at]);
}

static void write_states(onus_text *text, const char *before, const Onus__StateSet *set)
{
    if (set == NULL)
        return;
    onus_text_format(text, "%s{%s", before, set->label);
    write_numbers(text, set->states, set->n_states);
    onus_text_add(text, "}");
}

static void write_operator(onus_text *text, const Onus__Property *property)
{
    static const char *const optima[] = {"", "min", "max"};
    static const char *const comparisons[] = {"", ">=", ">", "<=", "<"};
    if (property->filter != ONUS__OPTIMUM__OPTIMUM_UNSPECIFIED)
        onus_text_format(text, "%s of ", optima[property->filter]);
    if (property->coalition != NULL) {
        onus_text_add(text, "<<");
        write_numbers(text, property->coalition->players, property->coalition->n_players);
        onus_text_add(text, ">>");
    }
    onus_text_format(text, "%c", "AEPRT"[property->measure]);
    if (property->measure == ONUS__MEASURE__MEASURE_REWARD)
        onus_text_format(text, "%u", property->rewards);
    onus_text_format(text, "%s%s", optima[property->optimum], comparisons[property->comparison]);
    if (property->comparison != ONUS__COMPARISON__COMPARISON_UNSPECIFIED)
        onus_text_format(text, "%g", property->bound);
    onus_text_add(text, " ");
}

const char *describe_query(onus_pool *pool, const onus_property *property, const subject *subject)
{
    static const char *const objectives[] = {"avoid", "reach", "recur", "accept", "sum", "instant"};
    Onus__Query query = ONUS__QUERY__INIT;
    onus_property_words words;
    if (!onus_lower_property(pool, property, subject->program, &subject->model, &query, &words))
        return take_failure(pool, ONUS_INVALID);
    onus_text text = onus_text_open(pool);
    if (query.property != NULL)
        write_operator(&text, query.property);
    onus_text_add(&text, objectives[query.objective]);
    write_states(&text, " ", query.target);
    write_states(&text, " through ", query.through);
    for (size_t at = 0; at < query.n_windows; at++) {
        const Onus__Window *window = query.windows[at];
        if (window->counts_rewards)
            onus_text_format(&text, " rewards%u[%u,", window->rewards, window->least);
        else
            onus_text_format(&text, " steps[%u,", window->least);
        if (window->bounded)
            onus_text_format(&text, "%u", window->most);
        onus_text_add(&text, "]");
    }
    if (query.objective >= ONUS__OBJECTIVE__OBJECTIVE_CUMULATIVE)
        onus_text_format(&text, " %u", query.steps);
    if (query.automaton != NULL)
        onus_text_format(&text, " %s", query.automaton->text);
    for (size_t at = 0; at < words.notes.count; at++)
        onus_text_format(&text, "; %s", words.notes.items[at]);
    return onus_text_finish(&text);
}
