/* Modules: their variables, commands and renamings. */
#include "frontends/prism/syntax.h"

static bool parse_into(prism_reader *reader, const prism_expression **expression)
{
    *expression = prism_parse_expression(reader);
    return *expression != NULL;
}

static bool parse_variable_type(prism_reader *reader, prism_variable_syntax *variable)
{
    if (prism_accept(reader, "["))
        return parse_into(reader, &variable->low) && prism_expect(reader, "..") &&
               parse_into(reader, &variable->high) && prism_expect(reader, "]");
    if (prism_sees(reader, 0, "clock"))
        return SOURCE_FAIL(reader->pool->context, prism_here(reader),
                           "clocks (pta models) are not supported");
    variable->boolean = prism_accept(reader, "bool");
    return variable->boolean || prism_accept(reader, "int") ||
           PRISM_UNEXPECTED(reader, "a range such as [0..3], 'bool' or 'int'", "");
}

bool prism_parse_variable(prism_reader *reader, prism_variable_list *variables)
{
    prism_variable_syntax variable = {0};
    return prism_expect_name(reader, "a variable's name", &variable.name) &&
           prism_expect(reader, ":") && parse_variable_type(reader, &variable) &&
           (!prism_accept(reader, "init") || parse_into(reader, &variable.initial)) &&
           prism_expect(reader, ";") && ONUS_PUSH(reader->pool, variables, variable);
}

static bool parse_assignment(prism_reader *reader, prism_syntax *syntax)
{
    if (!prism_sees_assignment(reader, 0))
        return PRISM_UNEXPECTED(reader, "an update such as (x'=1) or true", "");
    const bool bracketed = prism_accept(reader, "(");
    prism_assignment_syntax assignment = {0};
    return prism_expect_name(reader, "a variable", &assignment.variable) &&
           (prism_accept(reader, ":=") ||
            (prism_expect(reader, "'") && prism_expect(reader, "="))) &&
           parse_into(reader, &assignment.value) && (!bracketed || prism_expect(reader, ")")) &&
           ONUS_PUSH(reader->pool, &syntax->assignments, assignment);
}

static bool sees_empty_update(const prism_reader *reader)
{
    return prism_sees(reader, 0, "∅") ||
           (prism_sees(reader, 0, "true") && !prism_sees(reader, 1, "?"));
}

static bool parse_weight(prism_reader *reader, prism_update_syntax *update)
{
    onus_context *context = reader->pool->context;
    if (prism_sees(reader, 0, "["))
        return SOURCE_FAIL(context, prism_here(reader),
                           "intervals of probabilities are not supported");
    const source_place start = prism_here(reader);
    if (!parse_into(reader, &update->weight))
        return false;
    if (prism_sees(reader, 0, ";"))
        return SOURCE_FAIL(context, start, "expected an update such as (x'=1), with a prime");
    return prism_expect(reader, ":");
}

static bool parse_update(prism_reader *reader, prism_syntax *syntax, bool first)
{
    const source_place start = prism_here(reader);
    prism_update_syntax update = {.first_assignment = syntax->assignments.count};
    if (!sees_empty_update(reader) && !prism_sees_assignment(reader, 0) &&
        !parse_weight(reader, &update))
        return false;
    if (sees_empty_update(reader)) {
        reader->next++;
    } else {
        do {
            if (!parse_assignment(reader, syntax))
                return false;
        } while (prism_accept(reader, "&"));
    }
    if (update.weight == NULL && (!first || prism_sees(reader, 0, "+")))
        return SOURCE_FAIL(reader->pool->context, start,
                           "each of several updates needs a probability or rate, as in 0.5:(x'=1)");
    update.assignment_count = syntax->assignments.count - update.first_assignment;
    return ONUS_PUSH(reader->pool, &syntax->updates, update);
}

static bool parse_command(prism_reader *reader, prism_syntax *syntax)
{
    source_advance(reader->source, &syntax->position, prism_here(reader).offset);
    prism_command_syntax command = {.start = syntax->position,
                                    .first_update = syntax->updates.count};
    /* Storm writes the commands of a CTMC as `<> guard -> ...`. */
    const char *closing = prism_sees(reader, 0, "<") ? ">" : "]";
    reader->next++;
    if (!prism_sees(reader, 0, closing) && !prism_expect_name(reader, "an action", &command.action))
        return false;
    if (!prism_expect(reader, closing) || !parse_into(reader, &command.guard) ||
        !prism_expect(reader, "->"))
        return false;
    do {
        if (!parse_update(reader, syntax, command.update_count++ == 0))
            return false;
    } while (prism_accept(reader, "+"));
    source_advance(reader->source, &syntax->position, prism_peek(reader, 0)->end);
    command.end = syntax->position;
    return prism_expect(reader, ";") && ONUS_PUSH(reader->pool, &syntax->commands, command);
}

static bool parse_renaming(prism_reader *reader, prism_module_syntax *module)
{
    if (!prism_expect_name(reader, "the module to copy", &module->base) ||
        !prism_expect(reader, "["))
        return false;
    while (!prism_accept(reader, "]")) {
        prism_name old_name;
        prism_name new_name;
        if (!prism_expect_name(reader, "a name to replace", &old_name) ||
            !prism_expect(reader, "=") || !prism_expect_name(reader, "a new name", &new_name))
            return false;
        if (onus_table_add(reader->pool, &module->old_names, old_name.text,
                           strlen(old_name.text)) != module->new_names.count)
            return SOURCE_FAIL(reader->pool->context, old_name.place, "'%s' is renamed twice",
                               old_name.text);
        if (!ONUS_PUSH(reader->pool, &module->new_names, new_name) ||
            (!prism_sees(reader, 0, "]") && !prism_expect(reader, ",")))
            return false;
    }
    return prism_expect(reader, "endmodule");
}

static bool parse_member(prism_reader *reader, prism_syntax *syntax, prism_module_syntax *module)
{
    if (prism_sees(reader, 0, "[") || prism_sees(reader, 0, "<"))
        return parse_command(reader, syntax);
    if (prism_sees(reader, 1, ":"))
        return prism_parse_variable(reader, &module->variables);
    if (prism_sees(reader, 0, "invariant"))
        return SOURCE_FAIL(reader->pool->context, prism_here(reader),
                           "invariants (pta models) are not supported");
    return PRISM_UNEXPECTED(reader, "a variable as in x : [0..1], a command or 'endmodule'", "");
}

bool prism_parse_module(prism_reader *reader, prism_syntax *syntax)
{
    prism_module_syntax module = {.first_command = syntax->commands.count};
    if (!prism_expect_name(reader, "a module's name", &module.name))
        return false;
    if (prism_accept(reader, "=")) {
        if (!parse_renaming(reader, &module))
            return false;
    } else {
        while (!prism_accept(reader, "endmodule"))
            if (!onus_poll(reader->pool->context) || !parse_member(reader, syntax, &module))
                return false;
    }
    module.command_count = syntax->commands.count - module.first_command;
    return ONUS_PUSH(reader->pool, &syntax->modules, module);
}
