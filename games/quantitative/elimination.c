#include "games/quantitative/elimination.h"

enum { LINK_WORK = 4, LINKS_PER_FIRST_LINK = 8, SPARE_LINKS = 1 << 21 };

bool onus_equations_init(onus_pool *pool, onus_equations *equations, onus_effort *effort,
                         uint32_t bits, uint32_t row_capacity)
{
    *equations = (onus_equations){
        .pool = pool,
        .effort = effort,
        .bits = bits,
        .rows = ONUS_NEW(pool, onus_equation, row_capacity),
        .constants = onus_resize_numbers(pool, bits, NULL, 0, 2 * (size_t)row_capacity + 1),
        .row_capacity = row_capacity,
    };
    return equations->rows != NULL && equations->constants != NULL;
}

void onus_equations_start(onus_equations *equations, uint32_t *rows, uint32_t count)
{
    const uint32_t bits = equations->bits;
    equations->order = rows;
    equations->row_count = count;
    equations->links.count = 0;
    equations->spare = ONUS_NONE;
    equations->obstacle = ONUS_NO_OBSTACLE;
    for (uint32_t at = 0; at < count; at++) {
        equations->rows[rows[at]] =
            (onus_equation){.links = ONUS_NONE, .incoming = ONUS_NONE, .last_link = ONUS_NONE};
        onus_number_set(bits, onus_gain_of(bits, equations, rows[at]), 0);
        onus_number_set(bits, onus_exit_of(bits, equations, rows[at]), 0);
    }
}

static bool grow_links(onus_equations *equations)
{
    const size_t kept = equations->links.count;
    if (!ONUS_RESERVE(equations->pool, &equations->links, 1))
        return false;
    equations->weights = onus_resize_numbers(equations->pool, equations->bits, equations->weights,
                                             kept, equations->links.capacity);
    return equations->weights != NULL;
}

/* Each target of `source` has that link as its `last_link`. */
ONUS_GENERIC bool add_weight(uint32_t bits, onus_equations *equations, uint32_t source,
                             uint32_t target, onus_number *weight)
{
    if (source == target)
        return true;
    onus_equation *from = &equations->rows[source];
    onus_equation *to = &equations->rows[target];
    uint32_t link = to->last_link;
    if (link != ONUS_NONE && equations->links.items[link].source == source) {
        onus_number *sum = onus_number_at(bits, equations->weights, link);
        onus_number_add(bits, sum, sum, weight);
        return true;
    }
    if ((link = equations->spare) != ONUS_NONE)
        equations->spare = equations->links.items[link].next;
    else if (equations->links.count < equations->links.capacity || grow_links(equations))
        link = (uint32_t)equations->links.count++;
    else
        return false;
    equations->links.items[link] = (onus_link){source, target, from->links, to->incoming};
    onus_number_copy(bits, onus_number_at(bits, equations->weights, link), weight);
    from->links = to->incoming = to->last_link = link;
    from->link_count++;
    to->incoming_count++;
    return true;
}

bool onus_add_weight(onus_equations *equations, uint32_t row, uint32_t target, onus_number *weight)
{
    return ONUS_FOR_BITS(add_weight, equations->bits, equations, row, target, weight);
}

/* Replaces a link by links to its target's successors. */
ONUS_GENERIC bool bypass(uint32_t bits, onus_equations *equations, uint32_t detour)
{
    onus_link *links = equations->links.items;
    const uint32_t source = links[detour].source;
    const uint32_t via = links[detour].target;
    onus_equation *from = &equations->rows[source];
    for (uint32_t *place = &from->links; *place != ONUS_NONE;) {
        if (*place == detour) {
            *place = links[detour].next;
            continue;
        }
        equations->rows[links[*place].target].last_link = *place;
        place = &links[*place].next;
    }
    from->link_count--;
    onus_number *product = onus_gain_of(bits, equations, equations->row_capacity);
    for (size_t at = 0; at < 2; at++) {
        onus_number *sum = onus_number_at(bits, equations->constants, 2 * (size_t)source + at);
        onus_number_multiply(bits, product, onus_number_at(bits, equations->weights, detour),
                             onus_number_at(bits, equations->constants, 2 * (size_t)via + at));
        onus_number_add(bits, sum, sum, product);
    }
    for (uint32_t link = equations->rows[via].links; link != ONUS_NONE;
         link = equations->links.items[link].next) {
        onus_number_multiply(bits, product, onus_number_at(bits, equations->weights, detour),
                             onus_number_at(bits, equations->weights, link));
        if (!add_weight(bits, equations, source, equations->links.items[link].target, product))
            return false;
    }
    equations->links.items[detour].next = equations->spare;
    equations->spare = detour;
    const uint64_t operations = 2 * (equations->rows[via].link_count + UINT64_C(2));
    return onus_spend(equations->effort,
                      LINK_WORK + from->link_count + operations * onus_operation_work(bits));
}

/* Leaves the row as x[row] = gain + sum of weight * x[target], and takes it out of the others. */
ONUS_GENERIC bool eliminate(uint32_t bits, onus_equations *equations, uint32_t number)
{
    onus_equation *row = &equations->rows[number];
    const onus_link *links = equations->links.items;
    onus_number *total = onus_gain_of(bits, equations, equations->row_capacity);
    onus_number *gain = onus_gain_of(bits, equations, number);
    onus_number *exit = onus_exit_of(bits, equations, number);
    onus_number_copy(bits, total, exit);
    for (uint32_t link = row->links; link != ONUS_NONE; link = links[link].next)
        onus_number_add(bits, total, total, onus_number_at(bits, equations->weights, link));
    if (!onus_number_positive(bits, total)) {
        equations->obstacle = ONUS_SINGULAR;
        return false;
    }
    onus_number_divide(bits, gain, gain, total);
    onus_number_divide(bits, exit, exit, total);
    for (uint32_t link = row->links; link != ONUS_NONE; link = links[link].next) {
        onus_number *weight = onus_number_at(bits, equations->weights, link);
        onus_number_divide(bits, weight, weight, total);
        equations->rows[links[link].target].incoming_count--;
    }
    row->eliminated = true;
    while (row->incoming != ONUS_NONE) {
        const uint32_t link = row->incoming;
        row->incoming = equations->links.items[link].next_incoming;
        if (!equations->rows[equations->links.items[link].source].eliminated &&
            !bypass(bits, equations, link))
            return false;
    }
    return onus_spend(equations->effort,
                      LINK_WORK + 3 * (row->link_count + UINT64_C(1)) * onus_operation_work(bits));
}

/* Markowitz's measure of the links that eliminating a row may add. */
static uint64_t fill_in(const onus_equation *row)
{
    return row->incoming_count == 0 || row->link_count == 0
               ? 0
               : (uint64_t)(row->incoming_count - 1) * (row->link_count - 1);
}

ONUS_GENERIC bool solve(uint32_t bits, onus_equations *equations, onus_number *values)
{
    uint32_t *order = equations->order;
    const uint32_t count = equations->row_count;
    const size_t most_links = LINKS_PER_FIRST_LINK * equations->links.count + SPARE_LINKS;
    /* Passes with a rising allowance come close to the order by least fill-in, without a heap. */
    uint64_t allowed = 0;
    for (uint32_t done = 0; done < count;) {
        const uint32_t left = count - done;
        for (uint32_t at = done; at < count; at++) {
            const uint32_t row = order[at];
            if (fill_in(&equations->rows[row]) > allowed)
                continue;
            if (equations->links.count > most_links || equations->links.count > ONUS_NONE / 2)
                equations->obstacle = ONUS_TOO_DENSE;
            if (equations->obstacle != ONUS_NO_OBSTACLE || !eliminate(bits, equations, row))
                return false;
            order[at] = order[done];
            order[done++] = row;
        }
        if (count - done >= left - left / 8)
            allowed += allowed / 2 + 1;
        if (!onus_spend(equations->effort, left))
            return false;
    }
    onus_number *product = onus_gain_of(bits, equations, equations->row_capacity);
    const onus_link *links = equations->links.items;
    for (uint32_t at = count; at-- > 0;) {
        onus_number *value = onus_number_at(bits, values, order[at]);
        const onus_equation *row = &equations->rows[order[at]];
        onus_number_copy(bits, value, onus_gain_of(bits, equations, order[at]));
        for (uint32_t link = row->links; link != ONUS_NONE; link = links[link].next) {
            onus_number_multiply(bits, product, onus_number_at(bits, equations->weights, link),
                                 onus_number_at(bits, values, links[link].target));
            onus_number_add(bits, value, value, product);
        }
        if (!onus_spend(equations->effort, 2 * onus_operation_work(bits) * row->link_count))
            return false;
    }
    return true;
}

bool onus_solve_equations(onus_equations *equations, onus_number *values)
{
    return ONUS_FOR_BITS(solve, equations->bits, equations, values);
}
