#include "frontends/jani/document.h"

#include "frontends/terms/limits.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Generous for one of Jansson's values with its place in a container. */
enum { BYTES_PER_VALUE = 320, LONGEST_PATH = 24 };

/* Hands the text to Jansson piece by piece, so that parsing can be cancelled. */
typedef struct feed {
    onus_context *context;
    const char *next;
    size_t left;
} feed;

static size_t read_feed(void *buffer, size_t room, void *data)
{
    feed *feed = data;
    const size_t size = feed->left < room ? feed->left : room;
    memcpy(buffer, feed->next, size);
    feed->next += size;
    feed->left -= size;
    return onus_poll(feed->context) ? size : (size_t)-1;
}

bool jani_open(onus_context *context, const char *file_name, const char *text, size_t length,
               jani_document *document)
{
    *document = (jani_document){.context = context};
    if (length > SOURCE_MAX_TEXT_BYTES)
        return ONUS_FAIL(context, ONUS_TOO_LARGE, "%s: JANI text is limited to %d MiB", file_name,
                         SOURCE_MAX_TEXT_BYTES >> 20);
    size_t memory = length;
    for (size_t at = 0; at < length; at++)
        memory += text[at] == ',' || text[at] == '[' || text[at] == '{' ? BYTES_PER_VALUE : 0;
    if (!onus_charge(context, memory))
        return false;
    document->charged = memory;
    json_error_t error;
    document->root = json_load_callback(read_feed, &(feed){context, text, length},
                                        JSON_REJECT_DUPLICATES, &error);
    if (document->root != NULL)
        return onus_poll(context);
    if (error.text[0] == '\0' || json_error_code(&error) == json_error_out_of_memory)
        return ONUS_OUT_OF_MEMORY(context);
    if (json_error_code(&error) == json_error_stack_overflow)
        return ONUS_FAIL(context, ONUS_TOO_LARGE,
                         "%s:%d:%d: JSON is limited to %d levels of nesting", file_name, error.line,
                         error.column, JSON_PARSER_MAX_DEPTH);
    return ONUS_FAIL(context, ONUS_INVALID, "%s:%d:%d: not valid JSON: %s", file_name, error.line,
                     error.column, error.text);
}

void jani_close(jani_document *document)
{
    json_decref(document->root);
    if (document->charged > 0)
        onus_refund(document->context, document->charged);
    *document = (jani_document){0};
}

jani_node jani_member(const jani_node *object, const char *key)
{
    const json_t *member = json_object_get(object->json, key);
    return (jani_node){json_is_null(member) ? NULL : member, object, key, 0};
}

void jani_write_path(onus_text *text, const jani_node *node)
{
    /* Of a path deep into an expression, the steps nearest to the root are kept. */
    const jani_node *steps[LONGEST_PATH];
    size_t depth = 0;
    for (; node->parent != NULL; node = node->parent)
        steps[depth++ % LONGEST_PATH] = node;
    onus_text_add(text, node->key);
    for (size_t at = 0; at < depth && at < LONGEST_PATH; at++) {
        const jani_node *step = steps[(depth - 1 - at) % LONGEST_PATH];
        onus_text_add(text, at == 0 ? ": " : step->key == NULL ? "" : ".");
        if (step->key == NULL)
            onus_text_format(text, "[%zu]", step->index);
        else
            onus_text_add(text, step->key);
    }
    onus_text_add(text, depth > LONGEST_PATH ? "..." : "");
}

void jani_report(onus_context *context, const jani_node *node, const char *format, ...)
{
    char message[sizeof context->message / 2];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    ONUS_SCRATCH(scratch, context);
    onus_text path = onus_text_open(&scratch);
    jani_write_path(&path, node);
    if (onus_text_finish(&path) != NULL)
        onus_record_failure(context, ONUS_INVALID, "", "%s: %s", path.bytes.items, message);
}

static bool expected(onus_context *context, const jani_node *node, const char *wanted)
{
    static const char *const found[] = {
        [JSON_OBJECT] = "an object", [JSON_ARRAY] = "a list",  [JSON_STRING] = "a string",
        [JSON_INTEGER] = "a number", [JSON_REAL] = "a number", [JSON_TRUE] = "true",
        [JSON_FALSE] = "false",      [JSON_NULL] = "null",
    };
    if (node->json == NULL)
        return JANI_FAIL(context, node, "this is missing; expected %s", wanted);
    return JANI_FAIL(context, node, "expected %s, not %s", wanted, found[json_typeof(node->json)]);
}

const char *jani_name(onus_context *context, const jani_node *node)
{
    if (json_string_length(node->json) > 0)
        return json_string_value(node->json);
    if (json_is_string(node->json))
        jani_report(context, node, "a name must not be empty");
    else
        expected(context, node, "a string");
    return NULL;
}

const char *jani_name_at(onus_context *context, const jani_node *object, const char *key)
{
    const jani_node member = jani_member(object, key);
    if (json_is_object(object->json))
        return jani_name(context, &member);
    expected(context, object, "an object");
    return NULL;
}

bool jani_list(onus_context *context, const jani_node *object, const char *key, jani_node *list)
{
    *list = jani_member(object, key);
    return list->json == NULL || json_is_array(list->json) || expected(context, list, "a list");
}

bool jani_flag(onus_context *context, const jani_node *object, const char *key, bool *flag)
{
    const jani_node member = jani_member(object, key);
    *flag = json_is_true(member.json);
    return member.json == NULL || json_is_boolean(member.json) ||
           expected(context, &member, "true or false");
}

bool jani_is_among(const char *word, const char *words)
{
    for (size_t length = 0; *words != '\0'; words += length + (words[length] == ' ')) {
        length = strcspn(words, " ");
        if (strncmp(word, words, length) == 0 && word[length] == '\0')
            return true;
    }
    return false;
}

bool jani_object(onus_context *context, const jani_node *node, const char *keys)
{
    if (!json_is_object(node->json))
        return expected(context, node, "an object");
    json_t *object = (json_t *)node->json;
    for (void *at = json_object_iter(object); at != NULL; at = json_object_iter_next(object, at)) {
        const char *key = json_object_iter_key(at);
        if (!jani_is_among(key, keys) && !json_is_null(json_object_iter_value(at)) &&
            strcmp(key, "comment") != 0 && strncmp(key, "x-", 2) != 0)
            return JANI_FAIL(context, node, "\"%.80s\" is not supported; here Onus reads: %s", key,
                             keys);
    }
    return onus_poll(context);
}
