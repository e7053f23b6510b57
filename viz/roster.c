#include "viz/roster.h"

#include "base/sort.h"

/* If some actors must be left out anyway, this many are easier to take in. */
enum { FEW_ACTORS = 16 };

/* An arrow that there may be room for. */
typedef struct link {
    uint32_t from, to;
    uint32_t uses; /* For how many transitions it stands. */
    bool direct;   /* Not only by way of the actors that share a spot. */
} link;

typedef struct roster {
    onus_pool *pool;
    onus_sketch *sketch;
    const onus_survey *survey;
    const onus_game *game;
    uint32_t *rank_spots; /* Per rank; 0 if it has none of its own. */
    /* These spots are 0 until they are needed. */
    uint32_t others, targets, non_actors[3];
    /* Per place of the survey, and one more: a range of `movers`, the spots that can move there. */
    uint32_t *offsets;
    onus_indices movers;
    uint32_t *stamps; /* Per spot: the place that last listed it. */
    uint32_t *lasts;  /* Per place: the last spot of its own that moved on the way there. */
    ONUS_LIST(link) links;
    onus_table numbers; /* Of the links. */
    uint64_t work;
} roster;

static uint32_t shared_spot(roster *roster, uint32_t *spot, onus_spot_kind kind, uint32_t owner)
{
    if (*spot == 0)
        *spot = onus_add_spot(roster->sketch, kind, ONUS_NONE, owner);
    return *spot;
}

/* ONUS_NONE on failure. */
static uint32_t spot_of(roster *roster, uint32_t owner)
{
    if (!onus_is_actor(owner))
        return shared_spot(roster, &roster->non_actors[owner - ONUS_CHANCE], ONUS_SPOT_ACTOR,
                           owner);
    const uint32_t rank = roster->survey->scene->ranks[owner];
    return rank == ONUS_NONE || roster->rank_spots[rank] == 0 ? roster->others
                                                              : roster->rank_spots[rank];
}

static bool add_actors(roster *roster, const onus_scale *scale)
{
    onus_sketch *sketch = roster->sketch;
    const onus_scene *scene = scale->scene;

    const uint32_t shown = scene->ranked_count <= onus_whole_room(scene).nodes ? scene->ranked_count
                           : scene->max_nodes == 0                             ? FEW_ACTORS
                                                   : onus_folded_room(scene).nodes;
    if (onus_add_spot(sketch, ONUS_SPOT_START, ONUS_NONE, ONUS_NONE) == ONUS_NONE)
        return false;
    for (uint32_t at = 0; at < shown; at++) {
        const uint32_t spot = onus_add_spot(sketch, ONUS_SPOT_ACTOR, ONUS_NONE, ONUS_NONE);
        if (spot == ONUS_NONE)
            return false;
        sketch->spots.items[spot].rank = scale->ranks[at];
        roster->rank_spots[scale->ranks[at]] = spot;
    }
    sketch->folded_count = scene->ranked_count - shown;
    const uint32_t others = sketch->folded_count + onus_unranked_count(scene);
    if (others == 0)
        return true;
    if (shared_spot(roster, &roster->others, ONUS_SPOT_OTHER_ACTORS, ONUS_NONE) == ONUS_NONE)
        return false;
    sketch->spots.items[roster->others].count = others;
    return true;
}

static bool list_mover(roster *roster, uint32_t place, uint32_t spot)
{
    if (spot == ONUS_NONE)
        return false;
    const bool listed = roster->stamps[spot] == place;
    roster->stamps[spot] = place;
    return listed || ONUS_PUSH(roster->pool, &roster->movers, spot);
}

static uint32_t owner_of(const onus_game *game, uint32_t state, uint32_t choice)
{
    if (game->roles[state] == ONUS_ROLE_OUTCOME)
        return game->arena.owners[state];
    return game->choice_actors == NULL ? game->state_actors[state] : game->choice_actors[choice];
}

/* The targets count as moving in a target, so that an arrow leads to them. */
static bool list_movers(roster *roster, uint32_t place)
{
    const onus_game *game = roster->game;
    const uint32_t state = roster->survey->order[place];
    if (onus_is_target(roster->survey, state) &&
        !list_mover(roster, place,
                    shared_spot(roster, &roster->targets, ONUS_SPOT_TARGETS, ONUS_NONE)))
        return false;
    if (onus_successors(roster->survey, state).count == 0)
        return true;
    const uint32_t end = game->model->choice_offsets[state + 1];
    for (uint32_t choice = game->model->choice_offsets[state]; choice < end; choice++) {
        const uint32_t owner = owner_of(game, state, choice);
        if (owner != ONUS_NONE && !list_mover(roster, place, spot_of(roster, owner)))
            return false;
    }
    return true;
}

static bool add_link(roster *roster, uint32_t from, uint32_t to, bool direct)
{
    const uint32_t key[] = {from, to};
    const uint32_t number = onus_table_add(roster->pool, &roster->numbers, key, sizeof key);
    if (number == ONUS_NONE ||
        (number == roster->links.count &&
         !ONUS_PUSH(roster->pool, &roster->links, (link){.from = from, .to = to})))
        return false;
    roster->links.items[number].uses++;
    roster->links.items[number].direct |= direct;
    return true;
}

/* Links `mover` to those that can move in `state` but not at `place`, which they are stamped with.
 * The shared spot would be linked to all, so the last mover before it takes its place. */
static bool link_movers(roster *roster, uint32_t mover, uint32_t place, uint32_t state)
{
    const onus_survey *survey = roster->survey;
    const uint32_t reached = survey->places[state];
    const bool direct = mover == 0 || mover != roster->others;
    const uint32_t from = direct ? mover : roster->lasts[place];
    if (survey->parents[state] == survey->order[place])
        roster->lasts[reached] = from;
    for (uint32_t at = roster->offsets[reached]; at < roster->offsets[reached + 1]; at++) {
        const uint32_t to = roster->movers.items[at];
        if ((place > 0 && roster->stamps[to] == place) || to == roster->others || to == from)
            continue;
        if (!add_link(roster, from, to, direct))
            return false;
    }
    return onus_tick(roster->pool->context, roster->work++);
}

static bool link_state(roster *roster, uint32_t place)
{
    const onus_game *game = roster->game;
    const onus_model *model = game->model;
    const uint32_t state = roster->survey->order[place];
    if (onus_successors(roster->survey, state).count == 0)
        return true;
    for (uint32_t at = roster->offsets[place]; at < roster->offsets[place + 1]; at++)
        roster->stamps[roster->movers.items[at]] = place;
    for (uint32_t choice = model->choice_offsets[state]; choice < model->choice_offsets[state + 1];
         choice++) {
        const uint32_t owner = owner_of(game, state, choice);
        for (uint32_t at = onus_first_transition(model, choice);
             owner != ONUS_NONE && at < onus_first_transition(model, choice + 1); at++)
            if (!link_movers(roster, spot_of(roster, owner), place, model->targets[at]))
                return false;
    }
    return true;
}

/* The scheduler can always move, so it stands between the start and the first owners. */
static bool link_start(roster *roster)
{
    const onus_survey *survey = roster->survey;
    const onus_game *game = roster->game;
    uint32_t from = 0;
    if (onus_has_scheduler(game) && game->roles[survey->order[1]] == ONUS_ROLE_SCHEDULER) {
        from = spot_of(roster, game->state_actors[survey->order[1]]);
        if (from != roster->others && !add_link(roster, 0, from, true))
            return false;
    }
    const onus_vertices initial = onus_successors(survey, survey->start);
    for (uint32_t at = 0; at < initial.count; at++)
        if (!link_movers(roster, from, 0, initial.items[at]))
            return false;
    return true;
}

static int by_use(const void *data, uint32_t left, uint32_t right)
{
    const link *links = data;
    return (links[left].uses < links[right].uses) - (links[left].uses > links[right].uses);
}

static bool add_arrow(onus_sketch *sketch, const link *link)
{
    onus_arrow *arrow = onus_join(sketch, link->from, link->to, false);
    if (arrow != NULL)
        arrow->indirect = !link->direct;
    return arrow != NULL;
}

/* The first link that was found into each spot, and then the most used direct ones that fit. */
static bool add_arrows(roster *roster)
{
    onus_sketch *sketch = roster->sketch;
    const link *links = roster->links.items;
    const size_t count = roster->links.count;
    uint32_t *order = ONUS_NEW(roster->pool, uint32_t, count);
    onus_bits *entered = onus_bits_new(roster->pool, sketch->spots.count);
    if (order == NULL || entered == NULL)
        return false;
    for (uint32_t at = 0; at < count; at++) {
        order[at] = at;
        if (!onus_bits_has(entered, links[at].to) && !add_arrow(sketch, &links[at]))
            return false;
        onus_bits_add(entered, links[at].to);
    }
    if (!onus_sort(roster->pool->context, order, count, by_use, links))
        return false;
    const size_t most = sketch->spots.count + onus_folded_room(sketch->survey->scene).surplus;
    for (size_t at = 0; at < count && sketch->arrows.count < most; at++)
        if (links[order[at]].direct && !add_arrow(sketch, &links[order[at]]))
            return false;
    sketch->thinned = sketch->arrows.count < count;
    for (uint32_t spot = 1; spot < sketch->spots.count; spot++)
        if (!onus_bits_has(entered, spot) && !onus_tie_to_start(sketch, spot))
            return false;
    return true;
}

bool onus_sketch_actors(onus_sketch *sketch, const onus_scale *scale)
{
    ONUS_SCRATCH(scratch, sketch->pool->context);
    const onus_survey *survey = sketch->survey;
    roster roster = {
        .pool = &scratch,
        .sketch = sketch,
        .survey = survey,
        .game = survey->scene->game,
        .rank_spots = ONUS_NEW(&scratch, uint32_t, survey->scene->ranked_count),
        .lasts = ONUS_NEW(&scratch, uint32_t, survey->count),
        .offsets = ONUS_NEW(&scratch, uint32_t, survey->count + 1),
    };
    if (roster.rank_spots == NULL || roster.lasts == NULL || roster.offsets == NULL ||
        !add_actors(&roster, scale))
        return false;
    roster.stamps =
        ONUS_NEW(&scratch, uint32_t, sketch->spots.count + ONUS_COUNT_OF(roster.non_actors) + 1);
    if (roster.stamps == NULL || !ONUS_RESERVE(&scratch, &roster.movers, survey->count))
        return false;
    for (uint32_t place = 1; place < survey->count; place++) {
        if (!list_movers(&roster, place) || !onus_tick(scratch.context, place))
            return false;
        roster.offsets[place + 1] = (uint32_t)roster.movers.count;
    }
    if (!link_start(&roster))
        return false;
    for (uint32_t place = 1; place < survey->count; place++)
        if (!link_state(&roster, place))
            return false;
    return add_arrows(&roster);
}
