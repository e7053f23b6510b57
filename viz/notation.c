#include "viz/notation.h"

#include <ctype.h>
#include <inttypes.h>

enum { MOST_COMPARED = 64 };

static bool is_integer(const onus_variable *variable)
{
    return !variable->boolean && variable->value_name_count == 0;
}

void onus_write_constant(onus_text *text, const onus_variable *variable, int64_t value)
{
    size_t named = 0;
    while (named < variable->named_value_count && variable->named_values[named].value != value)
        named++;
    if (variable->boolean)
        onus_text_add(text, value != 0 ? "true" : "false");
    else if ((uint64_t)value < variable->value_name_count)
        onus_text_add(text, variable->value_names[value]);
    else if (named < variable->named_value_count)
        onus_text_add(text, variable->named_values[named].name);
    else
        onus_text_format(text, "%" PRId64, value);
}

void onus_write_named_value(onus_text *text, const onus_variable *variable, uint32_t state)
{
    onus_text_add(text, variable->name);
    onus_text_add(text, "=");
    onus_write_constant(text, variable, onus_value(variable, state));
}

const char *onus_state_meaning(const onus_game *game, uint32_t state)
{
    char *const *meanings = game->projection.meanings;
    return meanings == NULL ? "" : meanings[onus_state_memory(game, state)];
}

onus_assignment onus_assignment_of(const onus_model *model, uint32_t state, uint32_t target,
                                   uint32_t variable, bool relative)
{
    const onus_variable *column = &model->variables[variable];
    relative = relative && is_integer(column);
    const uint64_t base = relative ? (uint64_t)onus_value(column, state) : 0;
    return (onus_assignment){variable, relative,
                             (int64_t)((uint64_t)onus_value(column, target) - base)};
}

bool onus_step_assigns(const onus_model *model, uint32_t state, uint32_t target,
                       onus_assignment assignment)
{
    return onus_assignment_of(model, state, target, assignment.variable, assignment.relative)
               .value == assignment.value;
}

void onus_write_assignment(onus_text *text, const onus_model *model, onus_assignment assignment)
{
    const onus_variable *variable = &model->variables[assignment.variable];
    onus_text_format(text, "%s'=%s", variable->name, assignment.relative ? variable->name : "");
    if (!assignment.relative)
        onus_write_constant(text, variable, assignment.value);
    else if (assignment.value != 0)
        onus_text_format(text, "%+" PRId64, assignment.value);
}

/* Whether two choices are one module's, or one action's, to pick between. */
static bool compete(const onus_model *model, uint32_t choice, uint32_t other)
{
    const onus_origin *left = onus_choice_origin(model, choice);
    const onus_origin *right = onus_choice_origin(model, other);
    if (left->command_count == 1 && right->command_count == 1)
        return model->commands[left->commands[0]].module ==
               model->commands[right->commands[0]].module;
    return strcmp(left->action, right->action) == 0;
}

/* A bit for each alternative to the transition that gives the variable another value. Those are the
 * other outcomes of its choice, or if there are none the first few competing choices. */
static uint64_t find_differing(const onus_model *model, const onus_variable *variable,
                               uint32_t state, uint32_t choice, uint32_t target)
{
    const bool alone =
        onus_first_transition(model, choice + 1) == onus_first_transition(model, choice) + 1;
    const uint32_t first = alone ? model->choice_offsets[state] : choice;
    const uint32_t end = alone ? model->choice_offsets[state + 1] : choice + 1;
    uint32_t compared = 0;
    uint64_t differing = 0;
    for (uint32_t other = first; other < end && other < first + MOST_COMPARED; other++)
        for (uint32_t at = onus_first_transition(model, other);
             at < onus_first_transition(model, other + 1) && compared++ < MOST_COMPARED; at++)
            if (onus_value(variable, model->targets[at]) != onus_value(variable, target) &&
                compete(model, choice, other))
                differing |= UINT64_C(1) << (compared - 1);
    return differing;
}

void onus_write_update(onus_text *text, const onus_model *model, uint32_t state, uint32_t choice,
                       uint32_t target, uint32_t most)
{
    /* By falling preference. */
    static const struct {
        bool changes, tells_apart;
    } sorts[] = {{true, true}, {false, true}, {true, false}};
    uint32_t count = 0;
    uint64_t told_apart = 0;
    for (size_t sort = 0; sort < ONUS_COUNT_OF(sorts) && count == 0; sort++) {
        for (uint32_t at = 0; at < model->variable_count && count <= most; at++) {
            const onus_variable *variable = &model->variables[at];
            if ((onus_value(variable, state) != onus_value(variable, target)) !=
                sorts[sort].changes)
                continue;
            const uint64_t differing = find_differing(model, variable, state, choice, target);
            if (((differing & ~told_apart) != 0) != sorts[sort].tells_apart)
                continue;
            told_apart |= differing;
            onus_text_add(text, count == 0 ? "" : count == most ? " …" : " & ");
            if (count++ < most)
                onus_write_assignment(text, model,
                                      onus_assignment_of(model, state, target, at, false));
        }
    }
}

static bool sets(const char *command, const char *name)
{
    const size_t length = strlen(name);
    for (const char *at = strstr(command, name); at != NULL; at = strstr(at + 1, name)) {
        const char *after = at + length + strspn(at + length, " ");
        const bool whole = at == command || !(isalnum((unsigned char)at[-1]) || at[-1] == '_');
        if (whole && (after[0] == '\'' || strncmp(after, ":=", 2) == 0))
            return true;
    }
    return false;
}

uint32_t onus_assigning_command(const onus_model *model, uint32_t choice, uint32_t variable)
{
    const onus_origin *origin = onus_choice_origin(model, choice);
    for (size_t at = 0; at < origin->command_count; at++)
        if (origin->command_count == 1 ||
            sets(model->commands[origin->commands[at]].text, model->variables[variable].name))
            return origin->commands[at];
    return ONUS_NONE;
}

void onus_write_place(onus_text *text, const onus_model *model, uint32_t command)
{
    const onus_command *placed = &model->commands[command];
    if (placed->line > 0)
        onus_text_format(text, "line %u", placed->line);
    else
        onus_text_format(text, "%s#%u", model->modules[placed->module], placed->number);
}

void onus_write_mover(onus_text *text, const onus_model *model, uint32_t choice)
{
    const onus_origin *origin = onus_choice_origin(model, choice);
    if (onus_origin_synchronises(model, origin))
        onus_text_format(text, "[%s]", origin->action[0] == '\0' ? "(unnamed)" : origin->action);
    else if (origin->command_count > 0)
        onus_text_add(text, model->modules[model->commands[origin->commands[0]].module]);
}
