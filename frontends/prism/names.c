/* What a network learns of its program's names: their meanings, and which of them name values.
 *
 * A constant names a value of a variable if the program tests the two for equality, or tests the
 * variable so and assigns it the constant. That is meant for enumerations. Where x=N means "at the
 * limit" the name would mislead, so neither counters nor quantities take part. */
#include "frontends/prism/scope.h"

/* The integer constant whose own term this is, or NULL. */
static prism_symbol *constant_of(const prism_scope *scope, const onus_term *term)
{
    const bool may_be = term->operation == TERM_CONSTANT && term->type == TERM_INTEGER &&
                        term->variable < scope->symbols.list.count;
    prism_symbol *symbol = may_be ? &scope->symbols.list.items[term->variable] : NULL;
    return symbol != NULL && symbol->kind == PRISM_SYMBOL_CONSTANT && symbol->term == term ? symbol
                                                                                           : NULL;
}

bool prism_note_uses(prism_scope *scope, const onus_term *term)
{
    const bool test = term->operation == TERM_COMPARE &&
                      (term->comparison == TERM_EQUAL || term->comparison == TERM_UNEQUAL);
    for (uint32_t at = 0; at < term->operand_count; at++) {
        prism_symbol *constant = constant_of(scope, term->operands[at].term);
        if (constant == NULL || term->operation == TERM_CASES)
            continue;
        constant->quantity |= !test;
        const onus_term *other = test ? term->operands[1 - at].term : term;
        if (other->operation == TERM_VARIABLE &&
            !ONUS_PUSH(scope->pool, &scope->tests,
                       (prism_test){other->variable, constant->term->variable}))
            return false;
    }
    return true;
}

typedef struct namer {
    const prism_scope *scope;
    onus_network *network;
    onus_pool *scratch;
    bool *counters;       /* Per variable: it is assigned the result of arithmetic. */
    onus_table values;    /* Pairs of a variable and a value, */
    onus_indices symbols; /* and the constant for each; ONUS_NONE if there are several. */
} namer;

static bool computes(const onus_term *term)
{
    bool any =
        term->operation != TERM_CASES && term->operand_count > 0 && term->type != TERM_BOOLEAN;
    for (uint32_t at = 0; term->operation == TERM_CASES && at < term->operand_count; at++)
        any = any || computes(term->operands[at].term);
    return any;
}

static bool propose(namer *namer, prism_test test)
{
    const prism_symbol *constant = &namer->scope->symbols.list.items[test.constant];
    if (constant->quantity || test.variable >= namer->network->variables.count ||
        namer->counters[test.variable])
        return true;
    const int64_t key[] = {test.variable, constant->term->integer};
    const uint32_t number = onus_table_add(namer->scratch, &namer->values, key, sizeof key);
    if (number >= namer->symbols.count)
        return number != ONUS_NONE && ONUS_PUSH(namer->scratch, &namer->symbols, test.constant);
    if (namer->symbols.items[number] != test.constant)
        namer->symbols.items[number] = ONUS_NONE;
    return true;
}

static bool adopt(const namer *namer)
{
    const prism_scope *scope = namer->scope;
    for (size_t at = 0; at < namer->symbols.count; at++) {
        int64_t key[2];
        memcpy(key, onus_table_key(&namer->values, (uint32_t)at), sizeof key);
        network_variable *variable = &namer->network->variables.items[key[0]];
        const uint32_t symbol = namer->symbols.items[at];
        if (symbol == ONUS_NONE || key[1] < variable->range.low || key[1] > variable->range.high)
            continue;
        const onus_named_value named = {
            onus_format(scope->pool, "%s", onus_table_key(&scope->symbols.names, symbol)), key[1]};
        if (named.name == NULL || !ONUS_PUSH(scope->pool, &variable->named_values, named))
            return false;
    }
    return true;
}

static bool name_values(const prism_scope *scope, onus_network *network)
{
    ONUS_SCRATCH(scratch, scope->pool->context);
    const size_t slot_count = network->variables.count + network->transients.count;
    namer namer = {scope, network, &scratch, .counters = ONUS_NEW(&scratch, bool, slot_count)};
    bool *tested = ONUS_NEW(&scratch, bool, slot_count);
    for (size_t at = 0; at < network->assignments.count && onus_poll(scratch.context); at++)
        namer.counters[network->assignments.items[at].variable] |=
            computes(network->assignments.items[at].value);
    for (size_t at = 0; at < scope->tests.count && onus_poll(scratch.context); at++) {
        const prism_test test = scope->tests.items[at];
        tested[test.variable] |=
            propose(&namer, test) && !scope->symbols.list.items[test.constant].quantity;
    }
    for (size_t at = 0; at < network->assignments.count && onus_poll(scratch.context); at++) {
        const network_assignment *assignment = &network->assignments.items[at];
        if (tested[assignment->variable] && constant_of(scope, assignment->value) != NULL)
            (void)propose(&namer, (prism_test){assignment->variable, assignment->value->variable});
    }
    if (!onus_poll(scratch.context) || !adopt(&namer))
        return false;
    /* A lone name that also bounds the range, as in [0..N], is a limit. */
    for (size_t at = 0; at < network->variables.count; at++) {
        network_variable *variable = &network->variables.items[at];
        const onus_named_value *lone = variable->named_values.items;
        if (variable->named_values.count == 1 && lone->value == variable->range.high &&
            prism_find_symbol(&scope->symbols, lone->name)->declares)
            variable->named_values.count = 0;
    }
    return true;
}

bool prism_export_names(const prism_scope *scope, onus_network *network)
{
    for (uint32_t at = 0; at < scope->symbols.list.count; at++) {
        const onus_term *term = scope->symbols.list.items[at].term;
        const char *name = onus_table_key(&scope->symbols.names, at);
        if (term != NULL && !network_define(scope->pool, network, name, term))
            return false;
    }
    return name_values(scope, network);
}
