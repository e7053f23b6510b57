/* scope.h: what names mean, and the translation of expressions into terms.
 *
 * Constants and formulas are translated when they are first used, so they may refer forwards.
 * Translation takes time linear in the expression and the formulas that it uses. */
#ifndef ONUS_FRONTENDS_PRISM_SCOPE_H
#define ONUS_FRONTENDS_PRISM_SCOPE_H

#include "frontends/network/network.h"
#include "frontends/prism/syntax.h"
#include "frontends/terms/evaluate.h"

typedef enum prism_symbol_kind {
    PRISM_SYMBOL_CONSTANT,
    PRISM_SYMBOL_FORMULA,
    PRISM_SYMBOL_VARIABLE,
} prism_symbol_kind;

typedef struct prism_symbol {
    prism_symbol_kind kind;
    source_place place;
    const onus_term *term; /* NULL until it is translated. */

    term_type type; /* Of a constant. */
    const prism_expression *value;
    bool translating;
    bool quantity; /* It is given by the user, computed, computed with or compared by size. */
    bool declares; /* It is all of a bound or an initial value. */
    const onus_term *renamed_term; /* A formula as `renamed_in` sees it. */
    const prism_module_syntax *renamed_in;
} prism_symbol;

typedef struct prism_symbols {
    onus_table names;
    ONUS_LIST(prism_symbol) list; /* In the order of `names`. */
} prism_symbols;

/** The renamings that lead from a written module to a copy, the last one first. */
typedef struct prism_renaming {
    const prism_module_syntax *const *steps;
    size_t count;
} prism_renaming;

/** A comparison by = or != of a variable with a constant, which is a symbol's number. */
typedef struct prism_test {
    uint32_t variable, constant;
} prism_test;

typedef struct prism_scope {
    onus_pool *pool; /* Owns the symbols and terms. */
    term_machine machine;
    prism_symbols symbols;
    prism_renaming renaming;
    /** If set, gives the terms of labels, and of names that are no symbols; NULL on failure. */
    const onus_term *(*look_up)(void *user, const prism_expression *name);
    void *user;
    ONUS_LIST(prism_test) tests;
    uint32_t depth;
    size_t size; /* Of all that has been translated. */
} prism_scope;

/** Finds a name's number in a table. `what` is for the message: "module". */
bool prism_find_listed(onus_context *context, const onus_table *names, const char *what,
                       prism_name name, uint32_t *number);

/** The symbol, or NULL. Declaring another may move it. */
prism_symbol *prism_find_symbol(const prism_symbols *symbols, const char *name);

/** Adds a symbol; a name that is taken is a failure. */
bool prism_declare(prism_scope *scope, const char *name, prism_symbol symbol);

/** What a name becomes under the renaming, and where that was written. */
prism_name prism_rename(prism_renaming renaming, prism_name name);

/** Accounts for one more part of the program: polls, and fails past NETWORK_MAX_SIZE. */
bool prism_count_part(prism_scope *scope, source_place place);

/** The term for a name as it stands, without renaming; or NULL. */
const onus_term *prism_translate_name(prism_scope *scope, prism_name name);

/** The term for an expression, or NULL. An integer passes for a real. `role` starts the message
 *  about another type: "a guard". */
const onus_term *prism_translate(prism_scope *scope, const prism_expression *expression,
                                 term_type type, const char *role);

/** Likewise, and the term is a TERM_CONSTANT of just that type. */
const onus_term *prism_translate_constant(prism_scope *scope, const prism_expression *expression,
                                          term_type type, const char *role);

/** Notes what a term, before it is simplified, does with the constants among its operands. */
bool prism_note_uses(prism_scope *scope, const onus_term *term);

/** Lets properties use the symbols that have been translated, and gives variables their named
 *  values. The network must have its edges. Linear in the program. */
bool prism_export_names(const prism_scope *scope, onus_network *network);

#endif
