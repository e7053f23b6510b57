#include "tests/formats/support/expectations.h"

#include "wire/model_message.h"

static const char *without_folder(onus_text *text)
{
    const char *folder = fixture_path(text->pool, "");
    char *string = onus_text_finish(text);
    REQUIRE(string != NULL);
    for (char *found = NULL; (found = strstr(string, folder)) != NULL;)
        memmove(found, found + strlen(folder), strlen(found + strlen(folder)) + 1);
    return string;
}

const char *take_failure(onus_pool *pool)
{
    const onus_status status = pool->context->status;
    REQUIRE(status == ONUS_INVALID || status == ONUS_TOO_LARGE);
    onus_text text = onus_text_open(pool);
    onus_text_format(&text, "%s: %s", status == ONUS_INVALID ? "invalid" : "too large",
                     pool->context->message);
    onus_recover(pool->context);
    return without_folder(&text);
}

const char *with_notes(onus_text *text, const onus_strings *notes)
{
    for (size_t at = 0; at < notes->count; at++)
        onus_text_format(text, " | note: %s", notes->items[at]);
    return without_folder(text);
}

/* Appends " $1/0/2": what each structure gives the item, unless all give 0. */
static void write_rewards(onus_text *text, const onus_model *model, size_t member, uint32_t item)
{
    bool any = false;
    for (int pass = 0; pass < 2; pass++) {
        for (uint32_t at = 0; at < model->reward_count; at++) {
            const double *amounts = *(double *const *)((char *)&model->rewards[at] + member);
            const double amount = amounts == NULL ? 0 : amounts[item];
            any |= amount != 0;
            if (pass == 1 && any)
                onus_text_format(text, "%s%g", at == 0 ? " $" : "/", amount);
        }
    }
}

static void write_state(onus_text *text, const onus_model *model, uint32_t state)
{
    onus_write_state(text, model, state);
    for (uint32_t label = 0; label < model->label_count; label++)
        for (size_t at = 0; at < model->labels[label].state_count; at++)
            if (model->labels[label].states[at] == state)
                onus_text_format(text, " %s", model->labels[label].name);
    if (model->player_count > 0)
        onus_text_format(text, " @%s", model->players[model->state_players[state]]);
    write_rewards(text, model, offsetof(onus_rewards, state_rewards), state);
    for (uint32_t choice = model->choice_offsets[state]; choice < model->choice_offsets[state + 1];
         choice++) {
        onus_text_format(text, " [%s]", onus_choice_origin(model, choice)->action);
        write_rewards(text, model, offsetof(onus_rewards, choice_rewards), choice);
        for (uint32_t at = onus_first_transition(model, choice);
             at < onus_first_transition(model, choice + 1); at++) {
            onus_text_format(text, " %u", model->targets[at]);
            if (onus_weight(model, at) != 1)
                onus_text_format(text, ":%g", onus_weight(model, at));
            write_rewards(text, model, offsetof(onus_rewards, transition_rewards), at);
        }
    }
}

const char *outcome_of_path(onus_pool *pool, const char *path)
{
    static const char *const kinds[] = {"mdp", "dtmc", "ctmc"};
    static const char *const weights[] = {"", " unweighted", " interval", " parametric"};
    onus_loaded loaded;
    if (!onus_load_model(pool, path, (onus_load_options){0}, &loaded))
        return take_failure(pool);
    onus_model model;
    REQUIRE(
        onus_model_from_message(pool, onus_model_to_message(pool, &loaded.model, true), &model));
    onus_text text = onus_text_open(pool);
    onus_text_format(&text, "%s%s", kinds[model.kind], weights[model.weight_kind]);
    for (uint32_t at = 0; at < model.reward_count; at++)
        onus_text_format(&text, " $'%s'", model.rewards[at].name);
    for (uint32_t state = 0; state < model.state_count; state++) {
        onus_text_add(&text, " | ");
        write_state(&text, &model, state);
    }
    return with_notes(&text, &loaded.notes);
}

const char *outcome_of_file(onus_pool *pool, fixture file)
{
    return outcome_of_path(pool, write_fixture(pool, file));
}

const char *outcome_of(onus_pool *pool, const char *text)
{
    remove_fixtures();
    return outcome_of_file(pool, text_fixture("model", text));
}

void check_examples(onus_pool *pool, const example *examples, size_t count)
{
    for (size_t at = 0; at < count; at++)
        CHECK_CONTAINS(outcome_of(pool, examples[at].text), examples[at].outcome);
}
