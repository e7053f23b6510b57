#include "host/cli/json_input.h"

/* Generous for one of Jansson's values with its place in a container. */
enum { BYTES_PER_VALUE = 320 };

static size_t memory_for(const char *bytes, size_t size)
{
    size_t values = 1;
    for (size_t at = 0; at < size; at++)
        values += bytes[at] == ',' || bytes[at] == '[' || bytes[at] == '{';
    return 3 * size + values * BYTES_PER_VALUE;
}

/* Hands a file to Jansson piece by piece, so that parsing can be cancelled. */
typedef struct feed {
    onus_context *context;
    const char *next, *end;
} feed;

static size_t read_feed(void *buffer, size_t room, void *data)
{
    feed *feed = data;
    const size_t left = (size_t)(feed->end - feed->next);
    const size_t size = left < room ? left : room;
    memcpy(buffer, feed->next, size);
    feed->next += size;
    return onus_poll(feed->context) ? size : (size_t)-1;
}

void onus_close_document(onus_document *document)
{
    json_decref(document->root);
    if (document->charged > 0)
        onus_refund(document->pool->context, document->charged);
    *document = (onus_document){0};
}

static bool refuse_syntax(const onus_document *document, const onus_file *file, size_t start,
                          const json_error_t *error)
{
    onus_context *context = document->pool->context;
    if (error->text[0] == '\0' || json_error_code(error) == json_error_out_of_memory)
        return ONUS_OUT_OF_MEMORY(context);
    int line = error->line;
    for (size_t at = 0; at < start; at++)
        line += file->bytes[at] == '\n';
    return ONUS_FAIL(context, ONUS_INVALID, "%s:%d:%d: not a %s in JSON: %s", file->name, line,
                     error->column, document->kind, error->text);
}

static bool check_schema(const onus_document *document)
{
    const json_t *schema = json_object_get(document->root, "schema");
    if (!json_is_number(schema))
        return ONUS_FAIL(document->pool->context, ONUS_INVALID,
                         "%s: a %s is a JSON object with \"schema\": %d", document->name,
                         document->kind, ONUS_STORED_SCHEMA);
    return json_number_value(schema) == ONUS_STORED_SCHEMA ||
           ONUS_FAIL(document->pool->context, ONUS_INVALID,
                     "%s: this %s has schema %g, but this version of Onus reads schema %d",
                     document->name, document->kind, json_number_value(schema), ONUS_STORED_SCHEMA);
}

bool onus_open_document(onus_pool *pool, const onus_file *file, const char *kind, size_t *offset,
                        onus_document *document)
{
    *document = (onus_document){.pool = pool, .name = file->name, .kind = kind};
    const size_t start = offset != NULL ? *offset : 0;
    const char *bytes = file->bytes + start;
    /* Of several objects, each has a line unless a tool has laid it out. */
    const size_t memory = memory_for(bytes, offset != NULL ? strcspn(bytes, "\n") : file->size);
    if (!onus_charge(pool->context, memory))
        return false;
    document->charged = memory;
    json_error_t error;
    const size_t flags = JSON_REJECT_DUPLICATES | (offset != NULL ? JSON_DISABLE_EOF_CHECK : 0);
    feed feed = {pool->context, bytes, file->bytes + file->size};
    document->root = json_load_callback(read_feed, &feed, flags, &error);
    if (document->root == NULL)
        return refuse_syntax(document, file, start, &error);
    if (offset != NULL)
        *offset += (size_t)error.position + strspn(bytes + error.position, " \t\n");
    return check_schema(document);
}

json_t *onus_member(const onus_document *document, const json_t *object, const char *key,
                    json_type type)
{
    static const char *const names[] = {[JSON_OBJECT] = "an object",
                                        [JSON_ARRAY] = "a list",
                                        [JSON_STRING] = "a string",
                                        [JSON_INTEGER] = "a whole number",
                                        [JSON_REAL] = "a number"};
    json_t *member = json_object_get(object, key);
    if (member != NULL &&
        (type == JSON_REAL ? json_is_number(member) : json_typeof(member) == type))
        return member;
    onus_record_failure(document->pool->context, ONUS_INVALID, "", "%s: the %s needs %s as \"%s\"",
                        document->name, document->kind, names[type], key);
    return NULL;
}

static char *copy_string(onus_pool *pool, const json_t *string)
{
    return onus_copy_string(pool, json_string_value(string), json_string_length(string));
}

char *onus_string_member(const onus_document *document, const json_t *object, const char *key)
{
    const json_t *member = onus_member(document, object, key, JSON_STRING);
    return member == NULL ? NULL : copy_string(document->pool, member);
}

bool onus_strings_member(const onus_document *document, const json_t *object, const char *key,
                         onus_strings *strings)
{
    if (json_object_get(object, key) == NULL)
        return true;
    const json_t *list = onus_member(document, object, key, JSON_ARRAY);
    for (size_t at = 0; at < json_array_size(list); at++) {
        if (!json_is_string(json_array_get(list, at)))
            return ONUS_FAIL(document->pool->context, ONUS_INVALID,
                             "%s: \"%s\" may only hold strings", document->name, key);
        char *copy = copy_string(document->pool, json_array_get(list, at));
        if (copy == NULL || !ONUS_PUSH(document->pool, strings, copy))
            return false;
    }
    return list != NULL;
}

bool onus_read_query_words(const onus_document *document, onus_query_words *question)
{
    const json_t *query = onus_member(document, document->root, "query", JSON_OBJECT);
    *question = (onus_query_words){0};
    for (size_t aspect = 0; query != NULL && aspect < ONUS_ASPECT_COUNT; aspect++) {
        const char *key = onus_aspect_keys[aspect];
        if (aspect >= ONUS_ASKED_HELPERS && json_object_get(query, key) == NULL)
            continue;
        question->words[aspect] = onus_string_member(document, query, key);
        if (question->words[aspect] == NULL)
            return false;
    }
    return query != NULL;
}
