#include "plugin/parts.h"

#include "base/hash.h"
#include "plugin/listing.h"
#include "plugin/verdict.h"
#include "shapley/shapley.h"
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

typedef struct hashing_buffer {
    ProtobufCBuffer base;
    uint64_t hash;
} hashing_buffer;

static void hash_piece(ProtobufCBuffer *buffer, size_t size, const uint8_t *bytes)
{
    uint64_t *hash = &((hashing_buffer *)buffer)->hash;
    *hash = onus_hash_bytes(*hash, bytes, size);
}

/* Of all that was asked, so that no option can be forgotten, and of the part so far. */
static uint64_t fingerprint(const Onus__Model *model, Onus__Query query, const Onus__Part *part)
{
    hashing_buffer buffer = {.base.append = hash_piece};
    query.shard_index = 0;
    onus__model__pack_to_buffer(model, &buffer.base);
    onus__query__pack_to_buffer(&query, &buffer.base);
    onus__part__pack_to_buffer(part, &buffer.base);
    return buffer.hash;
}

bool onus_write_part(onus_pool *pool, const Onus__Model *model, const onus_prepared *prepared,
                     const onus_tally *tally, Onus__Result *result)
{
    Onus__Part part = ONUS__PART__INIT;
    part.complete = tally == NULL;
    onus_listing listing = {result->n_actors, result->actors, NULL};
    if (!part.complete && !onus_list_for_values(pool, prepared, NULL, &listing, &part.deciding))
        return false;
    result->n_actors = listing.count;
    result->actors = listing.entries;
    const onus_tally nothing = {0};
    tally = part.complete ? &nothing : tally;
    part.format_version = ONUS_PART_FORMAT_VERSION;
    part.shard_count = prepared->settings.shard_count;
    part.outline = result;
    part.n_deciding = tally->actor_count;
    part.omit_zero = !onus_actors_are_named(&prepared->actors);
    part.tally_kind = tally->kind;
    part.index = (Onus__Index)tally->index;
    part.precision = prepared->coalitions->precision;
    part.fingerprint = fingerprint(model, *prepared->query, &part);
    part.shard_index = prepared->settings.shard_index;
    part.samples = tally->samples;
    part.n_counts = tally->length;
    part.counts = tally->counts;
    ProtobufCBinaryData packed;
    if (!hash_message(pool->context, &part.base, &part.checksum) ||
        !onus_pack(pool, &part.base, &packed))
        return false;
    onus__result__init(result);
    result->part = packed;
    return true;
}

static bool reject_part(onus_context *context, size_t at, const char *fault)
{
    const onus_field field = onus_field_named("parts[%zu]", at);
    return ONUS_REJECT(context, field.name, "%s %s", field.name, fault);
}

static bool is_well_formed(const Onus__Part *part)
{
    if (part->outline == NULL || part->shard_index >= part->shard_count)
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

static bool finish(onus_pool *pool, const Onus__Part *whole)
{
    Onus__Result *result = whole->outline;
    const onus_tally tally = {.kind = (onus_tally_kind)whole->tally_kind,
                              .index = (onus_index)whole->index,
                              .actor_count = (uint32_t)whole->n_deciding,
                              .samples = whole->samples,
                              .length = whole->n_counts,
                              .counts = whole->counts};
    onus_listing listing = {result->n_actors, result->actors, NULL};
    onus_strings notes = {result->notes, result->n_notes, result->n_notes};
    onus_values values;
    if (!whole->complete) {
        if (!onus_weigh(pool, &tally, &values) || (values.tied && !onus_note_tie(pool, &notes)))
            return false;
        onus_fill_in_values(&listing, whole->deciding, &values, whole->omit_zero, result);
        if (!onus_rank_actors(pool->context, &listing, whole->omit_zero, result))
            return false;
    }
    if (!onus_conclude(pool, whole->precision, &notes, result))
        return false;
    result->n_notes = notes.count;
    result->notes = notes.items;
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
    *result = whole->outline;
    return finish(pool, whole);
}
