#include "plugin/explain/wording.h"

enum { PARTNERS_NAMED = 3, TARGETS_NAMED = 3, LEAST_DIGITS = 4, MOST_DIGITS = 15 };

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

static void write_gain(onus_text *text, const Onus__Explanation *explanation)
{
    const double before = (explanation->without_actor->low + explanation->without_actor->high) / 2;
    const double after = (explanation->with_actor->low + explanation->with_actor->high) / 2;
    int digits = LEAST_DIGITS;
    for (double gain = (after - before) * 1000; gain < after && digits < MOST_DIGITS; gain *= 10)
        digits++;
    onus_text_format(text, " from about %.*g to %.*g", digits, before, digits, after);
}

bool onus_word_pair(onus_pool *pool, const onus_prepared *prepared, const char *actor,
                    Onus__Explanation *explanation)
{
    static const char *const aims[] = {[ONUS_AVOID] = "avoid it",
                                       [ONUS_REACH] = "reach it",
                                       [ONUS_RECUR] = "keep returning to it"};
    const char *aim = aims[prepared->query->objective];
    onus_text text = onus_text_open(pool);
    onus_text_add(&text, actor);
    write_partners(&text, explanation);
    if (explanation->with_actor == NULL) {
        onus_text_format(&text, " can %s", aim);
    } else {
        onus_text_format(&text, " can raise the probability to %s", aim);
        write_gain(&text, explanation);
    }
    explanation->text = onus_text_finish(&text);
    return explanation->text != NULL;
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

static void write_destination(onus_text *text, const onus_model *model, onus_move move)
{
    const uint32_t first = onus_first_transition(model, move.choice);
    const uint32_t count =
        move.target == ONUS_NONE ? onus_first_transition(model, move.choice + 1) - first : 1;
    for (uint32_t at = 0; at < count && at < TARGETS_NAMED; at++) {
        onus_text_add(text, at == 0 ? " to " : " or ");
        onus_write_state(text, model, count == 1 ? move.target : model->targets[first + at]);
    }
    onus_text_add(text, count > TARGETS_NAMED ? " or others" : "");
}

/* Says as little as tells `move` from `other`: the action, the lines, or else where it leads. */
static char *word_move(onus_pool *pool, const onus_prepared *prepared, bool scheduling, onus_move move,
                       onus_move other)
{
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
        write_destination(&text, model, move);
    }
    return onus_text_finish(&text);
}

bool onus_word_decision(onus_pool *pool, const onus_prepared *prepared, const onus_decision *decision,
                        Onus__Decision *message)
{
    const bool scheduling = prepared->game.roles[decision->node] == ONUS_ROLE_SCHEDULER;
    const onus_origin *taken = onus_choice_origin(prepared->game.model, decision->take.choice);
    const onus_origin *avoided = onus_choice_origin(prepared->game.model, decision->avoid.choice);
    onus_text state = onus_text_open(pool);
    message->state = onus_node_state(&prepared->game, decision->node);
    onus_write_state(&state, prepared->game.model, message->state);
    message->state_text = onus_text_finish(&state);
    message->take = word_move(pool, prepared, scheduling, decision->take, decision->avoid);
    message->avoid = word_move(pool, prepared, scheduling, decision->avoid, decision->take);
    message->n_take_commands = taken->command_count;
    message->take_commands = taken->commands;
    message->n_avoid_commands = avoided->command_count;
    message->avoid_commands = avoided->commands;
    if (message->state_text == NULL || message->take == NULL || message->avoid == NULL)
        return false;
    message->text = onus_format(pool, "in %s %s %s instead of %s", message->state_text,
                                scheduling ? "schedule" : "take", message->take, message->avoid);
    return message->text != NULL;
}
