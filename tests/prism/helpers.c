#include "tests/prism/helpers.h"

built build(onus_pool *pool, const char *text, const char *constants)
{
    built result = {0};
    REQUIRE(text != NULL && onus_prism_build(pool, "m.prism", text, strlen(text), constants, 0,
                                             &result.program, &result.model));
    return result;
}

const char *take_failure(onus_pool *pool, onus_status status)
{
    REQUIRE(pool->context->status == status);
    const char *message = onus_format(pool, "%s", pool->context->message);
    onus_recover(pool->context);
    return message;
}

static const char *failed_build(onus_pool *pool, const char *text, const char *constants,
                                uint32_t max_states, onus_status status)
{
    built result;
    if (onus_prism_build(pool, "m.prism", text, strlen(text), constants, max_states,
                         &result.program, &result.model))
        return "the build succeeded";
    return take_failure(pool, status);
}

const char *rejection(onus_pool *pool, const char *text, const char *constants)
{
    return failed_build(pool, text, constants, 0, ONUS_INVALID);
}

const char *refusal(onus_pool *pool, const char *text, uint32_t max_states)
{
    return failed_build(pool, text, NULL, max_states, ONUS_TOO_LARGE);
}

static void write_choice(onus_text *text, const onus_model *model, uint32_t choice)
{
    onus_write_action(text, model, onus_choice_origin(model, choice));
    const uint32_t first = onus_first_transition(model, choice);
    for (uint32_t at = first; at < onus_first_transition(model, choice + 1); at++) {
        onus_text_add(text, at == first ? ">" : "+");
        if (onus_weight(model, at) != 1)
            onus_text_format(text, "%g:", onus_weight(model, at));
        onus_write_values(text, model, model->targets[at], ",");
    }
}

const char *choices_of(onus_pool *pool, const char *text)
{
    const built result = build(pool, text, NULL);
    return choices_in(pool, &result.model);
}

const char *choices_in(onus_pool *pool, const onus_model *model)
{
    onus_text shown = onus_text_open(pool);
    for (uint32_t state = 0; state < model->state_count; state++) {
        onus_write_values(&shown, model, state, ",");
        for (uint32_t at = model->choice_offsets[state]; at < model->choice_offsets[state + 1];
             at++) {
            onus_text_add(&shown, at == model->choice_offsets[state] ? ": " : " | ");
            write_choice(&shown, model, at);
        }
        onus_text_add(&shown, "\n");
    }
    return onus_text_finish(&shown);
}

const char *selection(onus_pool *pool, const built *from, const char *expression)
{
    onus_bits *states = NULL;
    if (!onus_prism_select(pool, from->program, &from->model, "--bad", expression, &states))
        return take_failure(pool, ONUS_INVALID);
    onus_text shown = onus_text_open(pool);
    for (uint32_t state = 0; state < from->model.state_count; state++) {
        if (!onus_bits_has(states, state))
            continue;
        onus_text_add(&shown, shown.bytes.count == 0 ? "" : " ");
        onus_write_values(&shown, &from->model, state, ",");
    }
    return onus_text_finish(&shown);
}

const char *repeated(onus_pool *pool, const char *pattern, size_t count)
{
    onus_text text = onus_text_open(pool);
    for (size_t copy = 0; copy < count; copy++) {
        for (const char *at = pattern; *at != '\0'; at++) {
            if (*at == '#' || *at == '@')
                onus_text_format(&text, "%zu", copy + (*at == '@'));
            else
                onus_text_append(&text, at, 1);
        }
    }
    return onus_text_finish(&text);
}
