/* System blocks and players. */
#include "tests/prism/helpers.h"

static const char modules[] = "module A [a] true -> true; [b] true -> true; endmodule\n"
                              "module B [a] true -> true; [c] true -> true; endmodule\n"
                              "module C [a] true -> true; [b] true -> true; endmodule\n";

/* The choices of the one state, as "a:AB b:C". */
static const char *moves_of(onus_pool *pool, const char *system)
{
    const onus_model model = build(pool, onus_format(pool, "%s%s", modules, system), NULL).model;
    onus_text text = onus_text_open(pool);
    for (uint32_t choice = 0; choice < model.choice_count; choice++) {
        const onus_origin *origin = onus_choice_origin(&model, choice);
        onus_text_format(&text, "%s%s:", choice == 0 ? "" : " ", origin->action);
        for (size_t at = 0; at < origin->command_count; at++)
            onus_text_add(&text, model.modules[model.commands[origin->commands[at]].module]);
    }
    return onus_text_finish(&text);
}

TEST(system_blocks_say_who_synchronises)
{
    static const char *const cases[][2] = {
        {"", "c:B a:ABC b:AC"},
        {"system A || B || C endsystem", "c:B a:ABC b:AC"},
        {"system A ||| B ||| C endsystem", "a:A b:A a:B c:B a:C b:C"},
        {"system (A ||| B) || C endsystem", "c:B a:AC b:AC a:BC"},
        {"system A ||| B || C endsystem", "a:A b:A c:B b:C a:BC"},
        {"system (A |[b]| C) ||| B endsystem", "a:A a:B c:B a:C b:AC"},
        {"system (A |[a,b]| B) || C endsystem", "c:B a:ABC"},
        {"system A |[a]| B |[b]| C endsystem", "c:B a:C a:AB b:AC"},
        {"system (A || B)/{a} || C endsystem", "c:B a:C a:AB b:AC"},
        {"system A || B{c<-b} || C endsystem", "a:ABC b:ABC"},
        {"system A{a<-b,b<-a}/{a} || B{a<-d} || C{a<-d} endsystem", "b:A c:B b:AC d:BC"},
        {"system \"pair\" A ||| B endsystem system \"pair\" || C endsystem", "c:B a:AC b:AC a:BC"},
        {"system \"all\" \"two\" ||| C endsystem system \"two\" A || B endsystem",
         "b:A c:B a:C b:C a:AB"},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(cases); at++)
        CHECK_TEXT(moves_of(pool, cases[at][0]), cases[at][1]);
}

TEST(rewards_see_the_actions_of_the_whole_system)
{
    const char *text = onus_format(pool,
                                   "%s system (A || B || C)/{a}{b<-d} endsystem rewards [a] true : "
                                   "1; [b] true : 2; [d] true : 4; [] true : 8; endrewards",
                                   modules);
    const double *rewards = build(pool, text, NULL).model.rewards[0].choice_rewards;
    CU_ASSERT(rewards[0] == 0 && rewards[1] == 8 && rewards[2] == 4);
}

TEST(faulty_systems_and_players_are_rejected)
{
    static const char *const cases[][2] = {
        {"system A || B endsystem", "the system lacks the module 'C'"},
        {"system A || B || A endsystem", "4:18: the module 'A' is in the system twice"},
        {"system A || B || Cc endsystem", "unknown module 'Cc'"},
        {"system A || B || \"C\" endsystem", "unknown system 'C'"},
        {"system A || B || C/{e} endsystem", "4:21: unknown action 'e'"},
        {"system A{a<-b,a<-c} endsystem", "'a' is listed twice"},
        {"system A{a=b} endsystem", "expected '<-'"},
        {"system A | B endsystem", "expected '['"},
        {"system A endsystem system B endsystem", "a system block without a name already"},
        {"smg", "an smg needs players"},
        {"player p A endplayer", "give the model the type smg"},
        {"smg player p A B endplayer", "expected ',' or 'endplayer'"},
        {"smg player p [e] endplayer", "unknown action 'e'"},
        {"smg player p endplayer player p endplayer", "the player 'p' is declared twice"},
        {"smg player p [a] endplayer player q [a] endplayer", "belongs to the player 'p' already"},
        {"smg player p [a] endplayer player q [b] endplayer", "'p' and 'q' both have a choice"},
        {"smg player p A, B, C endplayer", "has 3 choices, and no player lists"},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(cases); at++)
        CHECK_CONTAINS(rejection(pool, onus_format(pool, "%s%s", modules, cases[at][0]), NULL),
                       cases[at][1]);
}

TEST(systems_are_limited)
{
    const char *deep =
        onus_format(pool, "%s system %sA endsystem", modules, repeated(pool, "(", 20000));
    CHECK_CONTAINS(refusal(pool, deep, 0), "levels deep");
    CHECK_CONTAINS(refusal(pool, "module M endmodule system \"s\" \"s\" endsystem", 0),
                   "levels deep");
    const char *pairs =
        repeated(pool, "module L# [a] true -> true; endmodule module R# = L# [] endmodule ", 30);
    const char *wide = onus_format(pool, "%s module M endmodule system %s M endsystem", pairs,
                                   repeated(pool, "(L# ||| R#) || ", 30));
    CHECK_CONTAINS(refusal(pool, wide, 0), "synchronise in too many ways");
}

TEST(a_state_belongs_to_the_player_who_lists_its_choices)
{
    const onus_model model = build(pool,
                                   "smg player first endplayer player second M, [own] endplayer "
                                   "player third [go] endplayer\n"
                                   "module M x : [0..4]; [] x=0 -> (x'=1); [go] x=1 -> (x'=2); "
                                   "[free] x=1 | x=2 -> (x'=x+1);\n"
                                   "  [own] x=3 -> (x'=4); endmodule",
                                   NULL)
                                 .model;
    REQUIRE(model.player_count == 3 && model.state_count == 5 && model.kind == ONUS_MDP);
    CHECK_TEXT(model.players[2], "third");
    CU_ASSERT(memcmp(model.state_players, (uint32_t[]){1, 2, 0, 1, 0}, 5 * sizeof(uint32_t)) == 0);
}
