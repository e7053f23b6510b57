#include "frontends/automata/formulas.h"

#include <stddef.h>

enum { MOST_EFFORT = 100000000, MOST_FORMULAS = 2000000, LONGEST_LIST = 1000 };
enum { ALL_CLASSES = LTL_SAFETY | LTL_CO_SAFETY | LTL_RECURRENCE | LTL_PERSISTENCE };

static bool refuse_size(const ltl_store *store)
{
    return ONUS_FAIL(store->pool->context, ONUS_TOO_LARGE,
                     "the formula is too large for the built-in translation; give its automaton "
                     "with --automaton");
}

bool ltl_spend(ltl_store *store)
{
    if (++store->effort > MOST_EFFORT || store->all.count > MOST_FORMULAS)
        return refuse_size(store);
    return store->pool->context->status == ONUS_OK &&
           onus_tick(store->pool->context, store->effort);
}

static uint32_t classify(const ltl_store *store, ltl_formula formula)
{
    if (formula.kind <= LTL_TRUE || formula.kind == LTL_ATOM || formula.kind == LTL_NEGATED_ATOM)
        return ALL_CLASSES;
    const uint32_t left = ltl_get(store, formula.left).classes;
    const uint32_t right = ltl_get(store, formula.right).classes;
    const uint32_t both = left & right;
    if (formula.most != ONUS_NONE)
        return both;
    /* `a U b` is `(a W b) & F b`, and a release is its dual. */
    if (formula.kind == LTL_UNTIL)
        return (both & (LTL_CO_SAFETY | LTL_PERSISTENCE)) |
               (right & LTL_CO_SAFETY ? left & LTL_RECURRENCE : 0);
    return (both & (LTL_SAFETY | LTL_RECURRENCE)) |
           (right & LTL_SAFETY ? left & LTL_PERSISTENCE : 0);
}

static uint32_t number(ltl_store *store, ltl_formula formula)
{
    if (!ltl_spend(store) || !ONUS_RESERVE(store->pool, &store->all, 1))
        return LTL_FALSE;
    const uint32_t known =
        onus_table_add(store->pool, &store->numbers, &formula, offsetof(ltl_formula, classes));
    if (known == store->all.count) {
        formula.classes = classify(store, formula);
        store->all.items[store->all.count++] = formula;
    }
    return known == ONUS_NONE ? LTL_FALSE : known;
}

static uint32_t make(ltl_store *store, uint32_t kind, uint32_t left, uint32_t right)
{
    return number(store, (ltl_formula){.kind = kind, .left = left, .right = right});
}

bool ltl_open_store(onus_pool *pool, const onus_atoms *atoms, ltl_store *store)
{
    *store = (ltl_store){.pool = pool, .atoms = atoms};
    (void)make(store, LTL_FALSE, 0, 0);
    return make(store, LTL_TRUE, 0, 0) == LTL_TRUE;
}

/* LTL_OR or LTL_AND, whose last bit is the constant that changes nothing. */
static uint32_t combine(ltl_store *store, uint32_t kind, uint32_t left, uint32_t right)
{
    if (left == right || right == kind % 2 || left == !(kind % 2))
        return left;
    return left == kind % 2 || right == !(kind % 2) ? right : make(store, kind, left, right);
}

static uint32_t delay(ltl_store *store, uint32_t formula)
{
    const ltl_formula now = ltl_get(store, formula);
    if (formula <= LTL_TRUE || !ltl_spend(store))
        return formula;
    if (now.kind != LTL_OR && now.kind != LTL_AND)
        return make(store, LTL_NEXT, formula, 0);
    const uint32_t left = delay(store, now.left);
    return combine(store, now.kind, left, delay(store, now.right));
}

uint32_t ltl_negate(ltl_store *store, uint32_t formula)
{
    ltl_formula dual = ltl_get(store, formula);
    if (!ltl_spend(store))
        return LTL_FALSE;
    if (dual.kind == LTL_NEXT)
        return make(store, LTL_NEXT, ltl_negate(store, dual.left), 0);
    if (dual.kind > LTL_TRUE && dual.kind <= LTL_RELEASE) {
        dual.left = ltl_negate(store, dual.left);
        dual.right = ltl_negate(store, dual.right);
    }
    dual.kind ^= 1;
    return number(store, dual);
}

static uint32_t temporal(ltl_store *store, const onus_ltl *window, uint32_t kind, uint32_t left,
                         uint32_t right)
{
    const uint32_t most = window->bounded ? window->most : ONUS_NONE;
    if (most < window->least)
        return kind == LTL_RELEASE;
    return number(store, (ltl_formula){kind, left, right, window->least, most, 0});
}

uint32_t ltl_normalise(ltl_store *store, const onus_ltl *formula)
{
    if (formula->kind == ONUS_LTL_ATOM)
        return make(store, LTL_ATOM, formula->atom, 0);
    if (formula->kind == ONUS_LTL_TRUE || formula->kind == ONUS_LTL_FALSE)
        return formula->kind == ONUS_LTL_TRUE;
    const uint32_t left = ltl_normalise(store, formula->left);
    const uint32_t right = formula->kind < ONUS_LTL_AND ? 0 : ltl_normalise(store, formula->right);
    switch (formula->kind) {
    case ONUS_LTL_NOT:
        return ltl_negate(store, left);
    case ONUS_LTL_NEXT:
        return delay(store, left);
    case ONUS_LTL_EVENTUALLY:
        return temporal(store, formula, LTL_UNTIL, LTL_TRUE, left);
    case ONUS_LTL_ALWAYS:
        return temporal(store, formula, LTL_RELEASE, LTL_FALSE, left);
    case ONUS_LTL_IMPLIES:
        return combine(store, LTL_OR, ltl_negate(store, left), right);
    case ONUS_LTL_IFF: {
        const uint32_t both = combine(store, LTL_AND, left, right);
        return combine(store, LTL_OR, both, ltl_negate(store, combine(store, LTL_OR, left, right)));
    }
    case ONUS_LTL_WEAK_UNTIL: {
        /* PRISM's `!((a & !b) U (!a & !b))`, in which `a &` matters only before a window opens. */
        const uint32_t ends = combine(
            store, LTL_OR, formula->least == 0 ? LTL_FALSE : ltl_negate(store, left), right);
        return temporal(store, formula, LTL_RELEASE, ends, combine(store, LTL_OR, left, right));
    }
    case ONUS_LTL_UNTIL:
    case ONUS_LTL_RELEASE:
        return temporal(store, formula, formula->kind == ONUS_LTL_UNTIL ? LTL_UNTIL : LTL_RELEASE,
                        left, right);
    default:
        return combine(store, formula->kind == ONUS_LTL_AND ? LTL_AND : LTL_OR, left, right);
    }
}

/* Of two terms, or of two of their items. It knows only that an earlier deadline is stronger, which
 * keeps `G (a => F<=k b)` to k states instead of 2^k. */
static bool implies(ltl_store *store, uint32_t strong, uint32_t weak)
{
    const ltl_formula left = ltl_get(store, strong);
    const ltl_formula right = ltl_get(store, weak);
    if (strong == weak || weak == LTL_TRUE || !ltl_spend(store))
        return true;
    if (right.kind == LTL_TERM)
        return implies(store, strong, right.left) && implies(store, strong, right.right);
    if (left.kind == LTL_TERM)
        return implies(store, left.left, weak) || implies(store, left.right, weak);
    const bool alike = left.kind == right.kind && left.left == right.left &&
                       left.right == right.right && left.least == right.least &&
                       left.most != ONUS_NONE && right.most != ONUS_NONE;
    return alike && (left.kind == LTL_UNTIL) == (left.most < right.most);
}

/* Whether a list of that kind that has `item` does not need `other`. */
static bool covers(ltl_store *store, uint32_t kind, uint32_t item, uint32_t other)
{
    return kind == LTL_TERM ? implies(store, item, other) : implies(store, other, item);
}

/* Drops what `item` covers, and puts it in its place unless `placed`. */
static uint32_t place(ltl_store *store, uint32_t kind, uint32_t list, uint32_t item, bool placed)
{
    const ltl_formula head = ltl_get(store, list);
    if (!placed && (head.kind != kind || item > head.left))
        return make(store, kind, item, place(store, kind, list, item, true));
    if (head.kind != kind)
        return list;
    const uint32_t rest = place(store, kind, head.right, item, placed);
    return covers(store, kind, item, head.left) ? rest : make(store, kind, head.left, rest);
}

/* The empty term is LTL_TRUE, and the empty sum LTL_FALSE. */
static uint32_t insert(ltl_store *store, uint32_t kind, uint32_t list, uint32_t item)
{
    uint32_t length = 0;
    for (ltl_formula at = ltl_get(store, list); at.kind == kind; at = ltl_get(store, at.right)) {
        if (covers(store, kind, at.left, item))
            return list;
        if (++length == LONGEST_LIST)
            return refuse_size(store);
    }
    return place(store, kind, list, item, false);
}

static uint32_t merge(ltl_store *store, uint32_t kind, uint32_t list, uint32_t other)
{
    for (ltl_formula at = ltl_get(store, other); at.kind == kind; at = ltl_get(store, at.right))
        list = insert(store, kind, list, at.left);
    return list;
}

/* LTL_OR or LTL_AND of two sums. */
static uint32_t combine_sums(ltl_store *store, uint32_t kind, uint32_t left, uint32_t right)
{
    if (left <= LTL_TRUE || right <= LTL_TRUE)
        return combine(store, kind, left, right);
    if (kind == LTL_OR)
        return merge(store, LTL_SUM, left, right);
    uint32_t sum = LTL_FALSE;
    for (uint32_t one = left; one != LTL_FALSE; one = ltl_get(store, one).right)
        for (uint32_t other = right; other != LTL_FALSE && ltl_spend(store);
             other = ltl_get(store, other).right)
            sum = insert(
                store, LTL_SUM, sum,
                merge(store, LTL_TERM, ltl_get(store, one).left, ltl_get(store, other).left));
    return sum;
}

/* Gives a sum of terms for a formula whose operator is not Boolean. */
typedef uint32_t replacement(ltl_store *store, uint32_t formula, uint64_t valuation);

static uint32_t replace(ltl_store *store, uint32_t formula, replacement *rule, uint64_t valuation)
{
    const ltl_formula parts = ltl_get(store, formula);
    if (!ltl_spend(store))
        return LTL_FALSE;
    if (formula <= LTL_TRUE)
        return formula;
    if (parts.kind > LTL_TERM)
        return rule(store, formula, valuation);
    const uint32_t left = replace(store, parts.left, rule, valuation);
    if (left == !(parts.kind % 2))
        return left;
    return combine_sums(store, LTL_OR + parts.kind % 2,
                        replace(store, parts.right, rule, valuation), left);
}

static uint32_t keep(ltl_store *store, uint32_t formula, uint64_t valuation)
{
    (void)valuation;
    return make(store, LTL_SUM, make(store, LTL_TERM, formula, LTL_TRUE), LTL_FALSE);
}

uint32_t ltl_as_sum(ltl_store *store, uint32_t formula)
{
    return replace(store, formula, keep, 0);
}

/* `a U b` is `b | (a & X (a U b))`, and a release is its dual. */
static uint32_t step_over(ltl_store *store, uint32_t formula, uint64_t valuation)
{
    ltl_formula rest = ltl_get(store, formula);
    if (rest.kind == LTL_ATOM || rest.kind == LTL_NEGATED_ATOM)
        return (valuation >> rest.left & 1) == (rest.kind == LTL_ATOM);
    if (rest.kind == LTL_NEXT)
        return ltl_as_sum(store, rest.left);
    const uint32_t outer = rest.kind == LTL_UNTIL ? LTL_OR : LTL_AND;
    const uint32_t now = rest.least > 0 ? outer % 2 : ltl_after(store, rest.right, valuation);
    if (rest.most == 0)
        return now;
    rest.least -= rest.least > 0;
    rest.most -= rest.most != ONUS_NONE;
    const uint32_t meanwhile = ltl_after(store, rest.left, valuation);
    return combine_sums(
        store, outer, now,
        combine_sums(store, outer ^ 1, meanwhile, keep(store, number(store, rest), 0)));
}

uint32_t ltl_after(ltl_store *store, uint32_t formula, uint64_t valuation)
{
    return replace(store, formula, step_over, valuation);
}

static uint32_t keep_finite(ltl_store *store, uint32_t formula, uint64_t valuation)
{
    ltl_formula parts = ltl_get(store, formula);
    if (parts.classes & LTL_CO_SAFETY)
        return keep(store, formula, valuation);
    if (parts.kind != LTL_UNTIL || parts.most != ONUS_NONE)
        return LTL_TRUE;
    parts.left = LTL_TRUE;
    return keep(store, number(store, parts), valuation);
}

uint32_t ltl_obligation(ltl_store *store, uint32_t formula)
{
    if (ltl_get(store, formula).classes & LTL_SAFETY)
        return formula != LTL_FALSE;
    return replace(store, formula, keep_finite, 0);
}
