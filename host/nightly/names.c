#include "host/nightly/names.h"

uint32_t *onus_sorted_order(onus_pool *pool, size_t count, onus_comparison *compare,
                            const void *data)
{
    uint32_t *order = ONUS_NEW(pool, uint32_t, count);
    for (uint32_t at = 0; order != NULL && at < count; at++)
        order[at] = at;
    return order != NULL && onus_sort(pool->context, order, count, compare, data) ? order : NULL;
}

typedef struct assignment {
    const char *text; /* "s=2" */
    uint32_t rank;    /* Of its variable in the model; ONUS_NONE without one. */
} assignment;

typedef ONUS_LIST(assignment) assignments;

static int compare_assignments(const void *data, uint32_t left, uint32_t right)
{
    const assignment *one = &((const assignment *)data)[left];
    const assignment *other = &((const assignment *)data)[right];
    return one->rank != other->rank ? (one->rank < other->rank ? -1 : 1)
                                    : strcmp(one->text, other->text);
}

static bool split(onus_pool *pool, char *list, const char *separator, const onus_model *model,
                  assignments *found)
{
    while (list != NULL) {
        char *end = strstr(list, separator);
        if (end != NULL)
            *end = '\0';
        const char *variable = model ? onus_copy_string(pool, list, strcspn(list, "=")) : "";
        if (variable == NULL)
            return false;
        const assignment next = {list, model ? onus_find_variable(model, variable) : ONUS_NONE};
        if (!ONUS_PUSH(pool, found, next))
            return false;
        list = end != NULL ? end + strlen(separator) : NULL;
    }
    return true;
}

/* Sorts the assignments in the part of `text` from `start` up to `end`. */
static char *reorder(onus_pool *pool, const char *text, size_t start, size_t end,
                     const char *separator, const onus_model *model)
{
    ONUS_SCRATCH(scratch, pool->context);
    assignments found = {0};
    char *list = onus_copy_string(&scratch, text + start, end - start);
    if (list == NULL || !split(&scratch, list, separator, model, &found))
        return NULL;
    const uint32_t *order =
        onus_sorted_order(&scratch, found.count, compare_assignments, found.items);
    if (order == NULL)
        return NULL;
    onus_text sorted = onus_text_open(pool);
    onus_text_append(&sorted, text, start);
    for (size_t at = 0; at < found.count; at++)
        onus_text_format(&sorted, "%s%s", at > 0 ? separator : "", found.items[order[at]].text);
    onus_text_add(&sorted, text + end);
    return onus_text_finish(&sorted);
}

static bool names_state(const char *kind)
{
    return strcmp(kind, "state") == 0 || strcmp(kind, "transition") == 0;
}

char *onus_reorder_actor(onus_pool *pool, const char *name, const char *kind,
                         const onus_model *model)
{
    const char *action = strcmp(kind, "transition") == 0 ? strrchr(name, '/') : NULL;
    const size_t end = action != NULL ? (size_t)(action - name) : strlen(name);
    return reorder(pool, name, 0, names_state(kind) ? end : 0, ",", model);
}

char *onus_canonical_state(onus_pool *pool, const char *text)
{
    const size_t length = strlen(text);
    if (length < 2 || text[0] != '(')
        return onus_format(pool, "#");
    return reorder(pool, text, 1, length - 1, ", ", NULL);
}

const char *onus_after_number(const char *name, const char *kind)
{
    return names_state(kind) && name[0] == '#' ? name + 1 + strspn(name + 1, "0123456789") : NULL;
}
