/* evaluate.h: the value of a term in one state, in time linear in its size.
 *
 * A term can have no value, as on overflow. That is no failure where an operand of `&` or `|`,
 * in whatever position, decides the result anyway. */
#ifndef ONUS_FRONTENDS_TERMS_EVALUATE_H
#define ONUS_FRONTENDS_TERMS_EVALUATE_H

#include "frontends/terms/term.h"

/** Stands for "no value". No variable may hold it. */
#define TERM_NO_VALUE INT64_MIN

typedef struct term_fault {
    const onus_term *term;
    const char *reason;
} term_fault;

typedef struct term_machine {
    onus_context *context;
    term_range integers;   /* Results outside it overflow. */
    const int64_t *values; /* Of the variables. */
    term_fault fault;      /* Why the last term had no value. */
    size_t work;           /* Since the last poll. */
    bool cancelled;        /* A real sum or logarithm has lost many digits. */
} term_machine;

#define TERM_32_BITS ((term_range){INT32_MIN, INT32_MAX})
#define TERM_64_BITS ((term_range){-INT64_MAX, INT64_MAX})

/** Accounts for work, in operators, and polls the context now and then. */
static inline bool term_spend(term_machine *machine, size_t work)
{
    machine->work += work;
    if (machine->work < 100000)
        return true;
    machine->work = 0;
    return onus_poll(machine->context);
}

static inline bool term_fits(const term_machine *machine, int64_t value)
{
    return value >= machine->integers.low && value <= machine->integers.high;
}

/** For term_evaluate(). */
int64_t term_compute(term_machine *machine, const onus_term *term);

/** The value of an integer or Boolean term, or TERM_NO_VALUE. */
static inline int64_t term_evaluate(term_machine *machine, const onus_term *term)
{
    if (term->operation == TERM_CONSTANT)
        return term->integer;
    if (term->operation == TERM_VARIABLE)
        return machine->values[term->variable];
    int64_t sum = 0;
    if (term->operation == TERM_STEP &&
        !__builtin_add_overflow(machine->values[term->variable], term->integer, &sum) &&
        term_fits(machine, sum))
        return sum;
    return term_compute(machine, term);
}

/** The value of an integer or real term; false if it has none. */
bool term_evaluate_real(term_machine *machine, const onus_term *term, double *value);

/** The value that the first true condition selects, or NULL if one before it has no value. */
const onus_term *term_selected_case(term_machine *machine, const onus_term *term);

/** One step of an operator with two or more operands, on reals and on integers. */
double term_combine_reals(term_operator operation, double left, double right, bool inverse);
int64_t term_combine_integers(term_machine *machine, const onus_term *term, int64_t left,
                              int64_t right);

/** Rounds down, up or to the nearest whole number. */
double term_round(term_operator operation, double value);

/** Records the machine's fault as the failure, unless the context has one. `state` may be NULL. */
void term_report_fault(const term_machine *machine, const char *state);

#endif
