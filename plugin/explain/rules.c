/* Sequential covering, as in RIPPER (Cohen 1995): grow a rule from an uncovered decision by FOIL's
 * gain (Quinlan 1990) until it gives no bad advice, prune it, and keep the best of several. Ours
 * is exact, and after each rule asks anew which decisions can still come up. */
#include "plugin/explain/rules.h"

#include <math.h>

/* Further seeds are tried for a rule until there were so many, or so many values were looked at. */
enum { MOST_SEEDS = 24, WORK_PER_RULE = 20000000 };

/* By how much each part of a rule counts against what it covers. */
static const double condition_cost = 0.12, new_variable_cost = 0.06, assignment_cost = 0.02,
                    negation_cost = 0.1;

/* A state in which a pattern applies. Its weight is that of its decision, or 0 for bad advice. */
typedef struct sample {
    uint32_t state;
    float weight;
} sample;

typedef ONUS_LIST(sample) samples;

typedef struct learner {
    onus_pool *pool;
    onus_permissive_strategy *strategy;
    const onus_game *game;
    uint32_t feature_count;
    onus_bits *used;   /* The features of earlier rules. */
    float *weights;    /* Per node: above 0 for a decision that no rule covers yet. */
    samples all, left; /* Of the pattern at hand, and those of them that meet the conditions. */
    uint64_t work;
} learner;

static int64_t feature_value(const onus_game *game, uint32_t feature, uint32_t state)
{
    const onus_model *model = game->model;
    return feature < model->variable_count ? onus_value(&model->variables[feature], state)
                                           : onus_state_memory(game, state);
}

/* Whether a range of the feature's values means anything. */
static bool is_ordered(const onus_game *game, uint32_t feature)
{
    const onus_model *model = game->model;
    return feature < model->variable_count && !model->variables[feature].boolean &&
           model->variables[feature].value_name_count == 0;
}

static bool meets(const onus_game *game, onus_condition condition, uint32_t state)
{
    const int64_t value = feature_value(game, condition.feature, state);
    return value >= condition.least && value <= condition.most;
}

/* All conditions but the one at `skipped`. */
static bool meets_others(const onus_game *game, const onus_rule *rule, uint32_t skipped,
                         uint32_t state)
{
    for (uint32_t at = 0; at < rule->condition_count; at++)
        if (at != skipped && !meets(game, rule->conditions[at], state))
            return false;
    return true;
}

static bool applies(const learner *learner, const onus_rule *rule, uint32_t node)
{
    return meets_others(learner->game, rule, ONUS_NONE, onus_node_state(learner->game, node)) &&
           onus_judge_pattern(learner->strategy, &rule->pattern, node) != ONUS_NO_ADVICE;
}

static bool collect_samples(learner *learner, const onus_pattern *pattern)
{
    const onus_permissive_strategy *strategy = learner->strategy;
    learner->all.count = 0;
    for (size_t at = 0; at < strategy->nodes.count; at++) {
        const uint32_t node = strategy->nodes.items[at];
        if (!onus_tick(learner->pool->context, at))
            return false;
        if (onus_bits_has(strategy->prescribed_nodes, node))
            continue;
        const onus_judgement advice = onus_judge_pattern(strategy, pattern, node);
        const float weight = advice == ONUS_GOOD_ADVICE ? learner->weights[node] : 0;
        if (advice == ONUS_BAD_ADVICE || weight > 0)
            learner->all.items[learner->all.count++] =
                (sample){onus_node_state(learner->game, node), weight};
    }
    learner->work += 4 * strategy->nodes.count;
    return true;
}

typedef struct coverage {
    double weight;
    size_t good, bad;
} coverage;

static void count_sample(coverage *coverage, sample sample)
{
    coverage->weight += sample.weight;
    coverage->good += sample.weight > 0;
    coverage->bad += sample.weight == 0;
}

static coverage sum(coverage left, coverage right)
{
    return (coverage){left.weight + right.weight, left.good + right.good, left.bad + right.bad};
}

static double purity(coverage coverage)
{
    return log((double)coverage.good / (double)(coverage.good + coverage.bad));
}

static uint32_t place_of(const onus_rule *rule, uint32_t feature)
{
    uint32_t at = 0;
    while (at < rule->condition_count && rule->conditions[at].feature != feature)
        at++;
    return at;
}

/* Replaces `*best` by a condition on the feature that holds in the seed, if that gains more. */
static void try_feature(const learner *learner, const onus_rule *rule, uint32_t feature,
                        onus_condition *best, double *most_gain)
{
    const int64_t seed = feature_value(learner->game, feature, rule->pattern.state);
    coverage sides[3] = {{0}}; /* Below the seed's value, at it and above it. */
    for (size_t at = 0; at < learner->left.count; at++) {
        const int64_t value = feature_value(learner->game, feature, learner->left.items[at].state);
        count_sample(&sides[(value >= seed) + (value > seed)], learner->left.items[at]);
    }
    const coverage whole = sum(sides[0], sum(sides[1], sides[2]));
    const coverage kept[] = {sides[1], sum(sides[0], sides[1]), sum(sides[1], sides[2])};
    const bool known =
        onus_bits_has(learner->used, feature) || place_of(rule, feature) < rule->condition_count;
    for (int at = 0; at < (is_ordered(learner->game, feature) ? 3 : 1); at++) {
        /* A condition that gains nothing yet still has to beat none at all. */
        const double gain = kept[at].weight * exp(purity(kept[at])) * 1e-6 +
                            fmax(0, kept[at].weight * (purity(kept[at]) - purity(whole))) *
                                (known ? 1 + new_variable_cost : 1);
        if (kept[at].bad == whole.bad || gain <= *most_gain)
            continue;
        *most_gain = gain;
        *best = (onus_condition){feature, at == 1 ? INT64_MIN : seed, at == 2 ? INT64_MAX : seed};
    }
}

/* False if there is no room for it. */
static bool add_condition(onus_rule *rule, onus_condition condition)
{
    const uint32_t at = place_of(rule, condition.feature);
    if (at == ONUS_MOST_CONDITIONS)
        return false;
    onus_condition *known = &rule->conditions[at];
    if (at < rule->condition_count) {
        condition.least = known->least > condition.least ? known->least : condition.least;
        condition.most = known->most < condition.most ? known->most : condition.most;
    }
    *known = condition;
    rule->condition_count += at == rule->condition_count;
    return true;
}

/* Adds conditions until no bad advice is left; false if that cannot be done. */
static bool grow(learner *learner, onus_rule *rule)
{
    samples *left = &learner->left;
    memcpy(left->items, learner->all.items, learner->all.count * sizeof *left->items);
    left->count = learner->all.count;
    for (;;) {
        size_t kept = 0;
        size_t bad = 0;
        for (size_t at = 0; at < left->count; at++) {
            if (!meets_others(learner->game, rule, ONUS_NONE, left->items[at].state))
                continue;
            bad += left->items[at].weight == 0;
            left->items[kept++] = left->items[at];
        }
        left->count = kept;
        if (bad == 0)
            return true;
        onus_condition best = {.feature = ONUS_NONE};
        double gain = 0;
        for (uint32_t feature = 0;
             feature < learner->feature_count && onus_poll(learner->pool->context); feature++)
            try_feature(learner, rule, feature, &best, &gain);
        learner->work += left->count * learner->feature_count;
        if (best.feature == ONUS_NONE || !add_condition(rule, best))
            return false;
    }
}

/* Moves a condition's ends up to the nearest bad advice. Drops it, and says so, if there is none.
 */
static bool widen(const learner *learner, onus_rule *rule, uint32_t place)
{
    onus_condition *condition = &rule->conditions[place];
    onus_condition wide = {condition->feature, INT64_MIN, INT64_MAX};
    for (size_t at = 0; at < learner->all.count; at++) {
        const sample sample = learner->all.items[at];
        if (sample.weight > 0 || !meets_others(learner->game, rule, place, sample.state))
            continue;
        const int64_t value = feature_value(learner->game, condition->feature, sample.state);
        if (value < condition->least && value >= wide.least)
            wide.least = value + 1;
        if (value > condition->most && value <= wide.most)
            wide.most = value - 1;
    }
    const bool needless = wide.least == INT64_MIN && wide.most == INT64_MAX;
    if (needless)
        *condition = rule->conditions[--rule->condition_count];
    else if (is_ordered(learner->game, condition->feature))
        *condition = wide;
    return needless;
}

/* Moves the ends that a condition has back to the decisions that it covers: "x=3" says more than
 * "x>=2" if they all have it. */
static void narrow(const learner *learner, onus_rule *rule, uint32_t place)
{
    onus_condition *condition = &rule->conditions[place];
    int64_t least = INT64_MAX;
    int64_t most = INT64_MIN;
    for (size_t at = 0; at < learner->all.count; at++) {
        if (!meets_others(learner->game, rule, ONUS_NONE, learner->all.items[at].state))
            continue;
        const int64_t value =
            feature_value(learner->game, condition->feature, learner->all.items[at].state);
        least = value < least ? value : least;
        most = value > most ? value : most;
    }
    condition->least = least == most || condition->least != INT64_MIN ? least : INT64_MIN;
    condition->most = least == most || condition->most != INT64_MAX ? most : INT64_MAX;
}

static void prune(const learner *learner, onus_rule *rule)
{
    for (int round = 0; round < 2; round++) {
        for (uint32_t at = rule->condition_count; at-- > 0;)
            widen(learner, rule, at);
        for (uint32_t at = 0; at < rule->condition_count; at++)
            narrow(learner, rule, at);
    }
}

static double score(const learner *learner, const onus_rule *rule)
{
    double weight = 0;
    for (size_t at = 0; at < learner->all.count; at++)
        if (meets_others(learner->game, rule, ONUS_NONE, learner->all.items[at].state))
            weight += learner->all.items[at].weight;
    double cost = 1 + assignment_cost * rule->pattern.assignment_count +
                  negation_cost * rule->pattern.negated;
    for (uint32_t at = 0; at < rule->condition_count; at++)
        cost +=
            condition_cost +
            (onus_bits_has(learner->used, rule->conditions[at].feature) ? 0 : new_variable_cost);
    return weight / cost;
}

static bool try_seed(learner *learner, uint32_t node, onus_rule *best, double *best_score)
{
    onus_pattern patterns[ONUS_MOST_PATTERNS];
    const uint32_t count = onus_propose_patterns(learner->strategy, node, patterns);
    for (uint32_t at = 0;
         at < count && (*best_score == 0 || learner->work < 4 * (uint64_t)WORK_PER_RULE); at++) {
        onus_rule rule = {.pattern = patterns[at]};
        if (!collect_samples(learner, &rule.pattern))
            return false;
        if (!grow(learner, &rule))
            continue;
        prune(learner, &rule);
        /* Rounding in the sums must not overturn the order of the patterns. */
        if (score(learner, &rule) > *best_score * (1 + 1e-6)) {
            *best_score = score(learner, &rule);
            *best = rule;
        }
    }
    return onus_poll(learner->pool->context);
}

/* Half of all weight is spread evenly over the open decisions, and half by what is at stake. */
static bool weigh_decisions(learner *learner, const onus_decisions *decisions, onus_indices *open)
{
    const onus_bits *prescribed = learner->strategy->prescribed_nodes;
    const bool numbers = learner->strategy->with->won == NULL;
    double total = 0;
    open->count = 0;
    memset(learner->weights, 0, learner->game->arena.node_count * sizeof *learner->weights);
    for (size_t at = 0; at < decisions->count; at++) {
        if (onus_bits_has(prescribed, decisions->items[at].node))
            continue;
        total += decisions->items[at].stake;
        if (!ONUS_PUSH(learner->pool, open, decisions->items[at].node))
            return false;
    }
    for (size_t at = 0; at < decisions->count; at++) {
        const onus_decision *decision = &decisions->items[at];
        const double share = numbers && total > 0 ? decision->stake / total : 0;
        if (!onus_bits_has(prescribed, decision->node))
            learner->weights[decision->node] = (float)(1 + share * (double)open->count);
    }
    return true;
}

/* The seeds are the weightiest decision, and then others spread evenly over all. */
static bool learn_rule(learner *learner, const onus_indices *open, onus_rule *rule, bool *found)
{
    size_t first = 0;
    for (size_t at = 0; at < open->count; at++)
        first =
            learner->weights[open->items[at]] > learner->weights[open->items[first]] ? at : first;
    double best_score = 0;
    learner->work = 0;
    for (size_t at = 0; at < MOST_SEEDS && at < open->count && learner->work < WORK_PER_RULE;
         at++) {
        const double golden = fmod((double)at * 0.6180339887, 1);
        const size_t offset =
            open->count <= MOST_SEEDS ? at : (size_t)(golden * (double)open->count);
        if (!try_seed(learner, open->items[(first + offset) % open->count], rule, &best_score))
            return false;
    }
    *found = best_score > 0;
    return true;
}

static bool prescribe(learner *learner, const onus_rule *rule)
{
    const onus_game *game = learner->game;
    for (uint32_t at = 0; at < rule->condition_count; at++)
        onus_bits_add(learner->used, rule->conditions[at].feature);
    for (uint32_t node = 0; node < game->arena.node_count; node++) {
        if (!onus_tick(learner->pool->context, node))
            return false;
        if (game->arena.owners[node] != learner->strategy->actor ||
            onus_bits_has(learner->strategy->prescribed_nodes, node) ||
            !applies(learner, rule, node))
            continue;
        const onus_range options = onus_option_edges(game, node);
        for (uint32_t edge = options.first; edge < options.end; edge++)
            if (onus_pattern_allows(game, &rule->pattern, node, edge))
                onus_prescribe(learner->strategy, node, edge);
    }
    return true;
}

static void sort_conditions(onus_rule *rule)
{
    for (uint32_t end = rule->condition_count; end > 1; end--) {
        for (onus_condition *at = rule->conditions; at + 1 < rule->conditions + end; at++) {
            const onus_condition left = at[0];
            if (left.feature > at[1].feature) {
                at[0] = at[1];
                at[1] = left;
            }
        }
    }
}

static uint32_t find_rule(const learner *learner, const onus_rules *rules, uint32_t node)
{
    uint32_t at = 0;
    while (at < rules->count && !applies(learner, &rules->items[at], node))
        at++;
    return at;
}

/* Gives the rule at `place` those of the decisions that it is the first to apply to. */
static bool cover(onus_pool *pool, const learner *learner, onus_rules *rules, uint32_t place)
{
    onus_rule *rule = &rules->items[place];
    rule->covered = (onus_decisions){0};
    for (size_t at = 0; at < rules->decisions.count; at++) {
        onus_decision decision = rules->decisions.items[at];
        if (!onus_tick(pool->context, at))
            return false;
        if (find_rule(learner, rules, decision.node) != place)
            continue;
        uint32_t edge = onus_option_edges(learner->game, decision.node).first;
        while (!onus_pattern_allows(learner->game, &rule->pattern, decision.node, edge))
            edge++;
        decision.take = onus_edge_move(learner->game, edge);
        if (!ONUS_PUSH(pool, &rule->covered, decision))
            return false;
    }
    return true;
}

/* A rule also applies where nothing is at stake, and may so steer the play away from all the
 * decisions that it was made for. Those then still count. */
static bool cover_finally(onus_pool *pool, const learner *learner, onus_rules *rules)
{
    for (uint32_t place = 0; place < rules->count; place++) {
        onus_decisions *covered = &rules->items[place].covered;
        const onus_decisions earlier = *covered;
        if (!cover(pool, learner, rules, place))
            return false;
        for (size_t at = 0; covered->count == 0 && at < earlier.count; at++)
            if (!ONUS_PUSH(pool, &rules->decisions, earlier.items[at]))
                return false;
        *covered = covered->count == 0 ? earlier : *covered;
        rules->covered_count += covered->count;
    }
    return true;
}

bool onus_find_rules(onus_pool *pool, onus_permissive_strategy *strategy, onus_rules *rules)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_game *game = strategy->game;
    learner learner = {&scratch,
                       strategy,
                       game,
                       game->model->variable_count + (game->projection.memories != NULL),
                       onus_bits_new(&scratch, game->model->variable_count + 1),
                       .weights = ONUS_NEW(&scratch, float, game->arena.node_count)};
    onus_indices open = {0};
    *rules = (onus_rules){0};
    if (learner.used == NULL || learner.weights == NULL ||
        !ONUS_RESERVE(&scratch, &learner.all, strategy->nodes.count + 1) ||
        !ONUS_RESERVE(&scratch, &learner.left, strategy->nodes.count + 1))
        return false;
    for (;;) {
        onus_rule *rule = &rules->items[rules->count];
        bool found = false;
        if (!onus_find_decisions(pool, strategy, &rules->decisions) ||
            !weigh_decisions(&learner, &rules->decisions, &open) ||
            (rules->count < ONUS_MOST_RULES && !learn_rule(&learner, &open, rule, &found)))
            return false;
        if (!found)
            return cover_finally(pool, &learner, rules);
        sort_conditions(rule);
        if (!prescribe(&learner, rule) || !cover(pool, &learner, rules, rules->count++))
            return false;
    }
}
