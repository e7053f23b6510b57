#include "frontends/formats/builder/types.h"

#include <strings.h>

static const char hidden_states[] =
    "Onus lets every actor see the whole state, so it reads no POMDPs; export the model as an mdp";
static const char players[] = "This format does not record its players; give Onus the PRISM source "
                              "or an export as UMB";
static const char delays[] = "the Markov automaton is read as an MDP, which has no delays";

static const struct {
    const char *name;
    onus_model_kind kind;
    const char *untimed, *refusal;
} types[] = {
    {.name = "MDP", .kind = ONUS_MDP},
    {.name = "IMDP", .kind = ONUS_MDP},
    {.name = "LTS", .kind = ONUS_MDP},
    {.name = "DTMC", .kind = ONUS_DTMC},
    {.name = "IDTMC", .kind = ONUS_DTMC},
    {.name = "CTMC", .kind = ONUS_CTMC},
    {.name = "Markov Automaton", .kind = ONUS_MDP, .untimed = delays},
    {.name = "POMDP", .refusal = hidden_states},
    {.name = "IPOMDP", .refusal = hidden_states},
    {.name = "SMG", .refusal = players},
    {.name = "S2PG", .refusal = players},
    {.name = "STPG", .refusal = players},
    {.name = "ma",
     .refusal = "Onus reads Markov automata only as DRN or UMB; convert this one with "
                "Storm's --exportbuild model.drn"},
};

bool onus_builder_set_type(onus_model_builder *builder, onus_word name)
{
    for (size_t at = 0; at < ONUS_COUNT_OF(types); at++) {
        if (strlen(types[at].name) != name.length ||
            strncasecmp(types[at].name, name.start, name.length) != 0)
            continue;
        if (types[at].refusal != NULL)
            return ONUS_BAD_FILE(builder->file, "the model's type is %s. %s", types[at].name,
                                 types[at].refusal);
        builder->kind = types[at].kind;
        builder->loaded->untimed = types[at].untimed;
        builder->timed = types[at].untimed != NULL;
        return !builder->timed || onus_note(builder->pool, &builder->loaded->notes, "%s: %s",
                                            builder->file->name, types[at].untimed);
    }
    return ONUS_BAD_FILE(builder->file,
                         "unknown model type '%.*s'; Onus reads MDP, LTS, DTMC and CTMC",
                         ONUS_SHOWN(name));
}
