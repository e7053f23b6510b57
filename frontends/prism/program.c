/* From text to a network: the order of the steps, variables, labels and initial states. */
#include "frontends/prism/checker.h"

#include <inttypes.h>

typedef bool variable_step(prism_checker *checker, const prism_variable_syntax *written,
                           uint32_t module);

/* Globals first, then each module's own, under its renaming. */
static bool for_each_variable(prism_checker *checker, variable_step *step)
{
    const prism_syntax *syntax = checker->syntax;
    for (size_t at = 0; at < syntax->globals.count; at++)
        if (!step(checker, &syntax->globals.items[at], ONUS_NONE))
            return false;
    for (uint32_t module = 0; module < syntax->modules.count; module++) {
        const prism_module_syntax *written = prism_enter_module(checker, module);
        if (written == NULL)
            return false;
        for (size_t at = 0; at < written->variables.count; at++)
            if (!step(checker, &written->variables.items[at], module))
                return false;
    }
    checker->scope.renaming = (prism_renaming){0};
    return true;
}

static bool declare_variable(prism_checker *checker, const prism_variable_syntax *written,
                             uint32_t module)
{
    onus_network *network = checker->network;
    const prism_renaming renaming = checker->scope.renaming;
    const prism_name name = prism_rename(renaming, written->name);
    if (renaming.count > 0 && name.place.offset == written->name.place.offset)
        return SOURCE_FAIL(checker->pool->context, renaming.steps[0]->name.place,
                           "the module '%s' must rename the variable '%s'",
                           renaming.steps[0]->name.text, name.text);
    if (network->variables.count == ONUS_MAX_VARIABLES)
        return SOURCE_REFUSE(checker->pool->context, name.place, "there are more than %d variables",
                             ONUS_MAX_VARIABLES);
    const network_variable variable = {
        .name = onus_copy_string(checker->pool, name.text, strlen(name.text)),
        .automaton = module,
        .boolean = written->boolean,
        .range = written->boolean ? (term_range){0, 1} : TERM_32_BITS,
    };
    const prism_symbol symbol = {
        .kind = PRISM_SYMBOL_VARIABLE,
        .place = name.place,
        .term = term_of_variable(checker->pool, (uint32_t)network->variables.count,
                                 written->boolean, name.place),
    };
    return variable.name != NULL && symbol.term != NULL &&
           prism_declare(&checker->scope, name.text, symbol) &&
           ONUS_PUSH(checker->pool, &network->variables, variable);
}

static bool constant_value(prism_checker *checker, const prism_expression *expression,
                           term_type type, const char *role, int64_t *value)
{
    const onus_term *term = prism_translate_constant(&checker->scope, expression, type, role);
    if (term != NULL)
        *value = term->integer;
    return term != NULL;
}

static bool check_variable(prism_checker *checker, const prism_variable_syntax *written,
                           uint32_t module)
{
    (void)module;
    onus_context *context = checker->pool->context;
    const char *name = prism_rename(checker->scope.renaming, written->name).text;
    const uint32_t number = prism_find_symbol(&checker->scope.symbols, name)->term->variable;
    network_variable *variable = &checker->network->variables.items[number];
    term_range *range = &variable->range;
    if (written->low != NULL) {
        if (!constant_value(checker, written->low, TERM_INTEGER, "a bound", &range->low) ||
            !constant_value(checker, written->high, TERM_INTEGER, "a bound", &range->high))
            return false;
        if (range->low > range->high)
            return SOURCE_FAIL(context, written->low->place,
                               "the range [%" PRId64 "..%" PRId64 "] of '%s' is empty", range->low,
                               range->high, name);
    }
    int64_t initial = written->low == NULL ? 0 : range->low;
    variable->initial = checker->syntax->initial != NULL ? *range : (term_range){initial, initial};
    if (written->initial == NULL)
        return true;
    if (checker->syntax->initial != NULL)
        return SOURCE_FAIL(context, written->initial->place,
                           "'%s' cannot have an initial value, as line %u has an init block", name,
                           source_line(checker->syntax->initial->place));
    if (!constant_value(checker, written->initial, written->boolean ? TERM_BOOLEAN : TERM_INTEGER,
                        "the initial value", &initial))
        return false;
    variable->initial = (term_range){initial, initial};
    return (initial >= range->low && initial <= range->high) ||
           SOURCE_FAIL(context, written->initial->place,
                       "'%s' starts at %" PRId64 ", outside its range [%" PRId64 "..%" PRId64 "]",
                       name, initial, range->low, range->high);
}

static bool check_label(prism_checker *checker, const prism_definition *label, onus_table *names)
{
    onus_context *context = checker->pool->context;
    onus_network *network = checker->network;
    const prism_name name = label->name;
    if (name.text[0] == '\0')
        return SOURCE_FAIL(context, name.place, "a label needs a name");
    if (strcmp(name.text, "init") == 0 || strcmp(name.text, "deadlock") == 0)
        return SOURCE_FAIL(context, name.place, "the label \"%s\" is built in", name.text);
    if (onus_table_add(checker->scratch, names, name.text, strlen(name.text)) !=
        network->labels.count)
        return SOURCE_FAIL(context, name.place, "the label \"%s\" is defined twice", name.text);
    const onus_term *term = prism_translate(&checker->scope, label->value, TERM_BOOLEAN, "a label");
    return term != NULL && ONUS_PUSH(checker->pool, &network->labels, term) &&
           onus_note(checker->pool, &network->label_names, "%s", name.text);
}

/* Also those that the program does not use: expressions on the command line may. */
static bool check_definitions(prism_checker *checker, prism_definition_kind kind)
{
    const prism_definitions *definitions = &checker->syntax->definitions;
    onus_table label_names = {0};
    for (size_t at = 0; at < definitions->count; at++) {
        const prism_definition *definition = &definitions->items[at];
        if (definition->kind != kind)
            continue;
        if (kind == PRISM_DEFINES_LABEL
                ? !check_label(checker, definition, &label_names)
                : prism_translate_name(&checker->scope, definition->name) == NULL)
            return false;
    }
    return true;
}

static bool check_initial(prism_checker *checker)
{
    if (checker->syntax->initial == NULL)
        return true;
    checker->network->initial =
        prism_translate(&checker->scope, checker->syntax->initial, TERM_BOOLEAN, "an init block");
    return checker->network->initial != NULL;
}

/* Modest starts much like the PRISM language, so where its parse fails says little. */
static bool name_the_language(onus_pool *pool, const source_file *source)
{
    static const char *const signs[] = {"{=", "\naction ", "\nprocess "};
    if (source == NULL || pool->context->status != ONUS_INVALID)
        return false;
    const char *extension = strrchr(source->name, '.');
    bool modest = extension != NULL && strcmp(extension, ".modest") == 0;
    for (size_t at = 0; at < ONUS_COUNT_OF(signs); at++)
        modest |=
            strstr(source->text, signs[at]) != NULL && strstr(source->text, "endmodule") == NULL;
    return modest && source_take_fault(pool) != NULL &&
           ONUS_FAIL(
               pool->context, ONUS_INVALID,
               "%s: Modest is not supported; convert the model to JANI with the Modest Toolset",
               source->name);
}

bool onus_prism_parse(onus_pool *pool, const char *file_name, const char *text, size_t length,
                      const char *constants, onus_network **network)
{
    ONUS_SCRATCH(scratch, pool->context);
    prism_reader reader;
    prism_syntax syntax;
    if (!prism_reader_open(&scratch, source_new(pool, file_name, text, length), &reader) ||
        !prism_parse_program(&reader, &syntax))
        return name_the_language(&scratch, reader.source);
    prism_checker checker = {
        .pool = pool,
        .scratch = &scratch,
        .syntax = &syntax,
        .scope = {.pool = pool, .machine = {.context = pool->context, .integers = TERM_32_BITS}},
        .network = ONUS_NEW(pool, onus_network, 1),
    };
    if (checker.network == NULL)
        return false;
    *checker.network = (onus_network){syntax.source, syntax.kind, .integers = TERM_32_BITS};
    if (!prism_declare_definitions(&checker, constants) || !prism_declare_modules(&checker) ||
        !for_each_variable(&checker, declare_variable) ||
        !check_definitions(&checker, PRISM_DEFINES_CONSTANT) ||
        !check_definitions(&checker, PRISM_DEFINES_FORMULA) ||
        !for_each_variable(&checker, check_variable) ||
        !check_definitions(&checker, PRISM_DEFINES_LABEL) || !check_initial(&checker) ||
        !prism_check_commands(&checker) || !prism_compose(&checker) ||
        !prism_check_players(&checker) || !prism_check_rewards(&checker))
        return false;
    *network = checker.network;
    return prism_export_names(&checker.scope, checker.network);
}

bool onus_prism_build(onus_pool *pool, const char *file_name, const char *text, size_t length,
                      const char *constants, uint32_t max_states, onus_network **network,
                      onus_model *model)
{
    ONUS_SCRATCH(results, pool->context);
    if (!onus_prism_parse(&results, file_name, text, length, constants, network) ||
        !onus_network_build(&results, *network, (onus_build_options){.max_states = max_states},
                            model))
        return false;
    onus_pool_adopt(pool, &results);
    return true;
}
