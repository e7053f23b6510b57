#include "plugin/parts.h"

#include "base/hash.h"
#include "plugin/listing.h"
#include "shapley/engines.h"
#include "wire/check.h"
#include "wire/message.h"

enum { MISSING_PARTS_NAMED = 10 };

static bool hash_message(onus_context *context, const ProtobufCMessage *message, uint64_t *hash)
{
    ONUS_SCRATCH(scratch, context);
    ProtobufCBinaryData packed;
    if (!onus_pack(&scratch, message, &packed))
        return false;
    *hash = onus_hash_bytes(*hash, packed.data, packed.len);
    return true;
}

static uint64_t hash_run(const onus_arena *arena, const onus_settings *settings)
{
    const size_t edge_count = onus_edge_count(arena);
    const uint64_t numbers[] = {arena->objective, arena->initial, settings->samples,
                                settings->seed};
    const double margins[] = {settings->epsilon, settings->precision};
    uint64_t hash = onus_hash_bytes(0, numbers, sizeof numbers);
    hash = onus_hash_bytes(hash, margins, sizeof margins);
    hash = onus_hash_bytes(hash, arena->offsets, arena->node_count * sizeof(uint32_t));
    hash = onus_hash_bytes(hash, arena->successors, edge_count * sizeof(uint32_t));
    hash = onus_hash_bytes(hash, arena->owners, arena->node_count * sizeof(uint32_t));
    hash = onus_hash_bytes(hash, arena->flags, arena->node_count);
    for (uint32_t node = 0; node < arena->node_count; node++)
        if (arena->owners[node] == ONUS_CHANCE)
            hash =
                onus_hash_bytes(hash, arena->probabilities + arena->offsets[node],
                                (arena->offsets[node + 1] - arena->offsets[node]) * sizeof(double));
    return hash;
}

bool onus_write_part(onus_analysis *analysis, const onus_tally *tally)
{
    onus_context *context = analysis->pool->context;
    Onus__Part part = ONUS__PART__INIT;
    part.complete = tally == NULL;
    if (!part.complete && !onus_list_with_values(analysis, NULL, &part.deciding))
        return false;
    const onus_tally nothing = {0};
    tally = part.complete ? &nothing : tally;
    part.format_version = ONUS_PART_FORMAT_VERSION;
    part.shard_count = analysis->settings.shard_count;
    part.outline = analysis->result;
    part.n_deciding = tally->actor_count;
    part.omit_zero = !onus_actors_are_named(&analysis->actors);
    part.tally_kind = tally->kind;
    part.index = (Onus__Index)tally->index;
    part.precision = onus_is_stochastic(analysis) ? analysis->settings.precision : 0;
    uint64_t fingerprint = hash_run(&analysis->reduced.arena, &analysis->settings);
    if (!hash_message(context, &part.base, &fingerprint))
        return false;
    part.fingerprint = fingerprint;
    part.shard_index = analysis->settings.shard_index;
    part.samples = tally->samples;
    part.n_counts = tally->length;
    part.counts = tally->counts;
    ProtobufCBinaryData packed;
    if (!hash_message(context, &part.base, &part.checksum) ||
        !onus_pack(analysis->pool, &part.base, &packed))
        return false;
    onus__result__init(analysis->result);
    analysis->result->part = packed;
    return true;
}

static bool reject_part(onus_context *context, size_t at, const char *fault)
{
    const onus_field field = onus_field_named("parts[%zu]", at);
    return ONUS_REJECT(context, field.name, "%s %s", field.name, fault);
}

static bool is_well_formed(const Onus__Part *part)
{
    if (part->outline == NULL || part->shard_index >= part->shard_count ||
        part->tally_kind > ONUS_TALLY_GRADED_SAMPLES)
        return false;
    for (size_t at = 0; at < part->n_deciding; at++)
        if (part->deciding[at] >= part->outline->n_actors)
            return false;
    return true;
}

static Onus__Part *open_part(onus_pool *pool, ProtobufCBinaryData packed, size_t at)
{
    onus_context *context = pool->context;
    Onus__Part *part = onus_unpack(pool, &onus__part__descriptor, packed.data, packed.len);
    if (part == NULL && context->status != ONUS_INVALID)
        return NULL;
    onus_recover(context);
    const char *fault = "is damaged, or is not a part of a sharded run";
    if (part != NULL && part->format_version > ONUS_PART_FORMAT_VERSION) {
        fault = "was written by a later release of Onus";
    } else if (part != NULL && is_well_formed(part)) {
        const uint64_t stored = part->checksum;
        part->checksum = 0;
        if (!hash_message(context, &part->base, &part->checksum))
            return NULL;
        if (part->checksum == stored)
            return part;
    }
    reject_part(context, at, fault);
    return NULL;
}

/* `shards` has the numbers of those that are there. */
static bool reject_missing(onus_pool *pool, const onus_table *shards, uint32_t shard_count)
{
    onus_text text = onus_text_open(pool);
    const uint32_t missing = shard_count - shards->count;
    for (uint32_t shard = 0, named = 0; named < missing && named < MISSING_PARTS_NAMED; shard++)
        if (onus_table_find(shards, &shard, sizeof shard) == ONUS_NONE)
            onus_text_format(&text, "%s%u/%u", named++ == 0 ? "" : ", ", shard + 1, shard_count);
    const char *list = onus_text_finish(&text);
    return list != NULL && ONUS_REJECT(pool->context, "parts", "parts: %u of %u %s missing: %s%s",
                                       missing, shard_count, missing == 1 ? "is" : "are", list,
                                       missing > MISSING_PARTS_NAMED ? ", ..." : "");
}

static bool add_part(onus_context *context, Onus__Part *whole, const Onus__Part *part, size_t at)
{
    if (part->fingerprint != whole->fingerprint || part->shard_count != whole->shard_count ||
        part->n_counts != whole->n_counts)
        return reject_part(context, at,
                           "is foreign: it comes from a different run than the first part, with "
                           "another model, other options or another number of shards");
    whole->samples += part->samples;
    for (size_t place = 0; place < part->n_counts; place++)
        whole->counts[place] += part->counts[place];
    return true;
}

bool onus_merge_parts(onus_pool *pool, const ProtobufCBinaryData *packed, size_t count,
                      Onus__Result **result)
{
    Onus__Part *whole = open_part(pool, packed[0], 0);
    onus_table shards = {0};
    if (whole == NULL)
        return false;
    for (size_t at = 0; at < count; at++) {
        ONUS_SCRATCH(scratch, pool->context);
        const Onus__Part *part = at == 0 ? whole : open_part(&scratch, packed[at], at);
        if (part == NULL || (at > 0 && !add_part(pool->context, whole, part, at)))
            return false;
        const uint32_t number =
            onus_table_add(pool, &shards, &part->shard_index, sizeof part->shard_index);
        if (number != at)
            return number != ONUS_NONE &&
                   reject_part(pool->context, at,
                               onus_field_named("is repeated: shard %u/%u is given twice",
                                                part->shard_index + 1, part->shard_count)
                                   .name);
    }
    if (count < whole->shard_count)
        return reject_missing(pool, &shards, whole->shard_count);
    const onus_tally tally = {.kind = (onus_tally_kind)whole->tally_kind,
                              .index = (onus_index)whole->index,
                              .actor_count = (uint32_t)whole->n_deciding,
                              .samples = whole->samples,
                              .length = whole->n_counts,
                              .counts = whole->counts};
    onus_values values;
    *result = whole->outline;
    if (!whole->complete &&
        (!onus_weigh(pool, &tally, &values) ||
         !onus_rank_actors(pool, *result, whole->deciding, &values, whole->omit_zero, NULL)))
        return false;
    onus_add_remark(*result);
    return onus_note_wide_brackets(pool, *result, whole->precision);
}
