/* rewards.c: the reward structures of a UMB model. */
#include "frontends/formats/umb/parts.h"

static const char *const kind_names[ONUS_REWARD_KIND_COUNT] = {"states", "choices", "branches"};

static json_t *structures_of(const onus_umb *umb)
{
    return json_object_get(json_object_get(umb->index, "annotations"), "rewards");
}

bool onus_umb_has_branch_rewards(const onus_umb *umb)
{
    json_t *structures = structures_of(umb);
    for (void *entry = json_object_iter(structures); entry != NULL;
         entry = json_object_iter_next(structures, entry))
        if (onus_umb_applies_to(json_object_iter_value(entry), kind_names[ONUS_TRANSITION_REWARD]))
            return true;
    return false;
}

/* The items of one state. A chain's state has one choice in the file, and one per action here. */
static bool read_state(const onus_umb *umb, const onus_umb_numbers *given, onus_reward_kind kind,
                       size_t state)
{
    onus_model_builder *builder = umb->builder;
    const size_t structure = builder->rewards.count - 1;
    if (kind == ONUS_STATE_REWARD) {
        const double rate = onus_umb_number_at(&umb->exit_rates, state);
        return onus_builder_set_reward(builder, structure, kind, state,
                                       onus_umb_number_at(given, state) *
                                           onus_builder_sojourn_factor(builder, rate));
    }
    size_t item = onus_builder_first_choice(builder, state);
    size_t end = onus_builder_first_choice(builder, state + 1);
    if (kind == ONUS_TRANSITION_REWARD) {
        item = onus_builder_first_transition(builder, item);
        end = onus_builder_first_transition(builder, end);
    }
    for (; item < end; item++) {
        size_t place = builder->kind == ONUS_MDP ? item : state;
        if (kind == ONUS_TRANSITION_REWARD)
            place = builder->branch_numbers.items[item];
        if (!onus_builder_set_reward(builder, structure, kind, item,
                                     onus_umb_number_at(given, place)))
            return false;
    }
    return true;
}

static bool read_kind(const onus_umb *umb, const char *folder, const json_t *structure,
                      onus_reward_kind kind)
{
    onus_model_builder *builder = umb->builder;
    const uint64_t counts[] = {umb->state_count, umb->choice_count, umb->branch_count};
    const char *member = onus_format(builder->scratch, "annotations/rewards/%s/%s/values.bin",
                                     folder, kind_names[kind]);
    onus_umb_numbers given;
    if (member == NULL || !onus_umb_find_numbers(umb, json_object_get(structure, "type"), member,
                                                 counts[kind], &given))
        return false;
    if (given.array.bytes == NULL)
        return onus_note(builder->pool, &builder->loaded->notes,
                         "%s lacks %s, so those rewards are 0", builder->file->name, member);
    if (kind == ONUS_CHOICE_REWARD && builder->kind != ONUS_MDP &&
        umb->choice_count != umb->state_count)
        return ONUS_BAD_UMB(umb, "%s needs one choice per state of the Markov chain", member);
    builder->odd_reward |= given.interval;
    for (size_t state = 0; state < umb->state_count; state++)
        if (!read_state(umb, &given, kind, state) || !onus_tick(builder->pool->context, state))
            return false;
    return true;
}

bool onus_umb_read_rewards(const onus_umb *umb)
{
    const char *tool =
        json_string_value(json_object_get(json_object_get(umb->index, "file-data"), "tool"));
    const bool from_storm = tool != NULL && strcmp(tool, "Storm") == 0;
    umb->builder->reorders_rewards = from_storm;
    json_t *structures = structures_of(umb);
    for (void *entry = json_object_iter(structures); entry != NULL;
         entry = json_object_iter_next(structures, entry)) {
        const char *folder = json_object_iter_key(entry);
        const json_t *structure = json_object_iter_value(entry);
        const char *name = json_string_value(json_object_get(structure, "alias"));
        if (name == NULL)
            name = from_storm && strcmp(folder, "default") == 0 ? "" : folder;
        if (!onus_builder_add_rewards(umb->builder, onus_word_of(name)))
            return false;
        for (onus_reward_kind kind = 0; kind < ONUS_REWARD_KIND_COUNT; kind++)
            if (onus_umb_applies_to(structure, kind_names[kind]) &&
                !read_kind(umb, folder, structure, kind))
                return false;
    }
    return true;
}
