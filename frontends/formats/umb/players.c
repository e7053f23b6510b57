/* players.c: who owns the states of a UMB model that is a game. */
#include "frontends/formats/umb/parts.h"

#include <inttypes.h>

enum { MOST_PLAYERS = 1000000 };

static bool read_names(const onus_umb *umb, const json_t *names, uint64_t count)
{
    onus_model_builder *builder = umb->builder;
    onus_table seen = {0};
    if (count > MOST_PLAYERS)
        return ONUS_OVERSIZED_FILE(builder->file, "the game has more players than the limit of %d",
                                   MOST_PLAYERS);
    for (uint32_t at = 0; at < count; at++) {
        const char *given = json_string_value(json_array_get(names, at));
        char *name = given != NULL && *given != '\0'
                         ? onus_format(builder->pool, "%s", given)
                         : onus_format(builder->pool, "player%" PRIu32, at + 1);
        if (name == NULL || !ONUS_PUSH(builder->pool, &builder->players, name) ||
            !onus_tick(builder->pool->context, at))
            return false;
        if (onus_table_add(builder->scratch, &seen, name, strlen(name)) != at)
            return ONUS_BAD_UMB(umb, "index.json: two players are called '%.80s'", name);
    }
    return true;
}

/* Storm makes up a last player for deadlocks, which PRISM gives to the first. */
static void drop_made_up_player(onus_model_builder *builder)
{
    const size_t last = builder->players.count - 1;
    const size_t state_count = onus_builder_state_count(builder);
    if (last == 0 || !onus_starts_with(builder->players.items[last], "unnamed_player"))
        return;
    for (size_t state = 0; state < state_count; state++)
        if (builder->state_players[state] == last &&
            onus_builder_first_choice(builder, state + 1) >
                onus_builder_first_choice(builder, state) + 1)
            return;
    builder->players.count--;
    for (size_t state = 0; state < state_count; state++)
        if (builder->state_players[state] == last)
            builder->state_players[state] = 0;
}

bool onus_umb_read_players(const onus_umb *umb)
{
    onus_model_builder *builder = umb->builder;
    const json_t *names = json_object_get(umb->system, "player-names");
    uint64_t count = 0;
    if (!onus_umb_number(umb, umb->system, "#players", &count))
        return false;
    if (count == 0 || (count == 1 && json_array_size(names) == 0))
        return true;
    const onus_umb_array owners = onus_umb_member(umb, "state-to-player.bin");
    builder->state_players = ONUS_NEW(builder->pool, uint32_t, umb->state_count);
    if (builder->state_players == NULL || !read_names(umb, names, count) ||
        (count > 1 && !onus_umb_require(umb, owners)) ||
        !onus_umb_check_size(umb, owners, umb->state_count, sizeof(uint32_t)))
        return false;
    for (uint64_t state = 0; state < umb->state_count; state++) {
        const uint64_t player = onus_umb_item(owners, state, sizeof(uint32_t));
        if (player >= count)
            return ONUS_BAD_UMB(
                umb, "%s: entry %" PRIu64 " is %" PRIu64 ", but there are %" PRIu64 " players",
                owners.name, state, player, count);
        builder->state_players[state] = (uint32_t)player;
        if (!onus_tick(builder->pool->context, state))
            return false;
    }
    drop_made_up_player(builder);
    return true;
}
