/* LTL to a parity automaton, for Boolean combinations of recurrence and persistence formulas, which
 * include safety and co-safety formulas.
 *
 * A recurrence formula has a deterministic Büchi automaton by a breakpoint construction (Miyano and
 * Hayashi 1984; on formulas, Sickert and Esparza, LICS 2020). Its state is what is left of the
 * formula, and an obligation: the part of what was left at the last breakpoint that has to be met
 * in finite time. Meeting it is a breakpoint, and shows the formula's colour. A persistence formula
 * is the negation of such a formula. The automata of all parts run side by side. */
#include "frontends/automata/formulas.h"
#include "frontends/automata/parity.h"

#include <string.h>

typedef struct part {
    uint32_t formula;
    bool negated; /* Its automaton is that of the negation. */
} part;

typedef struct progress {
    uint32_t rest, obligation;
} progress;

typedef struct translation {
    ltl_store store;
    uint32_t formula;
    uint32_t part_count;
    part parts[ONUS_MAX_COLOURS];
    onus_alphabet alphabet;
    onus_table states; /* Each is the progress of all parts. */
} translation;

static uint32_t find_part(const translation *translation, uint32_t formula)
{
    for (uint32_t at = 0; at < translation->part_count; at++)
        if (translation->parts[at].formula == formula)
            return at;
    return ONUS_NONE;
}

/* False if the formula is no Boolean combination of few enough parts. */
static bool split(translation *translation, uint32_t formula)
{
    const ltl_formula whole = ltl_get(&translation->store, formula);
    if (!ltl_spend(&translation->store))
        return false;
    if ((whole.classes & (LTL_RECURRENCE | LTL_PERSISTENCE)) == 0)
        return (whole.kind == LTL_OR || whole.kind == LTL_AND) && split(translation, whole.left) &&
               split(translation, whole.right);
    if (find_part(translation, formula) != ONUS_NONE)
        return true;
    if (translation->part_count == ONUS_MAX_COLOURS)
        return false;
    translation->parts[translation->part_count++] =
        (part){formula, (whole.classes & LTL_RECURRENCE) == 0};
    return true;
}

static bool begin(onus_pool *scratch, const onus_ltl *formula, const onus_atoms *atoms,
                  translation *translation)
{
    if (atoms->count > ONUS_MAX_ATOMS)
        return ONUS_FAIL(scratch->context, ONUS_TOO_LARGE,
                         "the formula has more than %d atoms, which is the limit", ONUS_MAX_ATOMS);
    if (!ltl_open_store(scratch, atoms, &translation->store))
        return false;
    translation->formula = ltl_normalise(&translation->store, formula);
    if (split(translation, translation->formula))
        return true;
    onus_text text = onus_text_open(scratch);
    ltl_write(&text, &translation->store, translation->formula, true);
    const char *spelled = onus_text_finish(&text);
    return spelled != NULL &&
           ONUS_FAIL(scratch->context, ONUS_INVALID,
                     "this formula is not a Boolean combination of up to %d safety, co-safety, "
                     "recurrence and persistence formulas. Make its automaton with Spot, and pass "
                     "it as --automaton property.hoa:\n"
                     "  ltl2tgba --parity --deterministic -f '%s' > property.hoa",
                     ONUS_MAX_COLOURS, spelled);
}

bool onus_check_ltl(onus_context *context, const onus_ltl *formula, const onus_atoms *atoms)
{
    ONUS_SCRATCH(scratch, context);
    translation translation = {0};
    return begin(&scratch, formula, atoms, &translation);
}

/* Whether the formula holds if just those colours are met infinitely often. */
static bool holds(translation *translation, uint32_t formula, uint32_t colours)
{
    const uint32_t part = find_part(translation, formula);
    const ltl_formula whole = ltl_get(&translation->store, formula);
    if (part != ONUS_NONE)
        return (colours >> part & 1) != translation->parts[part].negated;
    if (!ltl_spend(&translation->store))
        return false;
    const bool left = holds(translation, whole.left, colours);
    return left == (whole.kind == LTL_OR) ? left : holds(translation, whole.right, colours);
}

static void load(const translation *translation, uint32_t state, progress *parts)
{
    memcpy(parts, onus_table_key(&translation->states, state),
           translation->part_count * sizeof *parts);
}

static uint32_t save(translation *translation, const progress *parts)
{
    return onus_table_add(translation->store.pool, &translation->states, parts,
                          translation->part_count * sizeof *parts);
}

static bool read_letter(void *data, uint32_t state, uint32_t letter, onus_coloured_step *step)
{
    translation *translation = data;
    ltl_store *store = &translation->store;
    const uint64_t valuation = translation->alphabet.valuations.items[letter];
    progress parts[ONUS_MAX_COLOURS];
    load(translation, state, parts);
    step->colours = 0;
    for (uint32_t at = 0; at < translation->part_count; at++) {
        progress *part = &parts[at];
        part->rest = ltl_after(store, part->rest, valuation);
        part->obligation =
            part->obligation == LTL_TRUE || ltl_get(store, part->rest).classes & LTL_SAFETY
                ? ltl_obligation(store, part->rest)
                : ltl_after(store, part->obligation, valuation);
        step->colours |= (uint32_t)(part->obligation == LTL_TRUE) << at;
    }
    step->state = save(translation, parts);
    return store->pool->context->status == ONUS_OK;
}

static void describe_state(void *data, uint32_t state, onus_text *text)
{
    translation *translation = data;
    progress first[ONUS_MAX_COLOURS];
    progress parts[ONUS_MAX_COLOURS];
    load(translation, 0, first);
    load(translation, state, parts);
    bool pending = false;
    for (uint32_t at = 0; at < translation->part_count; at++) {
        const size_t before = text->bytes.count;
        onus_text_add(text, pending ? " and " : "while ");
        const size_t joined = text->bytes.count;
        ltl_write_pending(text, &translation->store, first[at].rest, parts[at].rest,
                          translation->parts[at].negated);
        pending = pending || text->bytes.count > joined;
        text->bytes.count = text->bytes.count > joined ? text->bytes.count : before;
    }
    onus_text_add(text, pending ? "" : "while nothing new is pending");
}

Onus__Automaton *onus_translate_ltl(onus_pool *pool, const onus_ltl *formula,
                                    const onus_atoms *atoms)
{
    ONUS_SCRATCH(scratch, pool->context);
    translation translation = {0};
    if (!begin(&scratch, formula, atoms, &translation) ||
        !onus_find_alphabet(pool, atoms, &translation.alphabet))
        return NULL;
    ltl_store *store = &translation.store;
    onus_bits *accepting = onus_bits_new(&scratch, 1U << translation.part_count);
    for (uint32_t colours = 0; accepting != NULL && colours >> translation.part_count == 0;
         colours++)
        if (holds(&translation, translation.formula, colours))
            onus_bits_add(accepting, colours);
    progress first[ONUS_MAX_COLOURS];
    for (uint32_t at = 0; at < translation.part_count; at++) {
        const part part = translation.parts[at];
        const uint32_t recurrence = part.negated ? ltl_negate(store, part.formula) : part.formula;
        first[at] = (progress){ltl_as_sum(store, recurrence), LTL_TRUE};
    }
    const onus_coloured_automaton automaton = {
        &translation,  save(&translation, first), translation.part_count, accepting, read_letter,
        describe_state};
    Onus__Automaton *message =
        onus_poll(pool->context) ? onus_make_parity(pool, &automaton, &translation.alphabet) : NULL;
    return onus_poll(pool->context) ? message : NULL;
}
