#include "frontends/properties/linear_time.h"

#include "frontends/properties/windows.h"

typedef struct atom_list {
    property_selector *selector;
    onus_table numbers; /* Atoms with the same text are the same. */
    onus_strings texts;
    ONUS_LIST(const onus_bits *) states;
} atom_list;

static bool add_atom(atom_list *atoms, const prism_expression *condition, char *text)
{
    onus_pool *pool = atoms->selector->pool;
    const onus_bits *states =
        condition == NULL ? NULL : property_states(pool, atoms->selector, condition);
    return states != NULL && ONUS_PUSH(pool, &atoms->texts, text) &&
           ONUS_PUSH(pool, &atoms->states, states);
}

static onus_atoms finish_atoms(const atom_list *atoms)
{
    return (onus_atoms){(uint32_t)atoms->texts.count, atoms->texts.items,
                        atoms->selector->model->state_count, atoms->states.items};
}

static bool become_atom(atom_list *atoms, const prism_expression *condition, onus_ltl *ltl)
{
    onus_pool *pool = atoms->selector->pool;
    if (condition->operation == TERM_CONSTANT && condition->type == TERM_BOOLEAN) {
        ltl->kind = property_is_true(condition) ? ONUS_LTL_TRUE : ONUS_LTL_FALSE;
        return true;
    }
    char *text = property_text(pool, atoms->selector->file, condition, false);
    ltl->kind = ONUS_LTL_ATOM;
    ltl->atom =
        text == NULL ? ONUS_NONE : onus_table_add(pool, &atoms->numbers, text, strlen(text));
    if (ltl->atom == ONUS_MAX_ATOMS)
        return SOURCE_REFUSE(pool->context, condition->place,
                             "a path formula is limited to %d different conditions",
                             ONUS_MAX_ATOMS);
    return ltl->atom < atoms->texts.count ||
           (ltl->atom != ONUS_NONE && add_atom(atoms, condition, text));
}

static bool set_steps(property_selector *selector, const property_operator *head, onus_ltl *ltl)
{
    const property_window *window = head->windows.items;
    if (head->windows.count == 0)
        return true;
    if (head->windows.count > 1 || window->counter == PROPERTY_REWARDS)
        return SOURCE_FAIL(selector->pool->context, head->place,
                           "within a larger path formula, '%s' is supported with one step bound, "
                           "not with reward bounds or several",
                           head->name);
    Onus__Window steps;
    if (!property_lower_window(selector, head, window, &steps))
        return false;
    ltl->least = steps.least;
    ltl->most = steps.most;
    ltl->bounded = steps.bounded;
    return true;
}

static onus_ltl_kind kind_of(const prism_expression *formula)
{
    if (formula->property != NULL)
        return formula->property->temporal;
    switch (formula->operation) {
    case TERM_NOT:
        return ONUS_LTL_NOT;
    case TERM_AND:
        return ONUS_LTL_AND;
    case TERM_OR:
        return ONUS_LTL_OR;
    default:
        return ONUS_LTL_IFF;
    }
}

static const onus_ltl *convert(atom_list *atoms, const prism_expression *formula, size_t depth);

/* The formula's operator over its operands from that one on, as a chain to the right. */
static const onus_ltl *convert_from(atom_list *atoms, const prism_expression *formula,
                                    const prism_expression *operand, size_t depth)
{
    onus_pool *pool = atoms->selector->pool;
    onus_ltl *ltl = ONUS_NEW(pool, onus_ltl, 1);
    if (ltl == NULL || !source_check_nesting(pool->context, operand->place, depth) ||
        (formula->property != NULL && !set_steps(atoms->selector, formula->property, ltl)))
        return NULL;
    const bool implies = formula->operation == TERM_OR && property_is_negation(operand);
    ltl->kind = implies ? ONUS_LTL_IMPLIES : kind_of(formula);
    ltl->left = convert(atoms, implies ? operand->first : operand, depth + 1);
    const prism_expression *next = operand->next;
    if (ltl->left == NULL || next == NULL)
        return ltl->left == NULL ? NULL : ltl;
    ltl->right = next->next == NULL ? convert(atoms, next, depth + 1)
                                    : convert_from(atoms, formula, next, depth + 1);
    return ltl->right == NULL ? NULL : ltl;
}

static const onus_ltl *convert(atom_list *atoms, const prism_expression *formula, size_t depth)
{
    if (property_is_negation(formula) || property_find_operator(formula) != NULL)
        return convert_from(atoms, formula, formula->first, depth);
    onus_ltl *ltl = ONUS_NEW(atoms->selector->pool, onus_ltl, 1);
    return ltl != NULL && become_atom(atoms, formula, ltl) ? ltl : NULL;
}

static Onus__Automaton *translate(onus_pool *pool, atom_list *list, const prism_expression *path)
{
    const onus_ltl *formula = convert(list, path, 0);
    if (formula == NULL)
        return NULL;
    const onus_atoms atoms = finish_atoms(list);
    Onus__Automaton *automaton = onus_translate_ltl(pool, formula, &atoms);
    if (automaton == NULL) {
        /* The translator knows no places. */
        const onus_status status = pool->context->status;
        const char *reason = source_take_fault(list->selector->pool);
        if (reason != NULL)
            source_report(pool->context, status, path->place, "%s", reason);
        return NULL;
    }
    automaton->text = property_text(pool, list->selector->file, path, false);
    return automaton->text == NULL ? NULL : automaton;
}

Onus__Automaton *property_automaton(onus_pool *pool, property_selector *selector,
                                    const property_question *question)
{
    atom_list list = {.selector = selector};
    const onus_hoa *given = question->automaton;
    if (given == NULL)
        return translate(pool, &list, question->path);
    for (uint32_t at = 0; at < given->atom_count; at++) {
        const char *what = onus_format(selector->pool, "%s, AP %u", question->automaton_file, at);
        if (what == NULL ||
            !add_atom(&list, property_parse_states(selector, what, given->atoms[at]),
                      given->atoms[at]))
            return NULL;
    }
    const onus_atoms atoms = finish_atoms(&list);
    return onus_hoa_automaton(pool, given, &atoms);
}
