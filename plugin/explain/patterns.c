#include "plugin/explain/patterns.h"

/* Of a node's good options, and of its bad ones, so many serve as examples. */
enum { MOST_EXAMPLES = 3 };

static onus_pick pick_of(const onus_game *game, uint32_t node)
{
    switch (game->roles[node]) {
    case ONUS_ROLE_SCHEDULER:
        return ONUS_PICK_OWNER;
    case ONUS_ROLE_ASK:
        return ONUS_PICK_TURN;
    case ONUS_ROLE_LUCK:
        return ONUS_PICK_OUTCOME;
    default:
        return ONUS_PICK_MOVE;
    }
}

/* Whether a scheduler's move means one choice, as its owner has no other in the state. */
static bool is_owners_only_choice(const onus_game *game, uint32_t state, uint32_t choice)
{
    for (uint32_t other = choice + 1; other < game->model->choice_offsets[state + 1]; other++)
        if (game->choice_actors[other] == game->choice_actors[choice])
            return false;
    return true;
}

static bool has_command(const onus_origin *origin, uint32_t command)
{
    for (size_t at = 0; at < origin->command_count; at++)
        if (origin->commands[at] == command)
            return true;
    return false;
}

static bool is_alike(const onus_game *game, const onus_pattern *pattern, uint32_t state,
                     uint32_t choice)
{
    const onus_model *model = game->model;
    const onus_origin *origin = onus_choice_origin(model, choice);
    switch (pattern->likeness) {
    case ONUS_SAME_COMMAND:
        return has_command(origin, pattern->command) &&
               (pattern->pick != ONUS_PICK_OWNER || is_owners_only_choice(game, state, choice));
    case ONUS_SAME_ACTION:
        return strcmp(origin->action, onus_choice_origin(model, pattern->choice)->action) == 0;
    case ONUS_SAME_OWNER:
        return game->choice_actors[choice] == game->choice_actors[pattern->choice];
    case ONUS_SAME_ORIGIN:
        return origin == onus_choice_origin(model, pattern->choice);
    case ONUS_SAME_PLACE:
        return choice - model->choice_offsets[state] ==
               pattern->choice - model->choice_offsets[pattern->state];
    default:
        return true;
    }
}

bool onus_pattern_matches(const onus_game *game, const onus_pattern *pattern, uint32_t state,
                          onus_move move)
{
    if (move.choice == ONUS_NONE || !is_alike(game, pattern, state, move.choice))
        return false;
    for (uint32_t at = 0; at < pattern->assignment_count; at++)
        if (move.target == ONUS_NONE ||
            !onus_step_assigns(game->model, state, move.target, pattern->assignments[at]))
            return false;
    return true;
}

bool onus_pattern_allows(const onus_game *game, const onus_pattern *pattern, uint32_t node,
                         uint32_t edge)
{
    return pattern->negated != onus_pattern_matches(game, pattern, onus_node_state(game, node),
                                                    onus_edge_move(game, edge));
}

onus_judgement onus_judge_pattern(const onus_permissive_strategy *strategy,
                                  const onus_pattern *pattern, uint32_t node)
{
    if (pick_of(strategy->game, node) != pattern->pick)
        return ONUS_NO_ADVICE;
    const onus_range options = onus_option_edges(strategy->game, node);
    uint32_t allowed = 0;
    bool good = true;
    for (uint32_t edge = options.first; edge < options.end; edge++) {
        if (!onus_pattern_allows(strategy->game, pattern, node, edge))
            continue;
        allowed++;
        good = good && onus_bits_has(strategy->good, edge);
    }
    if (allowed == 0 || (pattern->negated && allowed == options.end - options.first))
        return ONUS_NO_ADVICE;
    return good ? ONUS_GOOD_ADVICE : ONUS_BAD_ADVICE;
}

typedef struct proposal {
    const onus_permissive_strategy *strategy;
    uint32_t node;
    onus_pattern *patterns;
    uint32_t count;
} proposal;

/* How many options match although they differ from the example in being good. */
static uint32_t count_strays(const proposal *proposal, const onus_pattern *pattern)
{
    const onus_game *game = proposal->strategy->game;
    const onus_range options = onus_option_edges(game, proposal->node);
    uint32_t count = 0;
    for (uint32_t edge = options.first; edge < options.end; edge++)
        count += onus_bits_has(proposal->strategy->good, edge) == pattern->negated &&
                 onus_pattern_matches(game, pattern, pattern->state, onus_edge_move(game, edge));
    return count;
}

/* Adds the assignment of the example that leaves the fewest strays, if any leaves fewer. */
static bool add_assignment(const proposal *proposal, uint32_t target, onus_pattern *pattern)
{
    const onus_model *model = proposal->strategy->game->model;
    /* Of two that do as well, one that changes its variable says more. */
    uint32_t least = 2 * count_strays(proposal, pattern);
    if (least == 0 || target == ONUS_NONE || pattern->assignment_count == ONUS_PATTERN_ASSIGNMENTS)
        return false;
    onus_assignment *added = &pattern->assignments[pattern->assignment_count++];
    onus_assignment best = {.variable = ONUS_NONE};
    for (uint32_t variable = 0; variable < model->variable_count; variable++) {
        *added = onus_assignment_of(model, pattern->state, target, variable, false);
        const uint32_t cost =
            2 * count_strays(proposal, pattern) +
            (added->value == onus_value(&model->variables[variable], pattern->state));
        best = cost < least ? *added : best;
        least = cost < least ? cost : least;
    }
    *added = best;
    pattern->assignment_count -= best.variable == ONUS_NONE;
    return best.variable != ONUS_NONE;
}

static bool is_same(const proposal *proposal, const onus_pattern *left, const onus_pattern *right)
{
    bool same = left->likeness == right->likeness && left->negated == right->negated &&
                left->assignment_count == right->assignment_count &&
                left->command == right->command &&
                is_alike(proposal->strategy->game, left, right->state, right->choice);
    for (uint32_t at = 0; same && at < left->assignment_count; at++)
        same = left->assignments[at].variable == right->assignments[at].variable &&
               left->assignments[at].relative == right->assignments[at].relative &&
               left->assignments[at].value == right->assignments[at].value;
    return same;
}

static void keep(proposal *proposal, const onus_pattern *pattern)
{
    for (uint32_t at = 0; at < proposal->count; at++)
        if (is_same(proposal, &proposal->patterns[at], pattern))
            return;
    if (proposal->count < ONUS_MOST_PATTERNS &&
        onus_judge_pattern(proposal->strategy, pattern, proposal->node) == ONUS_GOOD_ADVICE)
        proposal->patterns[proposal->count++] = *pattern;
}

/* With what it takes to tell the example from the strays: as values, and as steps up or down. */
static void propose(proposal *proposal, onus_pattern pattern, onus_likeness likeness,
                    uint32_t target)
{
    const onus_model *model = proposal->strategy->game->model;
    pattern.likeness = likeness;
    while (add_assignment(proposal, target, &pattern))
        continue;
    /* The outcome of a synchronised choice is not the business of each of its commands. */
    if (likeness == ONUS_SAME_COMMAND && pattern.assignment_count > 0 &&
        pattern.command !=
            onus_assigning_command(model, pattern.choice, pattern.assignments[0].variable))
        return;
    keep(proposal, &pattern);
    for (uint32_t at = 0; at < pattern.assignment_count; at++)
        pattern.assignments[at] = onus_assignment_of(model, pattern.state, target,
                                                     pattern.assignments[at].variable, true);
    keep(proposal, &pattern);
}

static void propose_example(proposal *proposal, uint32_t edge)
{
    const onus_game *game = proposal->strategy->game;
    const onus_move move = onus_edge_move(game, edge);
    if (move.choice == ONUS_NONE)
        return;
    const onus_origin *origin = onus_choice_origin(game->model, move.choice);
    const onus_pattern example = {.pick = pick_of(game, proposal->node),
                                  .state = onus_node_state(game, proposal->node),
                                  .choice = move.choice,
                                  .negated = !onus_bits_has(proposal->strategy->good, edge)};
    const bool owned =
        example.pick <= ONUS_PICK_TURN && game->choice_actors[move.choice] != ONUS_NONE;
    if (owned && (example.pick == ONUS_PICK_OWNER || origin->action[0] != '\0'))
        propose(proposal, example, ONUS_SAME_OWNER, ONUS_NONE);
    const uint32_t before = proposal->count;
    /* An action says more than one of the commands that synchronise on it. */
    if (example.pick == ONUS_PICK_MOVE && origin->command_count > 1)
        propose(proposal, example, ONUS_SAME_ACTION, ONUS_NONE);
    for (size_t at = 0; at < origin->command_count; at++) {
        onus_pattern pattern = example;
        pattern.command = origin->commands[at];
        propose(proposal, pattern, ONUS_SAME_COMMAND, move.target);
    }
    if (example.pick == ONUS_PICK_OWNER)
        return;
    if (owned)
        propose(proposal, example, ONUS_SAME_OWNER, ONUS_NONE);
    if (origin->action[0] != '\0')
        propose(proposal, example, ONUS_SAME_ACTION, move.target);
    if (proposal->count == before)
        propose(proposal, example, origin->command_count > 0 ? ONUS_SAME_ORIGIN : ONUS_ANY_CHOICE,
                move.target);
    if (proposal->count == before)
        propose(proposal, example, ONUS_SAME_PLACE, move.target);
}

uint32_t onus_propose_patterns(const onus_permissive_strategy *strategy, uint32_t node,
                               onus_pattern *patterns)
{
    proposal proposal = {strategy, node, patterns, 0};
    const onus_range options = onus_option_edges(strategy->game, node);
    /* To rule out a move does not claim a turn. */
    const int sorts = pick_of(strategy->game, node) == ONUS_PICK_TURN ? 1 : 2;
    for (int sort = 0; sort < sorts; sort++) {
        uint32_t examples = 0;
        for (uint32_t edge = options.first; edge < options.end && examples < MOST_EXAMPLES;
             edge++) {
            if (onus_bits_has(strategy->good, edge) != (sort == 0))
                continue;
            propose_example(&proposal, edge);
            examples++;
        }
    }
    return proposal.count;
}
