/* Commands as edges, and who may write which variable. */
#include "frontends/prism/checker.h"

#include "base/utf8.h"

#include <stdio.h>

typedef struct command_checker {
    prism_checker *checker;
    uint32_t module;
    char **texts;           /* Per written command; its renamed copies share it. */
    uint32_t *last_updates; /* Per variable, the last destination that assigns it. */
} command_checker;

static bool find_target(command_checker *commands, prism_name name, uint32_t *variable)
{
    prism_checker *checker = commands->checker;
    const onus_network *network = checker->network;
    onus_context *context = checker->pool->context;
    const onus_term *term = prism_translate_name(&checker->scope, name);
    if (term == NULL)
        return false;
    if (prism_find_symbol(&checker->scope.symbols, name.text)->kind != PRISM_SYMBOL_VARIABLE)
        return SOURCE_FAIL(context, name.place, "'%s' is no variable", name.text);
    *variable = term->variable;
    if (commands->last_updates[*variable] == network->destinations.count)
        return SOURCE_FAIL(context, name.place, "'%s' is assigned twice in one update", name.text);
    commands->last_updates[*variable] = (uint32_t)network->destinations.count;
    const uint32_t owner = network->variables.items[*variable].automaton;
    return owner == ONUS_NONE || owner == commands->module ||
           SOURCE_FAIL(context, name.place,
                       "the module '%s' cannot write '%s', which belongs to '%s'",
                       network->automata.items[commands->module], name.text,
                       network->automata.items[owner]);
}

static bool check_assignment(command_checker *commands, const prism_assignment_syntax *written)
{
    prism_checker *checker = commands->checker;
    network_assignment assignment = {.place = written->variable.place};
    const prism_name name = prism_rename(checker->scope.renaming, written->variable);
    if (!find_target(commands, name, &assignment.variable))
        return false;
    char role[128];
    (void)snprintf(role, sizeof role, "the new value of '%.100s'", name.text);
    const bool boolean = checker->network->variables.items[assignment.variable].boolean;
    assignment.value = prism_translate(&checker->scope, written->value,
                                       boolean ? TERM_BOOLEAN : TERM_INTEGER, role);
    return assignment.value != NULL &&
           ONUS_PUSH(checker->pool, &checker->network->assignments, assignment);
}

static bool check_update(command_checker *commands, const prism_update_syntax *written)
{
    prism_checker *checker = commands->checker;
    const prism_syntax *syntax = checker->syntax;
    const onus_term *weight = NULL;
    if (written->weight != NULL) {
        if (strcmp(syntax->type.text, "lts") == 0)
            return SOURCE_FAIL(checker->pool->context, written->weight->place,
                               "an lts has no probabilities; call the model an mdp");
        weight = prism_translate(&checker->scope, written->weight, TERM_REAL,
                                 syntax->kind == ONUS_CTMC ? "a rate" : "a probability");
        if (weight == NULL)
            return false;
    }
    for (size_t at = 0; at < written->assignment_count; at++)
        if (!check_assignment(commands, &syntax->assignments.items[written->first_assignment + at]))
            return false;
    return network_add_destination(checker->pool, checker->network, weight);
}

static bool check_command(command_checker *commands, size_t index)
{
    prism_checker *checker = commands->checker;
    const prism_syntax *syntax = checker->syntax;
    const prism_command_syntax *written = &syntax->commands.items[index];
    const onus_term *guard =
        prism_translate(&checker->scope, written->guard, TERM_BOOLEAN, "a guard");
    if (guard == NULL)
        return false;
    for (size_t at = 0; at < written->update_count; at++)
        if (!check_update(commands, &syntax->updates.items[written->first_update + at]))
            return false;
    uint32_t action = ONUS_NONE;
    if (written->action.text != NULL)
        action = network_action(checker->pool, checker->network,
                                prism_rename(checker->scope.renaming, written->action).text);
    char **text = &commands->texts[index];
    if (*text == NULL)
        *text = onus_copy_string(checker->pool, syntax->source->text + written->start.offset,
                                 written->end.offset - written->start.offset);
    if (!onus_poll(checker->pool->context))
        return false;
    onus_utf8_mend(*text);
    const onus_command command = {commands->module, .line = written->start.line,
                                  .column = written->start.column, .end_line = written->end.line,
                                  .text = *text};
    return network_add_edge(checker->pool, checker->network, command, action, guard,
                            (source_place){syntax->source, written->start.offset});
}

bool prism_check_commands(prism_checker *checker)
{
    command_checker commands = {
        .checker = checker,
        .texts = ONUS_NEW(checker->scratch, char *, checker->syntax->commands.count),
        .last_updates = onus_new_unset(checker->scratch, checker->network->variables.count),
    };
    if (commands.texts == NULL || commands.last_updates == NULL)
        return false;
    for (; commands.module < checker->network->automata.count; commands.module++) {
        const prism_module_syntax *written = prism_enter_module(checker, commands.module);
        if (written == NULL)
            return false;
        for (size_t at = 0; at < written->command_count; at++)
            if (!check_command(&commands, written->first_command + at))
                return false;
    }
    checker->scope.renaming = (prism_renaming){0};
    return true;
}
