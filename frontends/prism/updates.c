#include "frontends/prism/updates.h"

#include <inttypes.h>
#include <math.h>

/* How far PRISM lets the sum of a command's probabilities be from 1. */
static const double sum_tolerance = 1e-5;

/* For messages: "module 'M', state (x=1)". */
static const char *situation(const prism_graph *graph, const prism_machine *machine,
                             const prism_command *command)
{
    const onus_prism_program *program = graph->states.program;
    const char *state = prism_describe_state(graph->states.pool, program, machine->values);
    const char *text = state == NULL ? NULL
                                     : onus_format(graph->states.pool, "module '%s', state %s",
                                                   program->modules.items[command->module], state);
    return text == NULL ? "" : text;
}

static bool assign(const prism_graph *graph, prism_machine *machine, const prism_command *command,
                   const prism_assignment *assignment, uint64_t *target)
{
    const prism_field *field = &graph->states.fields[assignment->variable];
    const int64_t value = prism_evaluate(machine, assignment->value);
    if (value < field->range.low || value > field->range.high)
        return value != PRISM_NO_VALUE &&
               PRISM_FAIL(machine->context, assignment->place,
                          "'%s' would become %" PRId64 ", outside its range [%" PRId64 "..%" PRId64
                          "], in %s",
                          graph->states.program->variables.items[assignment->variable].name, value,
                          field->range.low, field->range.high, situation(graph, machine, command));
    const int64_t old_value = machine->values[assignment->variable];
    target[field->word] ^= (uint64_t)((old_value - field->range.low) ^ (value - field->range.low))
                           << field->shift;
    return true;
}

static bool find_weight(const prism_graph *graph, prism_machine *machine,
                        const prism_command *command, const prism_term *term, double *weight)
{
    if (!prism_evaluate_real(machine, term, weight))
        return false;
    return (*weight >= 0 && isfinite(*weight)) ||
           PRISM_FAIL(machine->context, command->place, "a %s is %g in %s",
                      graph->states.program->kind == ONUS_CTMC ? "rate" : "probability", *weight,
                      situation(graph, machine, command));
}

bool prism_apply_command(const prism_graph *graph, prism_machine *machine,
                         const prism_command *command, const uint64_t *base,
                         prism_branches *branches)
{
    const onus_prism_program *program = graph->states.program;
    const size_t words = command->update_count * graph->branch_words;
    if (!prism_spend(machine, command->cost + words) ||
        !ONUS_RESERVE(graph->states.pool, branches, words))
        return false;
    double total = 0;
    const prism_update *update = &program->updates.items[command->first_update];
    for (const prism_update *end = update + command->update_count; update < end; update++) {
        double weight = 1;
        if (update->weight != NULL &&
            !find_weight(graph, machine, command, update->weight, &weight))
            return false;
        if (weight == 0)
            continue;
        total += weight;
        uint64_t *branch = &branches->items[branches->count];
        branches->count += graph->branch_words;
        prism_set_branch_weight(branch, weight);
        uint64_t *target = &branch[PRISM_BRANCH_TARGET];
        prism_copy_state(&graph->states, target, base);
        for (uint32_t at = 0; at < update->assignment_count; at++)
            if (!assign(graph, machine, command,
                        &program->assignments.items[update->first_assignment + at], target))
                return false;
    }
    return fabs(total - 1) <= sum_tolerance || program->kind == ONUS_CTMC ||
           PRISM_FAIL(machine->context, command->place,
                      "the probabilities sum to %.10g, not to 1, in %s", total,
                      situation(graph, machine, command));
}
