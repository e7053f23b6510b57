#include "plugin/explain/wording.h"

#include <math.h>

enum {
    PARTNERS_NAMED = 3,
    TARGETS_NAMED = 3,
    ASSIGNMENTS_NAMED = 4,
    LEAST_DIGITS = 4,
    MOST_DIGITS = 15
};

static void write_partners(onus_text *text, const Onus__Explanation *explanation)
{
    const size_t count = explanation->n_coalition;
    onus_text_add(text, count == 0 ? " alone" : " together with ");
    if (count > PARTNERS_NAMED) {
        onus_text_format(text, "%zu others", count);
        return;
    }
    for (size_t at = 0; at < count; at++)
        onus_text_format(text, "%s%s",
                         at == 0          ? ""
                         : at + 1 < count ? ", "
                                          : " and ",
                         explanation->coalition[at]);
}

/* A bracket that starts at 0 has no digits to tell. */
static double middle(onus_bracket bracket)
{
    return bracket.low == 0 ? 0 : bracket.low / 2 + bracket.high / 2;
}

/* Enough to show what the actor changes. */
static int count_digits(const onus_witness *witness)
{
    const double before = middle(witness->without_actor);
    const double after = middle(witness->with_actor);
    int digits = LEAST_DIGITS;
    for (double gain = fabs(after - before) * 1000;
         gain < fmax(before, after) && digits < MOST_DIGITS; gain *= 10)
        digits++;
    return digits;
}

static void write_achievement(onus_text *text, const onus_prepared *prepared)
{
    const onus_specification *specification = &prepared->question.specification;
    const Onus__Property *property = prepared->query->property;
    const bool negated = specification->payoff.minimise;
    const bool stated =
        property != NULL && (property->measure == ONUS__MEASURE__MEASURE_ALL_PATHS ||
                             property->comparison != ONUS__COMPARISON__COMPARISON_UNSPECIFIED);
    if (prepared->coalitions->finiteness)
        onus_text_format(text, "make the %s %s", onus_quantity_name(prepared),
                         negated ? "finite" : "infinite");
    else if (stated)
        onus_text_add(text, "make the property hold");
    else if (specification->formula == ONUS_PATH_AUTOMATON)
        onus_text_add(text, negated ? "make the formula fail" : "make the formula hold");
    else if (specification->formula == ONUS_PATH_RECUR)
        onus_text_add(text, negated ? "stay away from it in the end" : "keep returning to it");
    else
        onus_text_add(text, (specification->formula == ONUS_PATH_REACH) == negated ? "avoid it"
                                                                                   : "reach it");
}

const char *onus_quantity_name(const onus_prepared *prepared)
{
    const onus_specification *specification = &prepared->question.specification;
    if (specification->payoff.measure <= ONUS_PROBABILITY)
        return prepared->query->property == NULL && specification->payoff.minimise ? "risk"
                                                                                   : "probability";
    if (specification->rewards != NULL)
        return "expected reward";
    return prepared->model->kind == ONUS_CTMC ? "expected time" : "expected steps";
}

char *onus_word_claim(onus_pool *pool, const onus_prepared *prepared, const char *actor,
                      const onus_witness *witness, const Onus__Explanation *explanation)
{
    onus_text text = onus_text_open(pool);
    onus_text_add(&text, actor);
    write_partners(&text, explanation);
    onus_text_add(&text,
                  prepared->question.chance == ONUS_CHANCE_LUCK ? " can, with luck, " : " can ");
    if (prepared->coalitions->yes_or_no)
        write_achievement(&text, prepared);
    else
        onus_text_format(&text, "%s the %s from about %.*g to %.*g",
                         prepared->game.arena.payoff.minimise ? "lower" : "raise",
                         onus_quantity_name(prepared), count_digits(witness),
                         middle(witness->without_actor), count_digits(witness),
                         middle(witness->with_actor));
    return onus_text_finish(&text);
}

char *onus_word_coverage(onus_pool *pool, const onus_witness *witness,
                         const Onus__Explanation *explanation, const onus_bracket *alone,
                         bool enough, bool timed)
{
    onus_text text = onus_text_open(pool);
    const bool one = explanation->n_rules == 1;
    if (explanation->n_rules > 0 && explanation->covered_count < explanation->decision_count)
        onus_text_format(&text, "%s %u of %u decisions%s.",
                         one ? "This rule covers" : "These rules cover", explanation->covered_count,
                         explanation->decision_count, enough ? ", which is enough" : "");
    if (timed && !explanation->rules_checked)
        onus_text_format(&text, "%sThe best move may depend on the steps left.",
                         text.bytes.count > 0 ? " " : "");
    if (alone != NULL)
        onus_text_format(&text, " By %s to about %.*g.",
                         one ? "itself the rule gets" : "themselves the rules get",
                         count_digits(witness), middle(*alone));
    return onus_text_finish(&text);
}

static bool has_line(const onus_model *model, const onus_origin *origin, uint32_t line)
{
    for (size_t at = 0; at < origin->command_count; at++)
        if (model->commands[origin->commands[at]].line == line)
            return true;
    return false;
}

/* Writes the lines that `origin` has and `other` lacks, and says whether there were any. */
static bool write_own_lines(onus_text *text, const onus_model *model, const onus_origin *origin,
                            const onus_origin *other, const char *before)
{
    bool any = false;
    for (size_t at = 0; at < origin->command_count; at++) {
        const uint32_t line = model->commands[origin->commands[at]].line;
        const onus_origin earlier = {.command_count = at, .commands = origin->commands};
        if (line == 0 || has_line(model, other, line) || has_line(model, &earlier, line))
            continue;
        onus_text_format(text, "%sline %u", any ? ", " : before, line);
        any = true;
    }
    return any;
}

static void write_destination(onus_text *text, const onus_game *game, uint32_t state,
                              onus_move move)
{
    const onus_model *model = game->model;
    const uint32_t first = onus_first_transition(model, move.choice);
    const uint32_t count =
        move.target == ONUS_NONE ? onus_first_transition(model, move.choice + 1) - first : 1;
    for (uint32_t at = 0; at < count && at < TARGETS_NAMED; at++) {
        const uint32_t target = move.target == ONUS_NONE ? model->targets[first + at] : move.target;
        onus_text_add(text, at == 0 ? " to " : " or ");
        const size_t before = text->bytes.count;
        onus_write_update(text, model, state, move.choice, target, ASSIGNMENTS_NAMED);
        if (text->bytes.count == before)
            onus_write_state(text, game->original, onus_original_state(game, target));
    }
    onus_text_add(text, count > TARGETS_NAMED ? " or others" : "");
}

/* Says as little as tells `move` from `other`: the action, the lines, or else where it leads. */
static char *word_move(onus_pool *pool, const onus_prepared *prepared, uint32_t node,
                       onus_move move, onus_move other)
{
    const bool scheduling = prepared->game.roles[node] == ONUS_ROLE_SCHEDULER;
    const onus_model *model = prepared->game.model;
    const onus_origin *origin = onus_choice_origin(model, move.choice);
    const onus_origin *others = onus_choice_origin(model, other.choice);
    onus_text text = onus_text_open(pool);
    if (scheduling && prepared->game.choice_actors[move.choice] != ONUS_NONE) {
        onus_write_actor(&text, &prepared->actors, prepared->game.choice_actors[move.choice]);
    } else if (origin->action[0] != '\0' && strcmp(origin->action, others->action) != 0) {
        onus_text_format(&text, "[%s]", origin->action);
        onus_text_add(&text, write_own_lines(&text, model, origin, others, " (") ? ")" : "");
    } else if (!write_own_lines(&text, model, origin, others, "")) {
        onus_text_add(&text, "the step");
        write_destination(&text, &prepared->game, onus_node_state(&prepared->game, node), move);
    }
    return onus_text_finish(&text);
}

bool onus_word_decision(onus_pool *pool, const onus_prepared *prepared,
                        const onus_decision *decision, Onus__Decision *message)
{
    const bool scheduling = prepared->game.roles[decision->node] == ONUS_ROLE_SCHEDULER;
    const onus_origin *taken = onus_choice_origin(prepared->game.model, decision->take.choice);
    const onus_origin *avoided = onus_choice_origin(prepared->game.model, decision->avoid.choice);
    onus_text state = onus_text_open(pool);
    const uint32_t played = onus_node_state(&prepared->game, decision->node);
    const char *meaning = onus_state_meaning(&prepared->game, played);
    message->state = onus_original_state(&prepared->game, played);
    onus_write_state(&state, prepared->model, message->state);
    message->state_text = onus_text_finish(&state);
    message->take = word_move(pool, prepared, decision->node, decision->take, decision->avoid);
    message->avoid = word_move(pool, prepared, decision->node, decision->avoid, decision->take);
    message->n_take_commands = taken->command_count;
    message->take_commands = taken->commands;
    message->n_avoid_commands = avoided->command_count;
    message->avoid_commands = avoided->commands;
    if (message->state_text == NULL || message->take == NULL || message->avoid == NULL)
        return false;
    message->text =
        onus_format(pool, "in %s%s%s%s %s %s instead of %s", message->state_text,
                    meaning[0] != '\0' ? ", " : "", meaning, meaning[0] != '\0' ? "," : "",
                    scheduling ? "schedule" : "take", message->take, message->avoid);
    return message->text != NULL;
}
