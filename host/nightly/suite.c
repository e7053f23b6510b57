#include "host/nightly/suite.h"

#include "base/spelling.h"
#include "base/table.h"
#include "host/cli/json_input.h"
#include "host/cli/output.h"
#include "host/query/failure.h"

#include <ctype.h>

enum { LONGEST_STEM = 200 };

static const char *const topic_words[ONUS_TOPIC_COUNT] = {"values", "verdict", "counterexample"};

typedef struct reader {
    onus_pool *pool;
    const char *suite_path;
    onus_table *stems;
    onus_check *check;
} reader;

/* The text of a string, number or Boolean; otherwise NULL and a failure. */
static char *scalar_text(onus_pool *pool, const char *key, const json_t *value)
{
    if (json_is_string(value))
        return onus_format(pool, "%s", json_string_value(value));
    if (json_is_integer(value))
        return onus_format(pool, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    if (json_is_real(value))
        return onus_format(pool, "%s", onus_shortest(json_real_value(value)).text);
    if (json_is_boolean(value))
        return onus_format(pool, "%s", json_is_true(value) ? "true" : "false");
    onus_record_failure(pool->context, ONUS_INVALID, "", "\"%s\" takes a string or a number", key);
    return NULL;
}

static char *resolve_path(const reader *reader, const char *key, const json_t *value)
{
    onus_pool *pool = reader->pool;
    const char *path = json_string_value(value);
    if (path == NULL || *path == '\0' || strcmp(path, "-") == 0) {
        onus_record_failure(pool->context, ONUS_INVALID, "", "\"%s\" must name a file", key);
        return NULL;
    }
    const int length = *path == '/' ? 0 : onus_folder_length(reader->suite_path);
    return onus_format(pool, "%.*s%s", length, reader->suite_path, path);
}

/* {"N": 4, "MAX": 2} */
static bool read_pairs(const reader *reader, size_t option, json_t *object)
{
    onus_pool *pool = reader->pool;
    onus_text pairs = onus_text_open(pool);
    for (void *at = json_object_iter(object); at != NULL; at = json_object_iter_next(object, at)) {
        const char *name = json_object_iter_key(at);
        const char *value = scalar_text(pool, name, json_object_iter_value(at));
        if (value == NULL)
            return false;
        onus_text_format(&pairs, "%s%s=%s", pairs.bytes.count > 0 ? "," : "", name, value);
    }
    return json_object_size(object) == 0 ||
           (onus_text_finish(&pairs) != NULL &&
            onus_set_option(pool, &reader->check->settings, option, pairs.bytes.items));
}

static bool read_option(const reader *reader, const char *key, json_t *value)
{
    onus_pool *pool = reader->pool;
    const uint32_t option = onus_find_option(pool->context, ONUS_SUITE_ENTRY, "", key);
    if (option == ONUS_NONE)
        return false;
    const onus_option_type type = onus_options[option].type;
    if (type == ONUS_TAKES_NOTHING && !json_is_boolean(value))
        return ONUS_FAIL(pool->context, ONUS_INVALID, "\"%s\" takes true or false", key);
    if (type == ONUS_TAKES_NOTHING && json_is_false(value))
        return true;
    if (type == ONUS_TAKES_LIST && json_is_object(value))
        return read_pairs(reader, option, value);
    char *text =
        type == ONUS_TAKES_INPUT ? resolve_path(reader, key, value) : scalar_text(pool, key, value);
    return text != NULL && onus_set_option(pool, &reader->check->settings, option, text);
}

static bool read_model(const reader *reader, const char *key, json_t *value)
{
    char *path = resolve_path(reader, key, value);
    return path != NULL && ONUS_PUSH(reader->pool, &reader->check->settings.operands, path);
}

static bool read_tolerance(const reader *reader, const char *key, json_t *value)
{
    const char *text = scalar_text(reader->pool, key, value);
    return text != NULL &&
           onus_read_amount(reader->pool, "the tolerance", text, &reader->check->tolerance);
}

/* A string stands for a list of one. NULL and a failure if that is no string. */
static const char *string_at(onus_context *context, const char *key, const json_t *value, size_t at)
{
    const char *string =
        json_string_value(json_is_array(value) ? json_array_get(value, at) : value);
    if (string == NULL)
        onus_record_failure(context, ONUS_INVALID, "", "\"%s\" takes a list of strings", key);
    return string;
}

static size_t string_count(const json_t *value)
{
    return json_is_array(value) ? json_array_size(value) : 1;
}

static bool read_rules(const reader *reader, const char *key, json_t *value)
{
    onus_pool *pool = reader->pool;
    for (size_t at = 0; at < string_count(value); at++) {
        const char *text = string_at(pool->context, key, value, at);
        onus_check_rule rule;
        if (text == NULL || (text = onus_format(pool, "%s", text)) == NULL ||
            !onus_read_rule(pool, text, &rule) || !ONUS_PUSH(pool, &reader->check->rules, rule))
            return false;
    }
    return true;
}

static bool read_ignored(const reader *reader, const char *key, json_t *value)
{
    onus_context *context = reader->pool->context;
    for (size_t at = 0; at < string_count(value); at++) {
        const char *word = string_at(context, key, value, at);
        if (word == NULL)
            return false;
        size_t topic = 0;
        while (topic < ONUS_TOPIC_COUNT && strcmp(word, topic_words[topic]) != 0)
            topic++;
        if (topic == ONUS_TOPIC_COUNT)
            return ONUS_FAIL(context, ONUS_INVALID,
                             "\"%s\" takes values, verdict or counterexample, not '%s'", key, word);
        reader->check->ignores[topic] = true;
    }
    return true;
}

/* The keys that are not options. */
static const struct {
    const char *key;
    bool (*read)(const reader *reader, const char *key, json_t *value);
} own_keys[] = {
    {"name", NULL},
    {"comment", NULL},
    {"model", read_model},
    {"rules", read_rules},
    {"tolerance", read_tolerance},
    {"ignore", read_ignored},
};

static bool read_member(const reader *reader, const char *key, json_t *value)
{
    onus_context *context = reader->pool->context;
    onus_spelling spelling = {.typo = key};
    for (size_t at = 0; at < ONUS_COUNT_OF(own_keys); at++) {
        if (strcmp(key, own_keys[at].key) == 0)
            return own_keys[at].read == NULL || own_keys[at].read(reader, key, value);
        onus_spelling_offer(&spelling, own_keys[at].key);
    }
    for (size_t option = 0; option < ONUS_OPTION_COUNT; option++) {
        if (strcmp(key, onus_options[option].name) == 0)
            return read_option(reader, key, value);
        if (onus_takes(ONUS_SUITE_ENTRY, option))
            onus_spelling_offer(&spelling, onus_options[option].name);
    }
    return ONUS_FAIL(context, ONUS_INVALID, "unknown key '%s'%s", key,
                     onus_spelling_hint(&spelling));
}

char *onus_file_stem(onus_pool *pool, const char *name)
{
    onus_text stem = onus_text_open(pool);
    for (const unsigned char *at = (const unsigned char *)name; *at != '\0'; at++) {
        const bool inner = at != (const unsigned char *)name;
        const bool plain = isalnum(*at) || *at == '_' || (inner && strchr(".-", *at) != NULL);
        onus_text_format(&stem, plain ? "%c" : "%%%02X", *at);
    }
    return onus_text_finish(&stem);
}

static bool make_stem(const reader *reader)
{
    onus_pool *pool = reader->pool;
    const char *stem = onus_file_stem(pool, reader->check->name);
    const size_t length = stem != NULL ? strlen(stem) : 0;
    char *folded = stem != NULL ? onus_copy_string(pool, stem, length) : NULL;
    if (folded == NULL)
        return false;
    if (length > LONGEST_STEM)
        return ONUS_FAIL(pool->context, ONUS_INVALID, "the name is too long for a file");
    for (size_t at = 0; at < length; at++)
        folded[at] = (char)tolower((unsigned char)folded[at]);
    const uint32_t known = reader->stems->count;
    reader->check->stem = stem;
    const uint32_t number = onus_table_add(pool, reader->stems, folded, length);
    return number != ONUS_NONE &&
           (number == known ||
            ONUS_FAIL(pool->context, ONUS_INVALID, "an earlier check has the same name"));
}

static bool read_entry(const reader *reader, json_t *entry)
{
    onus_context *context = reader->pool->context;
    if (json_string_length(json_object_get(entry, "name")) == 0)
        return ONUS_FAIL(context, ONUS_INVALID, "a check is an object with a \"name\"");
    if (!make_stem(reader))
        return false;
    for (void *at = json_object_iter(entry); at != NULL; at = json_object_iter_next(entry, at))
        if (!json_is_null(json_object_iter_value(at)) &&
            !read_member(reader, json_object_iter_key(at), json_object_iter_value(at)))
            return false;
    if (reader->check->settings.operands.count == 0)
        return ONUS_FAIL(context, ONUS_INVALID, "\"model\" is missing");
    return onus_check_settings(context, &reader->check->settings);
}

static bool read_check(const reader *reader, const char *file_name, size_t at, json_t *entry)
{
    onus_pool *pool = reader->pool;
    onus_context *context = pool->context;
    onus_check *check = reader->check;
    const char *name = json_string_value(json_object_get(entry, "name"));
    *check = (onus_check){.settings.verb = ONUS_SUITE_ENTRY, .tolerance.exact = "0"};
    check->name = name != NULL && *name != '\0' ? onus_format(pool, "%s", name)
                                                : onus_format(pool, "check %zu", at + 1);
    if (check->name != NULL && read_entry(reader, entry))
        return onus_poll(context);
    if (context->status != ONUS_INVALID)
        return false;
    const char *fault = onus_take_failure(pool);
    check->fault =
        fault == NULL ? NULL : onus_format(pool, "%s: checks[%zu]: %s", file_name, at, fault);
    return check->fault != NULL;
}

static bool check_outer_keys(const onus_document *document)
{
    json_t *root = document->root;
    for (void *at = json_object_iter(root); at != NULL; at = json_object_iter_next(root, at)) {
        const char *key = json_object_iter_key(at);
        if (strcmp(key, "schema") != 0 && strcmp(key, "checks") != 0 && strcmp(key, "comment") != 0)
            return ONUS_FAIL(
                document->pool->context, ONUS_INVALID,
                "%s: unknown key '%s'; a suite has \"schema\", \"checks\" and \"comment\"",
                document->name, key);
    }
    return true;
}

bool onus_read_suite(onus_pool *pool, const char *path, const onus_file *file, onus_suite *suite)
{
    ONUS_DOCUMENT(document);
    *suite = (onus_suite){0};
    if (!onus_open_document(pool, file, "suite", NULL, &document) || !check_outer_keys(&document))
        return false;
    const json_t *checks = onus_member(&document, document.root, "checks", JSON_ARRAY);
    if (json_array_size(checks) == 0)
        return ONUS_FAIL(pool->context, ONUS_INVALID, "%s: the suite has no checks", file->name);
    onus_table stems = {0};
    for (size_t at = 0; at < json_array_size(checks); at++) {
        onus_check check;
        reader reader = {pool, path, &stems, &check};
        if (!read_check(&reader, file->name, at, json_array_get(checks, at)) ||
            !ONUS_PUSH(pool, suite, check))
            return false;
    }
    return true;
}
