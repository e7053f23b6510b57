/* automata.h: from an LTL formula or a HOA file to the Automaton message of onus.proto.
 *
 * An automaton's letters are the combinations of atoms that occur in the model, so its size does
 * not grow with those that do not. The pool owns all results. Functions fail with ONUS_INVALID, or
 * with ONUS_TOO_LARGE past a stated limit. */
#ifndef ONUS_FRONTENDS_AUTOMATA_AUTOMATA_H
#define ONUS_FRONTENDS_AUTOMATA_AUTOMATA_H

#include "base/bits.h"
#include "proto/onus.pb-c.h"

/** Stated limits. */
enum {
    ONUS_MAX_ATOMS = 64,
    ONUS_MAX_COLOURS = 16, /* Acceptance sets, or parts of a Boolean combination. Even. */
    ONUS_MAX_AUTOMATON_STATES = 10000,
    ONUS_MAX_AUTOMATON_EDGES = 4000000, /* States times letters. */
};

/** What the atoms mean in one model. */
typedef struct onus_atoms {
    uint32_t count;
    char *const *texts; /* Per atom, as in a property: `"waiting"` or `x=1 & y=2`. */
    uint32_t state_count;
    const onus_bits *const *states; /* Per atom: where it holds. */
} onus_atoms;

typedef enum onus_ltl_kind {
    ONUS_LTL_ATOM,
    ONUS_LTL_TRUE,
    ONUS_LTL_FALSE,
    ONUS_LTL_NOT, /* These four have only a left operand. */
    ONUS_LTL_NEXT,
    ONUS_LTL_EVENTUALLY,
    ONUS_LTL_ALWAYS,
    ONUS_LTL_AND,
    ONUS_LTL_OR,
    ONUS_LTL_IMPLIES,
    ONUS_LTL_IFF,
    ONUS_LTL_UNTIL,
    ONUS_LTL_WEAK_UNTIL,
    ONUS_LTL_RELEASE,
} onus_ltl_kind;

/** A formula. Functions recurse as deep as it is nested. */
typedef struct onus_ltl {
    onus_ltl_kind kind;
    uint32_t atom;
    const struct onus_ltl *left, *right;
    /* The steps that `F`, `G`, `U`, `W` or `R` is about; all zero for all. */
    uint32_t least, most;
    bool bounded; /* Whether `most` applies. */
} onus_ltl;

/** Whether the formula is a Boolean combination of safety, co-safety, recurrence and persistence
 *  formulas. If not, the failure has the `ltl2tgba` command that makes its automaton. Reads only
 *  the atoms' count and texts, so it can come before the model is built. */
bool onus_check_ltl(onus_context *context, const onus_ltl *formula, const onus_atoms *atoms);

/** Checks likewise, and translates. The caller sets the message's `text`. */
Onus__Automaton *onus_translate_ltl(onus_pool *pool, const onus_ltl *formula,
                                    const onus_atoms *atoms);

/** A deterministic automaton in the Hanoi Omega-Automata format. */
typedef struct onus_hoa {
    char *name; /* Its `name:`, or else that of its file. */
    uint32_t atom_count;
    char **atoms; /* Its `AP:`, each a label's bare name or an expression. */
    struct onus_hoa_body *body;
} onus_hoa;

/** Errors name the file, the line and the column. */
bool onus_read_hoa(onus_pool *pool, const char *file_name, const char *text, size_t length,
                   onus_hoa *hoa);

/** `atoms` are those of `hoa`, in its order. The message's `text` is its name. */
Onus__Automaton *onus_hoa_automaton(onus_pool *pool, const onus_hoa *hoa, const onus_atoms *atoms);

#endif
