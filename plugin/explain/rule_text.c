/* A rule in words. Its pattern is what was checked; what else it says of the moves holds in every
 * decision that it covers. */
#include "plugin/explain/wording.h"

#include "viz/dot/markup.h"
#include "wire/message.h"

#include <assert.h>

/* A table indents a rule, and has 100 columns. */
enum {
    LINE_WIDTH = 96,
    MOST_ASSIGNMENTS = 3,
    QUOTED_PER_DETAIL = 10,
    MOST_COMMANDS = 8,
    MOST_CANDIDATES = 16
};

typedef struct step {
    uint32_t state;
    onus_move move;
} step;

/* The moves that a rule takes in its decisions, or those that it avoids. */
typedef ONUS_LIST(step) steps;

typedef struct wording {
    const onus_prepared *prepared;
    const onus_game *game;
    const onus_model *model;
    const onus_pattern *pattern;
    uint32_t actor;
    steps taken, avoided;
    bool follows;    /* The rule before it has a condition. */
    uint32_t detail; /* How many assignments may be told of a move. */
    bool terse;      /* None of the move that is not taken. */
} wording;

static const onus_origin *origin_of(const wording *wording, step step)
{
    return onus_choice_origin(wording->model, step.move.choice);
}

/* Whether avoided moves are alike enough to be told as one. */
static bool go_together(const wording *wording, step left, step right)
{
    const onus_origin *origin = origin_of(wording, left);
    if (origin->action[0] != '\0' && origin != origin_of(wording, right))
        return strcmp(origin->action, origin_of(wording, right)->action) == 0;
    return origin == origin_of(wording, right);
}

/* Keeps the most frequent sort of avoided move. */
static void keep_commonest(wording *wording)
{
    steps *steps = &wording->avoided;
    step best = steps->items[0];
    size_t most = 0;
    for (size_t at = 0; at < steps->count; at += 1 + steps->count / MOST_CANDIDATES) {
        size_t count = 0;
        for (size_t other = 0; other < steps->count; other++)
            count += go_together(wording, steps->items[at], steps->items[other]);
        best = count > most ? steps->items[at] : best;
        most = count > most ? count : most;
    }
    size_t kept = 0;
    for (size_t at = 0; at < steps->count; at++)
        if (go_together(wording, best, steps->items[at]))
            steps->items[kept++] = steps->items[at];
    steps->count = kept;
}

/* The first option of the decision that a negated pattern rules out. */
static onus_move find_ruled_out(const wording *wording, const onus_decision *decision)
{
    const onus_range options = onus_option_edges(wording->game, decision->node);
    uint32_t edge = options.first;
    while (onus_pattern_allows(wording->game, wording->pattern, decision->node, edge))
        edge++;
    return onus_edge_move(wording->game, edge);
}

static bool list_steps(onus_pool *pool, const onus_rule *rule, wording *wording)
{
    assert(rule->covered.count > 0);
    for (size_t at = 0; at < rule->covered.count; at++) {
        const onus_decision *decision = &rule->covered.items[at];
        const uint32_t state = onus_node_state(wording->game, decision->node);
        const onus_move avoid =
            rule->pattern.negated ? find_ruled_out(wording, decision) : decision->avoid;
        if (!ONUS_PUSH(pool, &wording->taken, (step){state, decision->take}) ||
            !ONUS_PUSH(pool, &wording->avoided, (step){state, avoid}))
            return false;
    }
    if (!rule->pattern.negated)
        keep_commonest(wording);
    return true;
}

/* Whether every outcome of every step meets the assignment. `*changes` if one changes the value. */
static bool all_assign(const onus_model *model, const steps *steps, onus_assignment assignment,
                       bool *changes)
{
    *changes = false;
    for (size_t at = 0; at < steps->count; at++) {
        const step step = steps->items[at];
        const uint32_t first = onus_first_transition(model, step.move.choice);
        const bool open = step.move.target == ONUS_NONE;
        const uint32_t end = open ? onus_first_transition(model, step.move.choice + 1) : first + 1;
        for (uint32_t transition = first; transition < end; transition++) {
            const uint32_t target = open ? model->targets[transition] : step.move.target;
            if (!onus_step_assigns(model, step.state, target, assignment))
                return false;
            const onus_variable *variable = &model->variables[assignment.variable];
            *changes = *changes || onus_value(variable, step.state) != onus_value(variable, target);
        }
    }
    return true;
}

/* What all the steps do to a variable: set it to one value, or move it by one amount. If both,
 * `relative` says which to tell. */
static bool find_assignment(const onus_model *model, const steps *steps, uint32_t variable,
                            bool relative, onus_assignment *assignment, bool *changes)
{
    const step first = steps->items[0];
    const uint32_t target = first.move.target != ONUS_NONE
                                ? first.move.target
                                : model->targets[onus_first_transition(model, first.move.choice)];
    for (int other = 0; other < 2; other++) {
        *assignment = onus_assignment_of(model, first.state, target, variable, relative != other);
        if (all_assign(model, steps, *assignment, changes))
            return true;
    }
    return false;
}

/* " (line 3: x'=1 & y'=y+1)": the command unless it is ONUS_NONE, and what all the steps change
 * but the `others` do not change alike. False if there is nothing to tell. */
static bool write_aside(onus_text *text, const wording *wording, uint32_t command, const steps *own,
                        const steps *others)
{
    const char *separator = " (";
    uint32_t count = 0;
    if (command != ONUS_NONE) {
        onus_text_add(text, separator);
        onus_write_place(text, wording->model, command);
        separator = ": ";
    }
    for (uint32_t variable = 0;
         variable < wording->model->variable_count && count < wording->detail; variable++) {
        onus_assignment assignment;
        bool changes = false;
        if (!onus_poll(text->pool->context) ||
            !find_assignment(wording->model, own, variable, false, &assignment, &changes) ||
            !changes || all_assign(wording->model, others, assignment, &changes))
            continue;
        onus_text_add(text, count++ == 0 ? separator : " & ");
        onus_write_assignment(text, wording->model, assignment);
    }
    onus_text_add(text, count > 0 || command != ONUS_NONE ? ")" : "");
    return count > 0 || command != ONUS_NONE;
}

/* The start of a command's update as it is written, for when its outcomes have nothing in common.
 * A renamed command has the text of its original, so a line that several share is not quoted. */
static void quote_update(onus_text *text, const wording *wording, const onus_command *command)
{
    const onus_model *model = wording->model;
    const char *update = strstr(command->text, "->");
    for (const onus_command *other = model->commands;
         other < model->commands + model->command_count; other++)
        if (other != command && other->line == command->line && command->line > 0)
            return;
    if (update == NULL || wording->detail == 0)
        return;
    const size_t end = text->bytes.count + (size_t)QUOTED_PER_DETAIL * wording->detail;
    update += strlen("->");
    const bool bracketed = update[strspn(update, " \t\r\n")] == '(';
    onus_text_add(text, bracketed ? " " : " (");
    int open = !bracketed;
    for (const char *separator = "";; separator = " ") {
        update += strspn(update, " \t\r\n");
        const size_t length = strcspn(update, " \t\r\n;");
        if (length == 0)
            break;
        onus_text_add(text, separator);
        if (text->bytes.count + length > end || strncmp(update, "//", 2) == 0) {
            onus_text_add(text, "…");
            break;
        }
        onus_text_append(text, update, length);
        for (const char *word_end = update + length; update < word_end; update++)
            open += (*update == '(') - (*update == ')');
    }
    for (; open > 0; open--)
        onus_text_add(text, ")");
}

/* A command that all the steps have and the first of the `others` lacks, or ONUS_NONE. */
static uint32_t find_shared_command(const wording *wording, const steps *own, const steps *others)
{
    const onus_origin *origin = origin_of(wording, own->items[0]);
    for (size_t at = 0; at < origin->command_count; at++) {
        const onus_pattern pattern = {.pick = wording->pattern->pick,
                                      .command = origin->commands[at]};
        size_t count = 0;
        while (count < own->count &&
               onus_pattern_matches(wording->game, &pattern, own->items[count].state,
                                    own->items[count].move))
            count++;
        if (count == own->count &&
            (origin->command_count == 1 ||
             !onus_pattern_matches(wording->game, &pattern, others->items[0].state,
                                   others->items[0].move)))
            return pattern.command;
    }
    return ONUS_NONE;
}

/* "line 94", and whose it is if that does not go without saying. Renamed modules share lines. */
static void write_command(onus_text *text, const wording *wording, uint32_t command,
                          uint32_t choice)
{
    const onus_model *model = wording->model;
    const onus_command *own = &model->commands[command];
    const onus_origin *origin = onus_choice_origin(model, choice);
    const uint32_t *actors = wording->game->choice_actors;
    bool shared = false;
    for (const onus_command *other = model->commands;
         other < model->commands + model->command_count; other++) {
        if (other == own || other->line != own->line)
            continue;
        if (other->module == own->module) {
            onus_text_format(text, "%s#%u", model->modules[own->module], own->number);
            return;
        }
        shared = shared || strcmp(other->action, own->action) == 0;
    }
    const bool evident =
        origin->action[0] != '\0' ? !shared : actors != NULL && actors[choice] == wording->actor;
    if (!evident && model->module_count > 1 && own->line > 0)
        onus_text_format(text, "%s's ", model->modules[own->module]);
    onus_write_place(text, model, command);
}

/* Names the moves that are like a step in that way. `command` is for ONUS_SAME_COMMAND. */
static void write_name(onus_text *text, const wording *wording, step example,
                       onus_likeness likeness, uint32_t command)
{
    const onus_model *model = wording->model;
    const onus_origin *origin = origin_of(wording, example);
    const bool named = origin->action[0] != '\0';
    if (likeness == ONUS_SAME_OWNER && wording->pattern->pick == ONUS_PICK_OWNER) {
        onus_write_actor(text, &wording->prepared->actors,
                         wording->game->choice_actors[example.move.choice]);
    } else if (likeness == ONUS_SAME_OWNER && wording->prepared->question.scheme == ONUS_BY_TURNS &&
               !onus_origin_synchronises(model, origin)) {
        onus_text_add(text, "the turn");
    } else if (likeness >= ONUS_SAME_PLACE) {
        onus_text_format(text, "choice %u",
                         example.move.choice - model->choice_offsets[example.state] + 1);
    } else if (named) {
        onus_text_format(text, "[%s]", origin->action);
        const size_t count =
            likeness == ONUS_SAME_ORIGIN ? origin->command_count : likeness == ONUS_SAME_COMMAND;
        for (size_t at = 0; at < count; at++) {
            onus_text_add(text, at == 0 ? " at " : " and ");
            write_command(text, wording,
                          likeness == ONUS_SAME_COMMAND ? command : origin->commands[at],
                          example.move.choice);
        }
    } else if (origin->command_count > 0) {
        write_command(text, wording, likeness == ONUS_SAME_COMMAND ? command : origin->commands[0],
                      example.move.choice);
    } else {
        onus_text_add(text, "a move without an action");
    }
}

/* The moves that the pattern matches, or the avoided ones by as little as tells them apart. */
static void write_moves(onus_text *text, const wording *wording, bool matched)
{
    const onus_pattern *pattern = wording->pattern;
    const bool taken = matched && !pattern->negated;
    const steps *own = taken ? &wording->taken : &wording->avoided;
    const steps *others = taken ? &wording->avoided : &wording->taken;
    const onus_origin *origin = origin_of(wording, own->items[0]);
    const bool scheduled = pattern->pick == ONUS_PICK_OWNER;
    const bool same_action =
        strcmp(origin->action, origin_of(wording, others->items[0])->action) == 0;
    uint32_t command = origin->command_count == 1 || same_action
                           ? find_shared_command(wording, own, others)
                           : ONUS_NONE;
    onus_likeness likeness = pattern->likeness;
    if (matched && likeness == ONUS_SAME_COMMAND)
        command = pattern->command;
    else if (!matched && scheduled &&
             wording->game->choice_actors[own->items[0].move.choice] != ONUS_NONE)
        likeness = ONUS_SAME_OWNER;
    else if (!matched)
        likeness = command != ONUS_NONE ? ONUS_SAME_COMMAND : ONUS_SAME_ACTION;
    const bool is_command =
        pattern->pick == ONUS_PICK_TURN && wording->prepared->question.scheme != ONUS_BY_TURNS;
    write_name(text, wording, own->items[0], likeness, command);
    /* A scheduler that picks an owner with several choices does not know what it will do. */
    if ((scheduled && command == ONUS_NONE) || (wording->terse && !matched))
        return;
    const uint32_t unnamed = likeness == ONUS_SAME_COMMAND || is_command ? ONUS_NONE : command;
    if (!write_aside(text, wording, unnamed, own, others) && command != ONUS_NONE &&
        origin->action[0] == '\0')
        quote_update(text, wording, &wording->model->commands[command]);
}

static void write_assignments(onus_text *text, const wording *wording)
{
    for (uint32_t at = 0; at < wording->pattern->assignment_count; at++) {
        onus_text_add(text, at > 0 ? " & " : "");
        onus_write_assignment(text, wording->model, wording->pattern->assignments[at]);
    }
}

/* "at line 94 " or "in [send] ": where the pattern's assignments are picked. */
static void write_site(onus_text *text, const wording *wording)
{
    const onus_pattern *pattern = wording->pattern;
    const step example = {pattern->state, {pattern->choice, ONUS_NONE}};
    if (pattern->likeness == ONUS_ANY_CHOICE)
        return;
    const bool at_line =
        pattern->likeness == ONUS_SAME_COMMAND && origin_of(wording, example)->action[0] == '\0';
    onus_text_add(text, at_line ? "at " : "in ");
    write_name(text, wording, example, pattern->likeness, pattern->command);
    onus_text_add(text, " ");
}

/* What the avoided outcomes have in place of the pattern's assignments, if they agree on that. */
static void write_other_assignments(onus_text *text, const wording *wording)
{
    for (uint32_t at = 0; at < wording->pattern->assignment_count; at++) {
        const onus_assignment own = wording->pattern->assignments[at];
        onus_assignment other;
        bool changes = false;
        if (!find_assignment(wording->model, &wording->avoided, own.variable, own.relative, &other,
                             &changes) ||
            all_assign(wording->model, &wording->avoided, own, &changes))
            continue;
        onus_text_add(text, text->bytes.count > 0 ? " & " : "");
        onus_write_assignment(text, wording->model, other);
    }
}

static void write_advice(onus_text *take, onus_text *avoid, const wording *wording)
{
    const onus_pattern *pattern = wording->pattern;
    const bool scheduled = pattern->pick == ONUS_PICK_OWNER;
    if (pattern->assignment_count > 0) {
        write_site(take, wording);
        onus_text_add(take, pattern->negated ? "avoid " : "pick ");
        write_assignments(take, wording);
    } else {
        onus_text_add(take, scheduled ? (pattern->negated ? "do not schedule " : "schedule ")
                                      : (pattern->negated ? "avoid " : "take "));
        write_moves(take, wording, true);
    }
    if (pattern->negated)
        return;
    if (pattern->assignment_count > 0 &&
        go_together(wording, wording->taken.items[0], wording->avoided.items[0]))
        write_other_assignments(avoid, wording);
    else if (origin_of(wording, wording->avoided.items[0])->command_count > 0 ||
             origin_of(wording, wording->avoided.items[0])->action[0] != '\0')
        write_moves(avoid, wording, false);
}

static void write_condition(onus_text *text, const onus_variable *variable,
                            onus_condition condition)
{
    if (variable->boolean) {
        onus_text_format(text, "%s%s", condition.least != 0 ? "" : "!", variable->name);
        return;
    }
    const bool single = condition.least == condition.most;
    if (condition.least != INT64_MIN || single) {
        onus_text_format(text, "%s%s", variable->name, single ? "=" : ">=");
        onus_write_constant(text, variable, condition.least);
    }
    if (condition.most != INT64_MAX && !single) {
        onus_text_format(text, "%s%s<=", condition.least != INT64_MIN ? " & " : "", variable->name);
        onus_write_constant(text, variable, condition.most);
    }
}

/* The memory that the rule asks for, or else the one that all its decisions happen to have. */
static char *word_memory(onus_pool *pool, const wording *wording, const onus_rule *rule)
{
    const onus_game *game = wording->game;
    const uint32_t state = wording->taken.items[0].state;
    const char *meaning = onus_state_meaning(game, state);
    const bool asked =
        rule->condition_count > 0 &&
        rule->conditions[rule->condition_count - 1].feature == wording->model->variable_count;
    if (asked && meaning[0] == '\0')
        return onus_format(pool, "while the %s %u",
                           wording->prepared->question.specification.formula == ONUS_PATH_AUTOMATON
                               ? "automaton is in its state"
                               : "property's memory is",
                           onus_state_memory(game, state));
    for (size_t at = 0; at < wording->taken.count; at++)
        if (strcmp(onus_state_meaning(game, wording->taken.items[at].state), meaning) != 0)
            meaning = "";
    return onus_format(pool, "%s", meaning);
}

static bool word_conditions(onus_pool *pool, const wording *wording, const onus_rule *rule,
                            Onus__Rule *message)
{
    onus_text when = onus_text_open(pool);
    message->conditions =
        onus_new_messages(pool, &onus__condition__descriptor, rule->condition_count);
    for (uint32_t at = 0; message->conditions != NULL && at < rule->condition_count; at++) {
        const onus_condition condition = rule->conditions[at];
        if (condition.feature == wording->model->variable_count)
            continue;
        Onus__Condition *told = message->conditions[message->n_conditions++];
        told->variable = condition.feature;
        told->least = condition.least;
        told->most = condition.most;
        onus_text_add(&when, at > 0 ? " & " : "");
        write_condition(&when, &wording->model->variables[condition.feature], condition);
    }
    message->when = onus_text_finish(&when);
    message->memory = word_memory(pool, wording, rule);
    return message->conditions != NULL && message->when != NULL && message->memory != NULL;
}

/* The pattern's own command if the steps are what it matches, or else the first few of theirs. */
static uint32_t *list_commands(onus_pool *pool, const wording *wording, const steps *steps,
                               size_t *count)
{
    uint32_t *commands = ONUS_NEW(pool, uint32_t, MOST_COMMANDS);
    const bool matched = (steps == &wording->taken) != wording->pattern->negated;
    if (commands != NULL && matched && wording->pattern->likeness == ONUS_SAME_COMMAND) {
        commands[(*count)++] = wording->pattern->command;
        return commands;
    }
    for (size_t at = 0; commands != NULL && at < steps->count; at++) {
        const onus_origin *origin = origin_of(wording, steps->items[at]);
        for (size_t index = 0; index < origin->command_count && *count < MOST_COMMANDS; index++) {
            size_t known = 0;
            while (known < *count && commands[known] != origin->commands[index])
                known++;
            commands[known] = origin->commands[index];
            *count += known == *count;
        }
    }
    return commands;
}

static bool word_advice(onus_pool *pool, const wording *wording, Onus__Rule *message)
{
    onus_text take = onus_text_open(pool);
    onus_text avoid = onus_text_open(pool);
    write_advice(&take, &avoid, wording);
    message->take = onus_text_finish(&take);
    message->avoid = onus_text_finish(&avoid);
    if (message->take == NULL || message->avoid == NULL)
        return false;
    if (strstr(message->take, message->avoid) != NULL)
        message->avoid[0] = '\0';
    const uint32_t *actors = wording->game->choice_actors;
    const bool races = wording->pattern->pick == ONUS_PICK_TURN &&
                       actors[wording->avoided.items[0].move.choice] != wording->actor;
    onus_text text = onus_text_open(pool);
    onus_text_add(&text, message->memory);
    if (message->when[0] != '\0')
        onus_text_format(&text, "%swhen %s", text.bytes.count > 0 ? ", " : "", message->when);
    onus_text_add(&text, text.bytes.count == 0 && wording->follows ? "otherwise" : "");
    onus_text_format(&text, "%s%s", text.bytes.count > 0 ? ": " : "", message->take);
    if (message->avoid[0] != '\0')
        onus_text_format(&text, "%s%s", races ? " before " : ", not ", message->avoid);
    message->text = onus_text_finish(&text);
    return message->text != NULL;
}

bool onus_word_rule(onus_pool *pool, const onus_prepared *prepared, const onus_rule *rule,
                    bool follows, Onus__Rule *message)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_game *game = &prepared->game;
    wording wording = {prepared,
                       game,
                       game->model,
                       &rule->pattern,
                       game->arena.owners[rule->covered.items[0].node],
                       .follows = follows,
                       .detail = MOST_ASSIGNMENTS};
    if (!list_steps(&scratch, rule, &wording) || !word_conditions(pool, &wording, rule, message))
        return false;
    for (;;) {
        if (!word_advice(pool, &wording, message))
            return false;
        if (onus_character_count(message->text) <= LINE_WIDTH || wording.detail == 0)
            break;
        if (wording.detail == 1 && !wording.terse)
            wording.terse = true;
        else
            wording.detail--;
    }
    message->decision_count = (uint32_t)rule->covered.count;
    if (rule->pattern.negated)
        wording.taken.count = 0; /* It names no move to take. */
    message->take_commands =
        list_commands(pool, &wording, &wording.taken, &message->n_take_commands);
    message->avoid_commands =
        list_commands(pool, &wording, &wording.avoided, &message->n_avoid_commands);
    return message->take_commands != NULL && message->avoid_commands != NULL;
}
