/* document.h: JSON values that know their path, for messages. Access takes constant time. */
#ifndef ONUS_FRONTENDS_JANI_DOCUMENT_H
#define ONUS_FRONTENDS_JANI_DOCUMENT_H

#include "base/text.h"

#include <jansson.h>

typedef struct jani_document {
    onus_context *context;
    json_t *root;
    size_t charged; /* To the context's budget. */
} jani_document;

/** A node must not outlive its parent. */
typedef struct jani_node {
    const json_t *json; /* NULL if it is absent. */
    const struct jani_node *parent;
    const char *key; /* NULL for an item of a list; at the root, the file's name. */
    size_t index;
} jani_node;

/** Parses the text, in linear time. Close the document even if that fails. */
bool jani_open(onus_context *context, const char *file_name, const char *text, size_t length,
               jani_document *document);
void jani_close(jani_document *document);

/** A member that is `null` counts as absent. */
jani_node jani_member(const jani_node *object, const char *key);

static inline jani_node jani_item(const jani_node *list, size_t index)
{
    return (jani_node){json_array_get(list->json, index), list, NULL, index};
}

/** `for (JANI_EACH(item, &list))` declares a node for each item. */
#define JANI_EACH(item, list)                                                                      \
    jani_node item = jani_item((list), 0);                                                         \
    (item).json != NULL;                                                                           \
    (item) = jani_item((list), (item).index + 1)

/** Appends "file: automata[0].edges[3]". */
void jani_write_path(onus_text *text, const jani_node *node);

/** Records "file: path: message" as ONUS_INVALID. */
void jani_report(onus_context *context, const jani_node *node, const char *format, ...)
    ONUS_PRINTF(3, 4);
#define JANI_FAIL(context, node, ...) (jani_report((context), (node), __VA_ARGS__), false)

/** A string that is not empty, or NULL on failure. It lives as long as the document. */
const char *jani_name(onus_context *context, const jani_node *node);
const char *jani_name_at(onus_context *context, const jani_node *object, const char *key);

/** Fails unless the member is a list or absent. */
bool jani_list(onus_context *context, const jani_node *object, const char *key, jani_node *list);

/** Fails unless the member is true, false or absent, which counts as false. */
bool jani_flag(onus_context *context, const jani_node *object, const char *key, bool *flag);

/** Fails unless the node is an object with no other members than these, which are separated by
 *  blanks, "comment" and extensions named "x-...". Leaving one out could change the model. */
bool jani_object(onus_context *context, const jani_node *node, const char *keys);

/** Whether the word is among those that blanks separate. */
bool jani_is_among(const char *word, const char *words);

#endif
