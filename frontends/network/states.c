#include "frontends/network/states.h"

#include "base/parallel.h"

#include <inttypes.h>

enum { FIRST_SLOT_BITS = 8, MOST_DENSE_BITS = 26, STATES_PER_BLOCK = 1024 };

bool network_states_open(onus_pool *pool, const onus_network *network, uint32_t limit,
                         network_states *states)
{
    *states = (network_states){
        .pool = pool,
        .network = network,
        .fields = ONUS_NEW(pool, network_field, network->variables.count),
        .width = 1,
        .limit = limit,
        .slots = ONUS_NEW(pool, uint64_t, 1 << FIRST_SLOT_BITS),
        .slot_bits = FIRST_SLOT_BITS,
    };
    if (states->fields == NULL || states->slots == NULL)
        return false;
    uint32_t used = 0;
    for (size_t at = 0; at < network->variables.count; at++) {
        const term_range range = network->variables.items[at].range;
        const uint32_t bits =
            64 - (uint32_t)__builtin_clzll((uint64_t)(range.high - range.low) | 1);
        if (used + bits > 64) {
            states->width++;
            used = 0;
        }
        states->fields[at] =
            (network_field){range, (UINT64_C(1) << bits) - 1, states->width - 1, used};
        used += bits;
    }
    states->state_bits = 64 * (states->width - 1) + used;
    return true;
}

void network_states_clear(network_states *states)
{
    if (states->dense != NULL)
        memset(states->dense, 0, sizeof *states->dense << states->state_bits);
    else
        memset(states->slots, 0, sizeof *states->slots << states->slot_bits);
    states->words.count = states->count = 0;
}

static bool become_dense(network_states *states)
{
    onus_release(states->pool, states->slots);
    states->slots = NULL;
    states->dense = ONUS_NEW(states->pool, uint32_t, (size_t)1 << states->state_bits);
    if (states->dense == NULL)
        return false;
    for (uint32_t at = 0; at < states->count; at++) {
        if (!onus_tick(states->pool->context, at))
            return false;
        states->dense[states->words.items[at]] = at + 1;
    }
    return true;
}

/* Doubles the slots, unless a dense table takes at most twice the memory that they then would. */
__attribute__((noinline)) static bool grow(network_states *states)
{
    if (states->state_bits <= MOST_DENSE_BITS && states->state_bits <= states->slot_bits + 3)
        return become_dense(states);
    const size_t old_count = (size_t)1 << states->slot_bits;
    uint64_t *slots = ONUS_NEW(states->pool, uint64_t, 2 * old_count);
    if (slots == NULL)
        return false;
    for (size_t at = 0; at < old_count; at++) {
        if (!onus_tick(states->pool->context, at))
            return false;
        const uint64_t entry = states->slots[at];
        if (entry == 0)
            continue;
        size_t slot = network_first_slot((uint32_t)(entry >> 32), states->slot_bits + 1);
        while (slots[slot] != 0)
            slot = network_next_slot(slot, 2 * old_count - 1);
        slots[slot] = entry;
    }
    onus_release(states->pool, states->slots);
    states->slots = slots;
    states->slot_bits++;
    return true;
}

/* The variable whose values have spread most: the likely culprit if a model never ends. */
static const char *describe_widest(const network_states *states)
{
    const char *widest = "";
    uint64_t most = 0;
    for (size_t at = 0; states->count > 0 && at < states->network->variables.count; at++) {
        const network_field *field = &states->fields[at];
        const int64_t last = network_field_value(field, network_state(states, states->count - 1));
        const uint64_t moved =
            (uint64_t)imaxabs(last - network_field_value(field, network_state(states, 0)));
        if (field->mask == UINT32_MAX && moved > most && widest != NULL) {
            most = moved;
            widest = onus_format(states->pool, " ('%s' has reached %" PRId64 ")",
                                 states->network->variables.items[at].name, last);
        }
    }
    return widest == NULL ? "" : widest;
}

void network_report_state_limit(const network_states *states)
{
    onus_record_failure(
        states->pool->context, ONUS_TOO_LARGE, "",
        "%s: the model has more than %" PRIu32 " state%s%s; %s", states->network->source->name,
        states->limit, onus_plural(states->limit), describe_widest(states),
        states->limit < ONUS_MAX_STATES ? "if it is finite, raise the limit with --max-states"
                                        : "that is the most that Onus takes");
}

uint32_t network_states_add(network_states *states, const uint64_t *state, uint32_t hash,
                            size_t slot)
{
    if (states->count == states->limit) {
        network_report_state_limit(states);
        return ONUS_NONE;
    }
    if (!ONUS_RESERVE(states->pool, &states->words, states->width))
        return ONUS_NONE;
    network_copy(&states->words.items[states->words.count], state, states->width);
    states->words.count += states->width;
    if (states->dense != NULL) {
        states->dense[*state] = ++states->count;
        return states->count - 1;
    }
    states->slots[slot] = (uint64_t)hash << 32 | ++states->count;
    const bool crowded = states->count > ((size_t)5 << states->slot_bits) / 8;
    return crowded && !grow(states) ? ONUS_NONE : states->count - 1;
}

/* The values that occur, if that could make the column narrower than the declared range does. */
static bool find_extent(const network_states *states, const network_field *field,
                        term_range *extent)
{
    *extent = field->range;
    if (field->mask <= UINT8_MAX)
        return true;
    *extent = (term_range){INT64_MAX, INT64_MIN};
    for (uint32_t state = 0; state < states->count; state++) {
        const int64_t value = network_field_value(field, network_state(states, state));
        extent->low = value < extent->low ? value : extent->low;
        extent->high = value > extent->high ? value : extent->high;
        if (!onus_tick(states->pool->context, state))
            return false;
    }
    return true;
}

static void fill_column(const network_states *states, network_field field, onus_variable column,
                        uint32_t first, uint32_t end)
{
    const uint64_t *state = network_state(states, first);
    const size_t width = states->width;
    for (uint32_t at = first; at < end; at++, state += width) {
        const int64_t value = network_field_value(&field, state);
        if (column.width == 1) /* By far the most common, and much faster on its own. */
            column.values[at] = (uint8_t)(value - column.offset);
        else
            onus_set_value(&column, at, value);
    }
}

typedef struct unpacking {
    const network_states *states;
    const onus_model *model;
} unpacking;

/* Block by block, so that the packed states stay in the cache for all columns. */
static bool unpack_block(void *data, uint32_t worker, uint64_t block)
{
    (void)worker;
    const unpacking *job = data;
    const uint32_t first = (uint32_t)block * STATES_PER_BLOCK;
    const uint32_t left = job->states->count - first;
    const uint32_t end = first + (left < STATES_PER_BLOCK ? left : STATES_PER_BLOCK);
    for (uint32_t at = 0; at < job->model->variable_count; at++)
        fill_column(job->states, job->states->fields[at], job->model->variables[at], first, end);
    return true;
}

bool network_states_to_columns(onus_pool *pool, network_states *states, onus_model *model)
{
    onus_release(states->pool, states->slots);
    onus_release(states->pool, states->dense);
    states->slots = NULL;
    states->dense = NULL;
    for (uint32_t at = 0; at < model->variable_count; at++) {
        term_range extent;
        if (!find_extent(states, &states->fields[at], &extent) ||
            !onus_variable_allocate(pool, &model->variables[at], states->count, extent.low,
                                    extent.high))
            return false;
    }
    const uint64_t block_count = (states->count + STATES_PER_BLOCK - 1) / STATES_PER_BLOCK;
    return onus_parallel(pool->context, onus_worker_count(pool->context, block_count / 16),
                         block_count, unpack_block, &(unpacking){states, model});
}
