#include "frontends/formats/umb/umb.h"

#include "base/bits.h"
#include "frontends/formats/builder/types.h"
#include "frontends/formats/umb/parts.h"

#include <inttypes.h>

bool onus_is_umb(const onus_tar *tar)
{
    const char *dot = tar->member_name == NULL ? NULL : strrchr(tar->member_name, '.');
    return dot != NULL && (strcmp(dot, ".json") == 0 || strcmp(dot, ".bin") == 0);
}

static bool read_type(const onus_umb *umb)
{
    uint64_t players = 0;
    uint64_t observations = 0;
    if (!onus_umb_number(umb, umb->system, "#players", &players) ||
        !onus_umb_number(umb, umb->system, "#observations", &observations))
        return false;
    const char *time = json_string_value(json_object_get(umb->system, "time"));
    const char *type = NULL;
    if (observations > 0)
        type = "POMDP";
    else if (time != NULL && strcmp(time, "discrete") == 0)
        type = players == 0 ? "DTMC" : "MDP";
    else if (time != NULL && strcmp(time, "stochastic") == 0 && players == 0)
        type = "CTMC";
    else if (time != NULL && strcmp(time, "urgent-stochastic") == 0 && players <= 1)
        type = "Markov Automaton";
    else
        return ONUS_BAD_UMB(umb,
                            "index.json: no known type of model has the \"time\" '%.80s' and "
                            "%" PRIu64 " players",
                            time == NULL ? "" : time, players);
    return onus_builder_set_type(umb->builder, onus_word_of(type));
}

static bool read_label(const onus_umb *umb, uint32_t label, onus_umb_array states)
{
    const size_t words = onus_bits_words(umb->state_count);
    if (label == ONUS_NONE || !onus_umb_check_size(umb, states, words, sizeof(onus_bits)))
        return false;
    for (size_t word = 0; states.bytes != NULL && word < words; word++) {
        for (onus_bits bits = onus_umb_item(states, word, sizeof bits); bits != 0;
             bits &= bits - 1) {
            const uint64_t state = 64 * word + (uint64_t)__builtin_ctzll(bits);
            if (state < umb->state_count &&
                !onus_builder_add_to_label(umb->builder, label, (uint32_t)state))
                return false;
        }
        if (!onus_tick(umb->builder->pool->context, word))
            return false;
    }
    return onus_poll(umb->builder->pool->context);
}

static bool read_propositions(const onus_umb *umb)
{
    onus_model_builder *builder = umb->builder;
    json_t *propositions = json_object_get(json_object_get(umb->index, "annotations"), "aps");
    for (void *entry = json_object_iter(propositions); entry != NULL;
         entry = json_object_iter_next(propositions, entry)) {
        const char *folder = json_object_iter_key(entry);
        const json_t *proposition = json_object_iter_value(entry);
        const char *alias = json_string_value(json_object_get(proposition, "alias"));
        const char *name = alias == NULL ? folder : alias;
        if (!onus_umb_applies_to(proposition, "states") || strcmp(name, "init") == 0)
            continue;
        const char *member =
            onus_format(builder->scratch, "annotations/aps/%s/states/values.bin", folder);
        if (member == NULL)
            return false;
        const onus_umb_array states = onus_umb_member(umb, member);
        if (!read_label(umb, onus_builder_label(builder, onus_word_of(name)), states) ||
            (states.bytes == NULL && !onus_note(builder->pool, &builder->loaded->notes,
                                                "%s lacks %s, so \"%s\" holds in no state",
                                                builder->file->name, member, name)))
            return false;
    }
    return true;
}

static bool find_exit_rates(onus_umb *umb)
{
    onus_model_builder *builder = umb->builder;
    const json_t *declared = json_object_get(umb->system, "exit-rate-type");
    if (builder->kind != ONUS_CTMC && !builder->timed)
        return true;
    if (json_is_object(declared) && !onus_umb_find_numbers(umb, declared, "state-to-exit-rate.bin",
                                                           umb->state_count, &umb->exit_rates))
        return false;
    if (builder->kind == ONUS_CTMC && umb->exit_rates.array.bytes == NULL)
        builder->loaded->untimed = "the archive has no exit rates";
    return true;
}

bool onus_read_umb(onus_tar *tar, onus_model_builder *builder)
{
    __attribute__((cleanup(onus_umb_close))) onus_umb umb = {.builder = builder};
    if (!onus_umb_open(&umb, tar) || !read_type(&umb) || !find_exit_rates(&umb))
        return false;
    builder->numbers_branches = builder->wants_rewards && onus_umb_has_branch_rewards(&umb);
    return onus_umb_read_graph(&umb) && onus_builder_end_state(builder) &&
           read_label(&umb, ONUS_INIT_LABEL, onus_umb_member(&umb, "state-is-initial.bin")) &&
           read_propositions(&umb) && onus_umb_read_valuations(&umb) &&
           onus_umb_read_players(&umb) && (!builder->wants_rewards || onus_umb_read_rewards(&umb));
}
