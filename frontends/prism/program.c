/* From text to a checked program: the order of the steps, variables, labels and initial states. */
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
    onus_prism_program *program = checker->program;
    const prism_renaming renaming = checker->scope.renaming;
    const prism_name name = prism_rename(renaming, written->name);
    if (renaming.count > 0 && name.place.offset == written->name.place.offset)
        return PRISM_FAIL(checker->pool->context, renaming.steps[0]->name.place,
                          "the module '%s' must rename the variable '%s'",
                          renaming.steps[0]->name.text, name.text);
    if (program->variables.count == ONUS_MAX_VARIABLES)
        return PRISM_REFUSE(checker->pool->context, name.place, "there are more than %d variables",
                            ONUS_MAX_VARIABLES);
    const prism_variable variable = {
        .name = onus_copy_string(checker->pool, name.text, strlen(name.text)),
        .module = module,
        .boolean = written->boolean,
        .range = written->boolean ? (prism_interval){0, 1} : PRISM_32_BITS,
    };
    const prism_symbol symbol = {
        .kind = PRISM_SYMBOL_VARIABLE,
        .place = name.place,
        .term = prism_term_of_variable(checker->pool, (uint32_t)program->variables.count,
                                       written->boolean, name.place),
    };
    return variable.name != NULL && symbol.term != NULL &&
           prism_declare(&checker->scope, name.text, symbol) &&
           ONUS_PUSH(checker->pool, &program->variables, variable);
}

static bool constant_value(prism_checker *checker, const prism_expression *expression,
                           prism_type type, const char *role, int64_t *value)
{
    const prism_term *term = prism_translate_constant(&checker->scope, expression, type, role);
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
    prism_variable *variable = &checker->program->variables.items[number];
    prism_interval *range = &variable->range;
    if (written->low != NULL) {
        if (!constant_value(checker, written->low, PRISM_INTEGER, "a bound", &range->low) ||
            !constant_value(checker, written->high, PRISM_INTEGER, "a bound", &range->high))
            return false;
        if (range->low > range->high)
            return PRISM_FAIL(context, written->low->place,
                              "the range [%" PRId64 "..%" PRId64 "] of '%s' is empty", range->low,
                              range->high, name);
        variable->initial = range->low;
    }
    if (written->initial == NULL)
        return true;
    if (checker->syntax->initial != NULL)
        return PRISM_FAIL(context, written->initial->place,
                          "'%s' cannot have an initial value, as line %u has an init block", name,
                          prism_line(checker->syntax->initial->place));
    if (!constant_value(checker, written->initial, written->boolean ? PRISM_BOOLEAN : PRISM_INTEGER,
                        "the initial value", &variable->initial))
        return false;
    return (variable->initial >= range->low && variable->initial <= range->high) ||
           PRISM_FAIL(context, written->initial->place,
                      "'%s' starts at %" PRId64 ", outside its range [%" PRId64 "..%" PRId64 "]",
                      name, variable->initial, range->low, range->high);
}

static bool check_label(prism_checker *checker, const prism_definition *label, onus_table *names)
{
    onus_context *context = checker->pool->context;
    onus_prism_program *program = checker->program;
    const prism_name name = label->name;
    if (name.text[0] == '\0')
        return PRISM_FAIL(context, name.place, "a label needs a name");
    if (strcmp(name.text, "init") == 0 || strcmp(name.text, "deadlock") == 0)
        return PRISM_FAIL(context, name.place, "the label \"%s\" is built in", name.text);
    if (onus_table_add(checker->scratch, names, name.text, strlen(name.text)) !=
        program->labels.count)
        return PRISM_FAIL(context, name.place, "the label \"%s\" is defined twice", name.text);
    const prism_term *term =
        prism_translate(&checker->scope, label->value, PRISM_BOOLEAN, "a label");
    return term != NULL && ONUS_PUSH(checker->pool, &program->labels, term) &&
           onus_note(checker->pool, &program->label_names, "%s", name.text);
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
    checker->program->initial =
        prism_translate(&checker->scope, checker->syntax->initial, PRISM_BOOLEAN, "an init block");
    return checker->program->initial != NULL;
}

bool onus_prism_parse(onus_pool *pool, const char *file_name, const char *text, size_t length,
                      const char *constants, onus_prism_program **program)
{
    ONUS_SCRATCH(scratch, pool->context);
    prism_reader reader;
    prism_syntax syntax;
    if (!prism_reader_open(&scratch, prism_source_new(pool, file_name, text, length), &reader) ||
        !prism_parse_program(&reader, &syntax))
        return false;
    prism_checker checker = {
        .pool = pool,
        .scratch = &scratch,
        .syntax = &syntax,
        .scope = {.pool = pool, .machine = {.context = pool->context, .integers = PRISM_32_BITS}},
        .program = ONUS_NEW(pool, onus_prism_program, 1),
    };
    if (checker.program == NULL)
        return false;
    checker.program->source = syntax.source;
    checker.program->kind = syntax.kind;
    if (!prism_declare_definitions(&checker, constants) || !prism_declare_modules(&checker) ||
        !for_each_variable(&checker, declare_variable) ||
        !check_definitions(&checker, PRISM_DEFINES_CONSTANT) ||
        !check_definitions(&checker, PRISM_DEFINES_FORMULA) ||
        !for_each_variable(&checker, check_variable) ||
        !check_definitions(&checker, PRISM_DEFINES_LABEL) || !check_initial(&checker) ||
        !prism_check_commands(&checker))
        return false;
    checker.program->symbols = checker.scope.symbols;
    *program = checker.program;
    return true;
}

bool onus_prism_outline(onus_pool *pool, const onus_prism_program *program, onus_model *model)
{
    *model = (onus_model){
        .kind = program->kind,
        .variable_count = (uint32_t)program->variables.count,
        .variables = ONUS_NEW(pool, onus_variable, program->variables.count),
        .module_count = (uint32_t)program->modules.count,
        .modules = program->modules.items,
        .command_count = (uint32_t)program->descriptions.count,
        .commands = program->descriptions.items,
    };
    for (uint32_t at = 0; model->variables != NULL && at < model->variable_count; at++)
        model->variables[at] = (onus_variable){program->variables.items[at].name,
                                               .boolean = program->variables.items[at].boolean};
    return model->variables != NULL;
}

const char *prism_describe_state(onus_pool *pool, const onus_prism_program *program,
                                 const int64_t *values)
{
    onus_text text = onus_text_open(pool);
    onus_text_add(&text, "(");
    for (size_t at = 0; at < program->variables.count; at++) {
        const prism_variable *variable = &program->variables.items[at];
        onus_text_format(&text, "%s%s=", at == 0 ? "" : ", ", variable->name);
        if (variable->boolean)
            onus_text_add(&text, values[at] != 0 ? "true" : "false");
        else
            onus_text_format(&text, "%" PRId64, values[at]);
    }
    onus_text_add(&text, ")");
    return onus_text_finish(&text);
}
