#include "games/coalition.h"

#include "games/outlook.h"
#include "games/stochastic/reduction.h"

static bool reduce(onus_pool *pool, onus_coalition_game *game)
{
    if (game->yes_or_no) {
        game->regions = onus_find_regions(pool, game->arena);
        return game->regions != NULL &&
               onus_reduce(pool, game->arena, game->regions, &game->reduced);
    }
    onus_stochastic_reduction reduction;
    if (!onus_reduce_stochastic(pool, game->arena, &reduction))
        return false;
    game->regions = reduction.regions;
    game->reduced = (onus_reduced){.arena = reduction.arena, .actors = reduction.actors};
    return true;
}

bool onus_find_worth(onus_context *context, const onus_arena *arena, const onus_bits *coalition,
                     onus_kernel kernel, double precision, onus_worth *worth)
{
    ONUS_SCRATCH(scratch, context);
    onus_coalition_game game = {&scratch, arena, kernel, .precision = precision};
    onus_solution solution;
    if (!onus_solve_coalition(&scratch, &game, coalition, &solution))
        return false;
    const bool wins = solution.won != NULL && solution.won[arena->initial];
    *worth = (onus_worth){{wins, wins}, .wins = wins};
    if (solution.won == NULL)
        worth->number = solution.values[arena->initial];
    return true;
}

bool onus_open_game(onus_pool *pool, const onus_arena *arena, onus_kernel kernel, double precision,
                    onus_coalition_game *game)
{
    *game = (onus_coalition_game){pool,
                                  arena,
                                  kernel,
                                  precision,
                                  !onus_is_quantitative(&arena->payoff),
                                  .deciding_numbers = onus_new_unset(pool, arena->actor_count)};
    if (game->deciding_numbers == NULL || !reduce(pool, game))
        return false;
    const onus_arena *reduced = &game->reduced.arena;
    for (uint32_t number = 0; number < reduced->actor_count; number++)
        game->deciding_numbers[game->reduced.actors[number]] = number;
    const uint8_t region = game->regions[arena->initial];
    const bool none = region == ONUS_WON;
    const bool all = region != ONUS_LOST;
    game->none = (onus_worth){{none, none}, .wins = none};
    game->all = (onus_worth){{all, all}, .wins = all};
    const onus_bits *nobody = onus_bits_new(pool, reduced->actor_count);
    const onus_bits *everybody = onus_all_actors(pool, reduced);
    if (nobody == NULL || everybody == NULL ||
        (!game->yes_or_no &&
         (!onus_find_worth(pool->context, reduced, nobody, kernel, precision, &game->none) ||
          !onus_find_worth(pool->context, reduced, everybody, kernel, precision, &game->all))))
        return false;
    game->verdict = none                        ? ONUS_SAFE
                    : reduced->actor_count == 0 ? ONUS_UNAVOIDABLE
                    : onus_is_better(false, game->all.number, game->none.number)
                        ? ONUS_AVOIDABLE
                        : ONUS_UNKNOWN_VERDICT;
    return true;
}

bool onus_solve_coalition(onus_pool *pool, onus_coalition_game *game, const onus_bits *coalition,
                          onus_solution *solution)
{
    if (game->predecessors.offsets == NULL &&
        !onus_find_predecessors(game->pool, game->arena, &game->predecessors))
        return false;
    return onus_find_outlook(pool, game->arena, &game->predecessors, coalition, game->precision,
                             solution);
}
