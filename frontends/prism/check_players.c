/* The players of a turn-based game, and the modules and actions that each of them lists. */
#include "frontends/prism/checker.h"

static bool give(const prism_checker *checker, const prism_names *listed, const onus_table *names,
                 const char *what, uint32_t *players)
{
    const onus_strings *known = &checker->network->players;
    for (size_t at = 0; at < listed->count; at++) {
        const prism_name name = listed->items[at];
        uint32_t number = 0;
        if (!prism_find_listed(checker->pool->context, names, what, name, &number))
            return false;
        if (players[number] != ONUS_NONE)
            return SOURCE_FAIL(checker->pool->context, name.place,
                               "the %s '%s' belongs to the player '%s' already", what, name.text,
                               known->items[players[number]]);
        players[number] = (uint32_t)known->count - 1;
    }
    return onus_poll(checker->pool->context);
}

bool prism_check_players(prism_checker *checker)
{
    onus_context *context = checker->pool->context;
    const prism_syntax *syntax = checker->syntax;
    onus_network *network = checker->network;
    const bool game = strcmp(syntax->type.text, "smg") == 0;
    if (syntax->players.count == 0)
        return !game ||
               SOURCE_FAIL(context, syntax->type.place,
                           "an smg needs players, as in: player p Module, [action] endplayer");
    if (!game)
        return SOURCE_FAIL(context, syntax->players.items[0].name.place,
                           "only a game has players; give the model the type smg");
    network->automaton_players = onus_new_unset(checker->pool, network->automata.count);
    network->action_players = onus_new_unset(checker->pool, network->actions.count);
    onus_table names = {0};
    for (size_t at = 0; at < syntax->players.count && onus_poll(context); at++) {
        const prism_player_syntax *player = &syntax->players.items[at];
        const prism_name name = player->name;
        if (onus_table_add(checker->scratch, &names, name.text, strlen(name.text)) != at)
            return SOURCE_FAIL(context, name.place, "the player '%s' is declared twice", name.text);
        if (!onus_note(checker->pool, &network->players, "%s", name.text) ||
            !give(checker, &player->modules, &checker->module_names, "module",
                  network->automaton_players) ||
            !give(checker, &player->actions, &network->action_numbers, "action",
                  network->action_players))
            return false;
    }
    return onus_poll(context);
}
