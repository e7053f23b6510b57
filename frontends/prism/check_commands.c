/* Commands: their actions, guards and updates, and who may write which variable. */
#include "frontends/prism/checker.h"

#include "base/utf8.h"

#include <stdio.h>

typedef struct command_checker {
    prism_checker *checker;
    onus_table action_names;
    char **texts;           /* Per written command; its renamed copies share it. */
    uint32_t *last_updates; /* Per variable, the last update that assigns it. */
    onus_table writes;      /* Pairs of an action and a global that it writes. */
    onus_indices writers;   /* For each such pair, the module that does. */
} command_checker;

static bool find_action(command_checker *commands, prism_name written, prism_command *command)
{
    prism_checker *checker = commands->checker;
    onus_prism_program *program = checker->program;
    if (written.text == NULL)
        return true;
    const char *name = prism_rename(checker->scope.renaming, written).text;
    command->action = onus_table_add(checker->scratch, &commands->action_names, name, strlen(name));
    if (command->action == ONUS_NONE)
        return false;
    if (command->action == program->actions.count) {
        const prism_action added = {onus_copy_string(checker->pool, name, strlen(name)),
                                    .last_module = ONUS_NONE};
        if (added.name == NULL || !ONUS_PUSH(checker->pool, &program->actions, added))
            return false;
    }
    prism_action *action = &program->actions.items[command->action];
    action->module_count += action->last_module != command->module;
    action->last_module = command->module;
    command->rank = action->module_count - 1;
    return true;
}

/* Modules that move together must not both write one variable. */
static bool claim_global(command_checker *commands, const prism_command *command, uint32_t variable,
                         prism_name name)
{
    const prism_checker *checker = commands->checker;
    const uint32_t pair[] = {command->action, variable};
    const uint32_t write = onus_table_add(checker->scratch, &commands->writes, pair, sizeof pair);
    if (write >= commands->writers.count)
        return write != ONUS_NONE &&
               ONUS_PUSH(checker->scratch, &commands->writers, command->module);
    char *const *modules = checker->program->modules.items;
    return commands->writers.items[write] == command->module ||
           PRISM_FAIL(checker->pool->context, name.place,
                      "the modules '%s' and '%s' both write the global '%s' under the action '%s'",
                      modules[commands->writers.items[write]], modules[command->module], name.text,
                      checker->program->actions.items[command->action].name);
}

static bool find_target(command_checker *commands, const prism_command *command, prism_name name,
                        uint32_t *variable)
{
    prism_checker *checker = commands->checker;
    const onus_prism_program *program = checker->program;
    onus_context *context = checker->pool->context;
    const prism_term *term = prism_translate_name(&checker->scope, name);
    if (term == NULL)
        return false;
    if (prism_find_symbol(&checker->scope.symbols, name.text)->kind != PRISM_SYMBOL_VARIABLE)
        return PRISM_FAIL(context, name.place, "'%s' is no variable", name.text);
    *variable = term->variable;
    if (commands->last_updates[*variable] == program->updates.count)
        return PRISM_FAIL(context, name.place, "'%s' is assigned twice in one update", name.text);
    commands->last_updates[*variable] = (uint32_t)program->updates.count;

    const uint32_t owner = program->variables.items[*variable].module;
    if (owner == ONUS_NONE)
        return command->action == ONUS_NONE || claim_global(commands, command, *variable, name);
    return owner == command->module ||
           PRISM_FAIL(
               context, name.place, "the module '%s' cannot write '%s', which belongs to '%s'",
               program->modules.items[command->module], name.text, program->modules.items[owner]);
}

static bool check_assignment(command_checker *commands, const prism_assignment_syntax *written,
                             prism_command *command)
{
    prism_checker *checker = commands->checker;
    prism_assignment assignment = {.place = written->variable.place};
    const prism_name name = prism_rename(checker->scope.renaming, written->variable);
    if (!find_target(commands, command, name, &assignment.variable))
        return false;
    char role[128];
    (void)snprintf(role, sizeof role, "the new value of '%.100s'", name.text);
    const bool boolean = checker->program->variables.items[assignment.variable].boolean;
    assignment.value = prism_translate(&checker->scope, written->value,
                                       boolean ? PRISM_BOOLEAN : PRISM_INTEGER, role);
    if (assignment.value == NULL)
        return false;
    command->cost += assignment.value->size;
    return ONUS_PUSH(checker->pool, &checker->program->assignments, assignment);
}

static bool check_update(command_checker *commands, const prism_update_syntax *written,
                         prism_command *command)
{
    prism_checker *checker = commands->checker;
    const prism_syntax *syntax = checker->syntax;
    prism_update update = {.first_assignment = (uint32_t)checker->program->assignments.count,
                           .assignment_count = (uint32_t)written->assignment_count};
    if (written->weight != NULL) {
        if (syntax->without_weights)
            return PRISM_FAIL(checker->pool->context, written->weight->place,
                              "an lts has no probabilities; call the model an mdp");
        update.weight = prism_translate(&checker->scope, written->weight, PRISM_REAL,
                                        syntax->kind == ONUS_CTMC ? "a rate" : "a probability");
        if (update.weight == NULL)
            return false;
        command->cost += update.weight->size;
    }
    for (size_t at = 0; at < written->assignment_count; at++)
        if (!check_assignment(commands, &syntax->assignments.items[written->first_assignment + at],
                              command))
            return false;
    if (command->cost > PRISM_MAX_EXPRESSION_SIZE)
        return PRISM_REFUSE(checker->pool->context, command->place,
                            "with their formulas written out, these updates have more than %d "
                            "operators and operands",
                            PRISM_MAX_EXPRESSION_SIZE);
    return ONUS_PUSH(checker->pool, &checker->program->updates, update);
}

static bool describe(command_checker *commands, size_t index, const prism_command *command)
{
    const prism_checker *checker = commands->checker;
    onus_prism_program *program = checker->program;
    const prism_command_syntax *written = &checker->syntax->commands.items[index];
    if (commands->texts[index] == NULL) {
        commands->texts[index] =
            onus_copy_string(checker->pool, program->source->text + written->start.offset,
                             written->end.offset - written->start.offset);
        if (commands->texts[index] == NULL)
            return false;
        onus_utf8_mend(commands->texts[index]);
    }
    const onus_command description = {
        .module = command->module,
        .number = (uint32_t)program->descriptions.count + 1 -
                  program->first_commands.items[command->module],
        .action = command->action == ONUS_NONE ? "" : program->actions.items[command->action].name,
        .line = written->start.line,
        .column = written->start.column,
        .end_line = written->end.line,
        .text = commands->texts[index],
    };
    return ONUS_PUSH(checker->pool, &program->descriptions, description);
}

static bool check_command(command_checker *commands, uint32_t module, size_t index)
{
    prism_checker *checker = commands->checker;
    onus_prism_program *program = checker->program;
    const prism_command_syntax *written = &checker->syntax->commands.items[index];
    prism_command command = {
        .module = module,
        .action = ONUS_NONE,
        .first_update = (uint32_t)program->updates.count,
        .update_count = (uint32_t)written->update_count,
        .place = {program->source, written->start.offset},
    };
    const prism_term *guard =
        prism_translate(&checker->scope, written->guard, PRISM_BOOLEAN, "a guard");
    if (guard == NULL || !find_action(commands, written->action, &command))
        return false;
    for (size_t at = 0; at < written->update_count; at++)
        if (!check_update(commands, &checker->syntax->updates.items[written->first_update + at],
                          &command))
            return false;
    return ONUS_PUSH(checker->pool, &program->commands, command) &&
           ONUS_PUSH(checker->pool, &program->guards, guard) && describe(commands, index, &command);
}

bool prism_check_commands(prism_checker *checker)
{
    onus_prism_program *program = checker->program;
    command_checker commands = {
        .checker = checker,
        .texts = ONUS_NEW(checker->scratch, char *, checker->syntax->commands.count),
        .last_updates = onus_new_unset(checker->scratch, program->variables.count),
    };
    if (commands.texts == NULL || commands.last_updates == NULL ||
        !ONUS_PUSH(checker->pool, &program->first_commands, 0))
        return false;
    for (uint32_t module = 0; module < program->modules.count; module++) {
        const prism_module_syntax *written = prism_enter_module(checker, module);
        if (written == NULL)
            return false;
        for (size_t at = 0; at < written->command_count; at++)
            if (!check_command(&commands, module, written->first_command + at))
                return false;
        if (!ONUS_PUSH(checker->pool, &program->first_commands, (uint32_t)program->commands.count))
            return false;
    }
    for (size_t at = 0; at < program->commands.count; at++) {
        prism_command *command = &program->commands.items[at];
        if (command->action != ONUS_NONE)
            command->partners = program->actions.items[command->action].module_count - 1;
    }
    return true;
}
