/* Modules by name, and the way from a renamed copy back to the module that is written out. */
#include "frontends/prism/checker.h"

static bool check_renamed_names(const prism_checker *checker, const prism_module_syntax *module)
{
    for (uint32_t at = 0; at < module->old_names.count; at++) {
        const char *name = onus_table_key(&module->old_names, at);
        const prism_symbol *symbol = prism_find_symbol(&checker->scope.symbols, name);
        if (symbol != NULL && symbol->kind == PRISM_SYMBOL_FORMULA)
            return SOURCE_FAIL(checker->pool->context, module->new_names.items[at].place,
                               "the formula '%s' cannot be renamed; rename the names in it", name);
    }
    return true;
}

bool prism_declare_modules(prism_checker *checker)
{
    const prism_module_syntax *modules = checker->syntax->modules.items;
    for (size_t at = 0; at < checker->syntax->modules.count; at++) {
        const prism_name name = modules[at].name;
        const uint32_t number =
            onus_table_add(checker->scratch, &checker->module_names, name.text, strlen(name.text));
        if (number < at)
            return SOURCE_FAIL(checker->pool->context, name.place,
                               "the module '%s' is also declared on line %u", name.text,
                               source_line(modules[number].name.place));
        if (number == ONUS_NONE || !prism_count_part(&checker->scope, name.place) ||
            !onus_note(checker->pool, &checker->network->automata, "%s", name.text) ||
            !check_renamed_names(checker, &modules[at]))
            return false;
    }
    return true;
}

const prism_module_syntax *prism_enter_module(prism_checker *checker, uint32_t module)
{
    onus_context *context = checker->pool->context;
    const prism_module_syntax *written = &checker->syntax->modules.items[module];
    checker->renaming_steps.count = 0;
    while (written->base.text != NULL) {
        if (checker->renaming_steps.count == checker->syntax->modules.count) {
            source_report(context, ONUS_INVALID, written->base.place,
                          "the module '%s' is a copy of itself", written->name.text);
            return NULL;
        }
        if (!ONUS_PUSH(checker->scratch, &checker->renaming_steps, written) ||
            !source_check_nesting(context, written->base.place, checker->renaming_steps.count) ||
            !prism_find_listed(checker->pool->context, &checker->module_names, "module",
                               written->base, &module))
            return NULL;
        written = &checker->syntax->modules.items[module];
    }
    checker->scope.renaming =
        (prism_renaming){checker->renaming_steps.items, checker->renaming_steps.count};
    return onus_poll(context) ? written : NULL;
}
