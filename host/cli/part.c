#include "host/cli/part.h"

#include <inttypes.h>
#include <sys/stat.h>

static const char digits[] = "0123456789abcdef";

void onus_write_part(onus_text *text, const onus_reports *reports, size_t property,
                     onus_shard shard, bool stats)
{
    ONUS_SCRATCH(scratch, text->pool->context);
    const onus_report *report = &reports->items[property];
    const ProtobufCBinaryData *part =
        report->result != NULL ? &report->result->part : &(ProtobufCBinaryData){0};
    char *hexadecimal = ONUS_NEW(&scratch, char, 2 * part->len + 1);
    text->failed |= hexadecimal == NULL;
    for (size_t at = 0; hexadecimal != NULL && at < part->len; at++) {
        hexadecimal[2 * at] = digits[part->data[at] >> 4];
        hexadecimal[2 * at + 1] = digits[part->data[at] & 15];
    }
    onus_json json = {.text = text};
    onus_json_open_inline(&json, NULL, '{');
    onus_json_count(&json, "schema", ONUS_STORED_SCHEMA);
    onus_json_count(&json, "shard", shard.index + 1);
    onus_json_count(&json, "shard_count", shard.count);
    if (reports->count > 1) {
        onus_json_count(&json, "property", property);
        onus_json_count(&json, "property_count", reports->count);
        onus_json_string(&json, "status", onus_status_word(report));
        onus_json_optional(&json, "error", report->refusal);
    }
    onus_json_strings(&json, "follow_ups", report->follow_ups.items, report->follow_ups.count);
    onus_write_query_words(&json, &report->question);
    onus_json_strings(&json, "notes", report->notes.items, report->notes.count);
    if (stats)
        onus_write_seconds(&json, report);
    onus_json_string(&json, "part", hexadecimal != NULL ? hexadecimal : "");
    onus_json_close(&json, '}');
}

static bool read_bytes(const onus_document *document, const json_t *string,
                       ProtobufCBinaryData *bytes)
{
    const char *text = json_string_value(string);
    const size_t length = json_string_length(string);
    if (length % 2 != 0 || strspn(text, digits) != length)
        return ONUS_FAIL(document->pool->context, ONUS_INVALID,
                         "%s: the part is damaged: \"part\" is not hexadecimal", document->name);
    bytes->len = length / 2;
    bytes->data = ONUS_NEW(document->pool, uint8_t, bytes->len);
    for (size_t at = 0; bytes->data != NULL && at < length; at++)
        bytes->data[at / 2] =
            (uint8_t)(bytes->data[at / 2] << 4 | (strchr(digits, text[at]) - digits));
    return bytes->data != NULL;
}

/* 0 if there is none. */
static uint64_t count_at(const onus_document *document, const char *key)
{
    return (uint64_t)json_integer_value(json_object_get(document->root, key));
}

static bool read_among_several(const onus_document *document, onus_part *part)
{
    onus_report *report = &part->report;
    if (part->property_count <= 1 && part->property == 0) {
        part->property_count = 1;
        return true;
    }
    const char *status = onus_string_member(document, document->root, "status");
    if (status == NULL)
        return false;
    if (part->property >= part->property_count || report->question.words[ONUS_ASKED_NAME] == NULL)
        return ONUS_FAIL(document->pool->context, ONUS_INVALID,
                         "%s: the part is damaged: it does not say which property it is of",
                         document->name);
    if (strcmp(status, "answered") == 0)
        return true;
    report->status = strcmp(status, "unsupported") == 0 ? ONUS_INVALID : ONUS_TOO_LARGE;
    report->refusal = onus_string_member(document, document->root, "error");
    return report->refusal != NULL;
}

static bool read_part(onus_pool *pool, const onus_file *file, size_t *offset, onus_part *part)
{
    ONUS_DOCUMENT(document);
    if (!onus_open_document(pool, file, "part", offset, &document))
        return false;
    const json_t *string = json_object_get(document.root, "part");
    if (!json_is_string(string))
        return ONUS_FAIL(pool->context, ONUS_INVALID,
                         "%s: not a part; parts are what onus analyze --shard K/N prints",
                         file->name);
    *part = (onus_part){.file_name = file->name,
                        .number = count_at(&document, "shard"),
                        .count = count_at(&document, "shard_count"),
                        .property = count_at(&document, "property"),
                        .property_count = count_at(&document, "property_count")};
    onus_report *report = &part->report;
    if (onus_member(&document, document.root, "shard", JSON_INTEGER) == NULL ||
        !onus_read_query_words(&document, &report->question) ||
        !read_among_several(&document, part))
        return false;
    return onus_strings_member(&document, document.root, "notes", &report->notes) &&
           onus_strings_member(&document, document.root, "follow_ups", &report->follow_ups) &&
           read_bytes(&document, string, &part->bytes);
}

bool onus_read_parts(onus_pool *pool, const onus_file *file, onus_parts *parts)
{
    size_t offset = strspn(file->bytes, " \t\n");
    if (offset == file->size)
        return ONUS_FAIL(pool->context, ONUS_INVALID,
                         "%s: the file is empty; did the run of that part fail?", file->name);
    while (offset < file->size) {
        onus_part part;
        if (!onus_poll(pool->context) || !read_part(pool, file, &offset, &part) ||
            !ONUS_PUSH(pool, parts, part))
            return false;
    }
    return true;
}

bool onus_check_earlier_parts(onus_context *context, const char *path, onus_shard shard)
{
    ONUS_SCRATCH(scratch, context);
    /* Its own, and the one after the last. */
    const uint32_t telling[] = {shard.index, shard.count};
    for (size_t at = 0; at < ONUS_COUNT_OF(telling); at++) {
        const char *name = onus_shard_path(&scratch, path, (onus_shard){.index = telling[at]});
        struct stat status;
        onus_file file;
        onus_part part = {0};
        if (name != NULL && (stat(name, &status) != 0 || !S_ISREG(status.st_mode)))
            continue;
        if (name == NULL || !onus_read_text(&scratch, name, &file) ||
            !read_part(&scratch, &file, &(size_t){0}, &part)) {
            if (context->status != ONUS_INVALID)
                return false;
            onus_recover(context); /* It is no part. */
        } else if (part.count > shard.count) {
            return ONUS_FAIL(context, ONUS_INVALID,
                             "%s is of a run with %" PRIu64
                             " parts, but this array makes %u; resubmit "
                             "tasks with --shard auto/N, or remove the earlier parts",
                             name, part.count, shard.count);
        }
    }
    return true;
}
