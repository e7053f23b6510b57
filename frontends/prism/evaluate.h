/* evaluate.h: the value of a term in one state, in time linear in its size.
 *
 * A term can have no value, as on overflow. That is no failure where an operand of `&` or `|`,
 * in whatever position, decides the result anyway. */
#ifndef ONUS_FRONTENDS_PRISM_EVALUATE_H
#define ONUS_FRONTENDS_PRISM_EVALUATE_H

#include "frontends/prism/term.h"

/** Stands for "no value". No variable may hold it. */
#define PRISM_NO_VALUE INT64_MIN

typedef struct prism_fault {
    const prism_term *term;
    const char *reason;
} prism_fault;

typedef struct prism_machine {
    onus_context *context;
    prism_interval integers; /* Results outside it overflow. */
    const int64_t *values;   /* Of the variables. */
    prism_fault fault;       /* Why the last term had no value. */
    size_t work;             /* Since the last poll. */
} prism_machine;

#define PRISM_32_BITS ((prism_interval){INT32_MIN, INT32_MAX})
#define PRISM_64_BITS ((prism_interval){-INT64_MAX, INT64_MAX})

/** Accounts for work, in operators, and polls the context now and then. */
static inline bool prism_spend(prism_machine *machine, size_t work)
{
    machine->work += work;
    if (machine->work < 100000)
        return true;
    machine->work = 0;
    return onus_poll(machine->context);
}

static inline bool prism_fits(const prism_machine *machine, int64_t value)
{
    return value >= machine->integers.low && value <= machine->integers.high;
}

/** For prism_evaluate(). */
int64_t prism_compute(prism_machine *machine, const prism_term *term);

/** The value of an integer or Boolean term, or PRISM_NO_VALUE. */
static inline int64_t prism_evaluate(prism_machine *machine, const prism_term *term)
{
    if (term->operation == PRISM_CONSTANT)
        return term->integer;
    if (term->operation == PRISM_VARIABLE)
        return machine->values[term->variable];
    int64_t sum = 0;
    if (term->operation == PRISM_STEP &&
        !__builtin_add_overflow(machine->values[term->variable], term->integer, &sum) &&
        prism_fits(machine, sum))
        return sum;
    return prism_compute(machine, term);
}

/** The value of an integer or real term; false if it has none. */
bool prism_evaluate_real(prism_machine *machine, const prism_term *term, double *value);

/** Records the machine's fault as the failure, unless the context has one. `state` may be NULL. */
void prism_report_fault(const prism_machine *machine, const char *state);

#endif
