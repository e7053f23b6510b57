/* archive.c: reads the members of a UMB file into memory, and parses its index. */
#include "frontends/formats/umb/members.h"

#include <inttypes.h>

enum {
    /* A bound on the memory that Jansson takes for a byte of JSON. */
    JSON_EXPANSION = 80,
    /* No member needs more bytes per state or branch, or more besides, than these. */
    MOST_BYTES_PER_ITEM = 1 << 14,
    MOST_BYTES_BESIDES = 64 << 20,
    MOST_MEMBERS = 2 * ONUS_MAX_LABELS,
    LONGEST_TYPE = 1 << 16, /* In bits. */
};

static const char index_name[] = "index.json";

bool onus_umb_number(const onus_umb *umb, const json_t *object, const char *key, uint64_t *number)
{
    const json_t *value = json_object_get(object, key);
    if (value == NULL || json_is_null(value))
        return true;
    if (!json_is_integer(value) || json_integer_value(value) < 0)
        return ONUS_BAD_UMB(umb, "%s: \"%s\" must be a whole number, 0 or more", index_name, key);
    *number = (uint64_t)json_integer_value(value);
    return true;
}

bool onus_umb_read_type(const onus_umb *umb, const json_t *object, onus_umb_type *type)
{
    static const onus_umb_type defaults[] = {
        {"bool", 1},       {"int", 64},
        {"uint", 64},      {"double", 64},
        {"string", 64},    {"double-interval", 128},
        {"rational", 128}, {"rational-interval", 256},
    };
    const char *name = json_string_value(json_object_get(object, "type"));
    for (size_t at = 0; name != NULL && at < ONUS_COUNT_OF(defaults); at++) {
        if (strcmp(name, defaults[at].name) == 0) {
            *type = defaults[at];
            return onus_umb_number(umb, object, "size", &type->bits) &&
                   (type->bits <= LONGEST_TYPE ||
                    ONUS_BAD_UMB(umb, "%s: a value of type %s has more than %d bits", index_name,
                                 name, LONGEST_TYPE));
        }
    }
    return ONUS_BAD_UMB(umb, "%s: unknown type of value '%.80s'", index_name,
                        name == NULL ? "" : name);
}

bool onus_umb_applies_to(const json_t *annotation, const char *kind)
{
    const json_t *kinds = json_object_get(annotation, "applies-to");
    for (size_t at = 0; at < json_array_size(kinds); at++) {
        const char *listed = json_string_value(json_array_get(kinds, at));
        if (listed != NULL && strcmp(listed, kind) == 0)
            return true;
    }
    return kinds == NULL && strcmp(kind, "states") == 0;
}

static bool read_counts(onus_umb *umb)
{
    uint64_t version = 0;
    if (!onus_umb_number(umb, umb->index, "format-version", &version))
        return false;
    if (version != 1)
        return ONUS_BAD_UMB(umb, "%s: the format-version is %" PRIu64 ", but Onus reads version 1",
                            index_name, version);
    umb->system = json_object_get(umb->index, "transition-system");
    if (!json_is_object(umb->system))
        return ONUS_BAD_UMB(umb, "%s has no \"transition-system\"", index_name);
    return onus_umb_number(umb, umb->system, "#states", &umb->state_count) &&
           onus_umb_number(umb, umb->system, "#choices", &umb->choice_count) &&
           onus_umb_number(umb, umb->system, "#branches", &umb->branch_count) &&
           onus_builder_check_size(umb->builder, umb->state_count, umb->branch_count) &&
           onus_builder_check_size(umb->builder, 0, umb->choice_count);
}

static bool parse_index(onus_umb *umb, onus_umb_array text)
{
    if (!onus_charge_checked(umb->builder->pool->context, text.size * JSON_EXPANSION))
        return false;
    umb->index_charge = text.size * JSON_EXPANSION;
    json_error_t error;
    umb->index = json_loadb((const char *)text.bytes, text.size, 0, &error);
    if (umb->index == NULL)
        return ONUS_BAD_UMB(umb, "%s:%d:%d: %s", index_name, error.line, error.column, error.text);
    return read_counts(umb);
}

static bool is_needed(const onus_umb *umb, const char *name)
{
    static const char *const starts[] = {
        index_name,   "state-to-", "state-is-initial", "choice-to-branches",
        "branch-to-", "actions/",  "annotations/aps/", "valuations/states/",
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(starts); at++)
        if (onus_starts_with(name, starts[at]))
            return true;
    return umb->builder->wants_rewards && onus_starts_with(name, "annotations/rewards/");
}

/* The index, once known, unmasks a member that would only fill the memory. */
static uint64_t size_limit(const onus_umb *umb, const char *name)
{
    if (strcmp(name, index_name) == 0)
        return ONUS_MAX_UMB_INDEX_BYTES;
    return umb->index == NULL
               ? ONUS_MAX_TRANSITIONS * sizeof(uint64_t)
               : (umb->state_count + umb->branch_count) * MOST_BYTES_PER_ITEM + MOST_BYTES_BESIDES;
}

static bool read_member(onus_umb *umb, onus_tar *tar)
{
    onus_pool *pool = umb->builder->scratch;
    const char *name = tar->member_name;
    if (tar->member_size > size_limit(umb, name) || umb->members.count == MOST_MEMBERS)
        return ONUS_OVERSIZED_FILE(tar->packed, "the member %s is past the limit for this model",
                                   name);
    if (onus_umb_member(umb, name).bytes != NULL)
        return ONUS_BAD_UMB(umb, "the archive has %s twice", name);
    onus_stream content = {
        .pool = pool, .name = tar->packed->name, .read = onus_tar_read, .source = tar};
    if (!onus_stream_fill_all(&content, tar->member_size))
        return false;
    const size_t size = onus_stream_size(&content);
    const onus_umb_array array = {.bytes = onus_resize(pool, content.buffer.items, size, 1),
                                  .size = size};
    return array.bytes != NULL && ONUS_PUSH(pool, &umb->members, array) &&
           onus_table_add(pool, &umb->names, name, strlen(name)) != ONUS_NONE &&
           (strcmp(name, index_name) != 0 || parse_index(umb, array));
}

bool onus_umb_open(onus_umb *umb, onus_tar *tar)
{
    while (tar->member_name != NULL)
        if ((is_needed(umb, tar->member_name) && !read_member(umb, tar)) || !onus_tar_next(tar))
            return false;
    return onus_umb_require(umb, onus_umb_member(umb, index_name));
}

void onus_umb_close(onus_umb *umb)
{
    json_decref(umb->index);
    onus_refund(umb->builder->pool->context, umb->index_charge);
}
