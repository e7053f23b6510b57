/* Formulas as text: for Spot, and for the meanings of an automaton's states. */
#include "frontends/automata/formulas.h"

#include <string.h>

enum { LONGEST_TEXT = 4096, MOST_CLAUSES = 4 };

/* A label loses its quotes for Spot, since the atoms of a HOA file name labels without them. */
static void write_atom(onus_text *text, const char *atom, bool bare, bool for_spot)
{
    const size_t length = strlen(atom);
    const bool label = length > 2 && atom[0] == '"' && strchr(atom + 1, '"') == atom + length - 1;
    if (label || !for_spot) {
        onus_text_format(text, label || bare ? "%s" : "(%s)", atom);
        return;
    }
    onus_text_add(text, "\"");
    for (const char *at = atom; *at != '\0'; at++) {
        onus_text_add(text, *at == '"' || *at == '\\' ? "\\" : *at == '\'' ? "'\\" : "");
        onus_text_append(text, at, 1);
        onus_text_add(text, *at == '\'' ? "'" : "");
    }
    onus_text_add(text, "\"");
}

static void write_operand(onus_text *text, ltl_store *store, const char *before, uint32_t formula,
                          bool for_spot)
{
    const ltl_formula parts = ltl_get(store, formula);
    const bool compound = formula > LTL_TRUE && parts.kind <= LTL_RELEASE;
    onus_text_format(text, compound ? "%s(" : "%s", before);
    if (parts.kind == LTL_ATOM)
        write_atom(text, store->atoms->texts[parts.left], false, for_spot);
    else
        ltl_write(text, store, formula, for_spot);
    onus_text_add(text, compound ? ")" : "");
}

/* Spot has windows only on F, G and X, so those of other operators are spelled out. */
static void write_temporal(onus_text *text, ltl_store *store, ltl_formula parts, bool for_spot)
{
    const bool until = parts.kind == LTL_UNTIL;
    const bool unary = parts.left == until;
    const char *joint = until ? "&" : "|";
    if (parts.least > 0 && !unary) {
        onus_text_format(text, "%s[0:%u]", until ? "G" : "F", parts.least - 1);
        write_operand(text, store, " ", parts.left, for_spot);
        onus_text_format(text, " %s ", joint);
    }
    if (parts.least > 0)
        onus_text_format(text, "X[%u] (", parts.least);
    if (!unary) {
        write_operand(text, store, parts.most == ONUS_NONE ? "" : "(", parts.left, for_spot);
        write_operand(text, store, until ? " U " : " R ", parts.right, for_spot);
        if (parts.most != ONUS_NONE)
            onus_text_format(text, ") %s ", joint);
    }
    if (unary || parts.most != ONUS_NONE) {
        onus_text_add(text, until ? "F" : "G");
        if (parts.most != ONUS_NONE)
            onus_text_format(text, "[0:%u]", parts.most - parts.least);
        write_operand(text, store, " ", parts.right, for_spot);
    }
    onus_text_add(text, parts.least > 0 ? ")" : "");
}

void ltl_write(onus_text *text, ltl_store *store, uint32_t formula, bool for_spot)
{
    const ltl_formula parts = ltl_get(store, formula);
    if (text->bytes.count > LONGEST_TEXT || text->failed) {
        onus_text_add(text, "...");
    } else if (formula <= LTL_TRUE) {
        onus_text_add(text, formula == LTL_TRUE ? "true" : "false");
    } else if (parts.kind == LTL_ATOM || parts.kind == LTL_NEGATED_ATOM) {
        onus_text_add(text, parts.kind == LTL_ATOM ? "" : "!");
        write_atom(text, store->atoms->texts[parts.left], parts.kind == LTL_ATOM, for_spot);
    } else if (parts.kind == LTL_NEXT) {
        write_operand(text, store, "X ", parts.left, for_spot);
    } else if (parts.kind == LTL_OR || parts.kind == LTL_AND) {
        write_operand(text, store, "", parts.left, for_spot);
        write_operand(text, store, parts.kind == LTL_OR ? " | " : " & ", parts.right, for_spot);
    } else {
        write_temporal(text, store, parts, for_spot);
    }
}

/* In a sentence an atom needs no parentheses. */
static void write_subject(onus_text *text, ltl_store *store, uint32_t formula)
{
    if (ltl_get(store, formula).kind == LTL_ATOM)
        ltl_write(text, store, formula, false);
    else
        write_operand(text, store, "", formula, false);
}

/* What a formula asks of the states to come. */
static void write_clause(onus_text *text, ltl_store *store, uint32_t formula)
{
    const ltl_formula parts = ltl_get(store, formula);
    const bool until = parts.kind == LTL_UNTIL;
    if ((!until && parts.kind != LTL_RELEASE) || parts.least > 0 || parts.most == 0) {
        write_subject(text, store,
                      parts.least == 0 && parts.kind <= LTL_RELEASE ? parts.right : formula);
        onus_text_add(text, " is due in the next step");
        return;
    }
    const bool unary = parts.left == until;
    write_subject(text, store, until && !unary ? parts.left : parts.right);
    onus_text_add(text, until && unary ? " is awaited" : " must go on");
    if (!unary) {
        onus_text_add(text, until ? " until " : " up to ");
        write_subject(text, store, until ? parts.right : parts.left);
    }
    if (parts.most != ONUS_NONE)
        onus_text_format(text, until ? " within %llu steps" : " for %llu steps", parts.most + 1ULL);
}

static bool mentions(const ltl_store *store, uint32_t list, uint32_t item)
{
    const ltl_formula parts = ltl_get(store, list);
    if (parts.kind != LTL_SUM && parts.kind != LTL_TERM)
        return list == item;
    return mentions(store, parts.left, item) || mentions(store, parts.right, item);
}

/* Lists the first few items of `sum` that `other` lacks. Returns how many, or one more if there
 * are others. */
static uint32_t list_new(const ltl_store *store, uint32_t sum, uint32_t other, uint32_t *items)
{
    uint32_t count = 0;
    for (; sum > LTL_TRUE; sum = ltl_get(store, sum).right) {
        for (ltl_formula term = ltl_get(store, ltl_get(store, sum).left); term.kind == LTL_TERM;
             term = ltl_get(store, term.right)) {
            bool known = mentions(store, other, term.left);
            for (uint32_t at = 0; at < count; at++)
                known = known || items[at] == term.left;
            if (!known && count == MOST_CLAUSES)
                return count + 1;
            if (!known)
                items[count++] = term.left;
        }
    }
    return count;
}

void ltl_write_pending(onus_text *text, ltl_store *store, uint32_t first, uint32_t current,
                       bool negated)
{
    uint32_t items[MOST_CLAUSES];
    uint32_t count = list_new(store, current, first, items);
    const bool settled = count == 0;
    const bool one_term = ltl_get(store, current).right == LTL_FALSE;
    count = settled ? list_new(store, first, current, items) : count;
    for (uint32_t at = count; at-- > 0;) {
        const uint32_t item = at == MOST_CLAUSES ? LTL_TRUE
                              : negated          ? ltl_negate(store, items[at])
                                                 : items[at];
        if (at == MOST_CLAUSES)
            onus_text_add(text, "more is pending");
        else if (settled)
            write_operand(text, store, "", item, false);
        else
            write_clause(text, store, item);
        onus_text_add(text, settled && at < MOST_CLAUSES ? " is settled" : "");
        onus_text_add(text, at == 0 ? "" : settled || one_term != negated ? " and " : " or ");
    }
}
