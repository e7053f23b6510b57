#include "frontends/network/memo.h"

/* Once the lists of what was found are longer than this, everything is forgotten. */
enum { MOST_ITEMS = 1 << 17 };

bool network_memo_open(onus_pool *pool, const network_field *fields, size_t variable_count,
                       term_machine *machine, network_memo *memo)
{
    term_range *ranges = ONUS_NEW(pool, term_range, variable_count);
    if (ranges == NULL)
        return false;
    for (size_t at = 0; at < variable_count; at++)
        ranges[at] = fields[at].range;
    *memo = (network_memo){pool, fields, term_indexer_new(pool, machine, ranges, variable_count),
                           .entries = ONUS_NEW(pool, struct network_entry, 1 << NETWORK_MEMO_BITS)};
    return memo->indexer != NULL && memo->entries != NULL;
}

static void note_reads(const network_memo *memo, const onus_term *term,
                       network_conditions *conditions)
{
    if (term->varies && term->operand_count == 0) {
        const network_field *field = &memo->fields[term->variable];
        const size_t side = conditions->masks[0] != 0 && conditions->words[0] != field->word;
        if (conditions->masks[side] != 0 && conditions->words[side] != field->word)
            conditions->patience = 0;
        conditions->words[side] = field->word;
        conditions->masks[side] |= field->mask << field->shift;
    }
    for (uint32_t at = 0; at < term->operand_count; at++)
        note_reads(memo, term->operands[at].term, conditions);
}

bool network_memo_add(network_memo *memo, const onus_term *const *terms, uint32_t first,
                      uint32_t end, network_conditions *conditions)
{
    *conditions =
        (network_conditions){term_index_new(memo->indexer, terms, first, end),
                             .number = ++memo->last_number, .patience = NETWORK_MEMO_PATIENCE};
    memo->condition_count += end - first;
    for (uint32_t at = first; at < end && onus_poll(memo->pool->context); at++)
        note_reads(memo, terms[at], conditions);
    return onus_poll(memo->pool->context) &&
           ONUS_RESERVE(memo->pool, &memo->items, MOST_ITEMS + 2 * memo->condition_count);
}

void network_memo_forget(network_memo *memo)
{
    memset(memo->entries, 0, sizeof *memo->entries << NETWORK_MEMO_BITS);
    memo->items.count = 0;
}

void network_memo_keep(network_memo *memo, network_found *found)
{
    uint32_t *items = &memo->items.items[memo->items.count];
    for (uint32_t at = 0; at < found->count; at++)
        items[at] = found->items[at];
    memo->items.count += found->count;
    found->items = items;
}
