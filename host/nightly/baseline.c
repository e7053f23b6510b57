/* A snapshot to and from its file. */
#include "host/cli/json_input.h"
#include "host/nightly/snapshot.h"
#include "host/query/failure.h"
#include "host/report/escape.h"

#include <math.h>

static const char *const figure_keys[ONUS_FIGURE_COUNT] = {"property_value", "value_of_none",
                                                           "value_of_all"};

/* Closes the object. An infinite end, and a value next to one, are null. */
static void write_amount(onus_json *json, const onus_amount *amount)
{
    onus_json_optional(json, "exact", amount->exact);
    onus_json_number(json, "value", amount->value);
    if (amount->exact == NULL) {
        onus_json_number(json, "low", amount->low);
        onus_json_number(json, "high", amount->high);
    }
    onus_json_close(json, '}');
}

void onus_write_baseline(onus_text *text, const onus_snapshot *snapshot)
{
    onus_json json = {.text = text};
    onus_json_open(&json, NULL, '{');
    onus_json_count(&json, "schema", ONUS_STORED_SCHEMA);
    onus_write_query_words(&json, &snapshot->question);
    if (snapshot->holds != NULL)
        onus_json_literal(&json, "holds",
                          strcmp(snapshot->holds, "unknown") == 0 ? "null" : snapshot->holds);
    for (onus_snapshot_figure figure = 0; figure < ONUS_FIGURE_COUNT; figure++) {
        if (!snapshot->has_figure[figure])
            continue;
        onus_json_open_inline(&json, figure_keys[figure], '{');
        write_amount(&json, &snapshot->figures[figure]);
    }
    onus_json_string(&json, "verdict", snapshot->verdict);
    onus_json_open(&json, "actors", '[');
    for (size_t at = 0; at < snapshot->standings.count && onus_text_goes_on(text, at); at++) {
        const onus_standing *standing = &snapshot->standings.items[at];
        onus_json_open_inline(&json, NULL, '{');
        onus_json_string(&json, "name", standing->name);
        onus_json_string(&json, "kind", standing->kind);
        write_amount(&json, &standing->amount);
    }
    onus_json_close(&json, ']');
    onus_json_open_inline(&json, "unlisted", '{');
    write_amount(&json, &snapshot->unlisted);
    onus_json_strings(&json, "counterexample", snapshot->path.items, snapshot->path.count);
    if (snapshot->loop_length > 0)
        onus_json_count(&json, "loop_length", snapshot->loop_length);
    onus_json_open(&json, "modules", '{');
    for (size_t at = 0; at < snapshot->modules.count; at++)
        onus_json_string(&json, snapshot->modules.items[at].name, snapshot->modules.items[at].hash);
    onus_json_close(&json, '}');
    onus_json_close(&json, '}');
}

static bool read_number(const onus_document *document, const json_t *object, const char *key,
                        double *number)
{
    *number = INFINITY;
    if (json_is_null(json_object_get(object, key)))
        return true;
    const json_t *member = onus_member(document, object, key, JSON_REAL);
    *number = json_number_value(member);
    return member != NULL;
}

static bool read_amount(const onus_document *document, const json_t *object, onus_amount *amount)
{
    onus_context *context = document->pool->context;
    *amount = (onus_amount){0};
    if (object == NULL || !read_number(document, object, "value", &amount->value))
        return false;
    if (json_object_get(object, "exact") != NULL) {
        amount->exact = onus_string_member(document, object, "exact");
        return amount->exact != NULL &&
               (onus_is_fraction(amount->exact) ||
                ONUS_FAIL(context, ONUS_INVALID, "%s: '%s' is not a fraction such as 2/3",
                          document->name, amount->exact));
    }
    return read_number(document, object, "low", &amount->low) &&
           read_number(document, object, "high", &amount->high) &&
           (amount->low <= amount->high ||
            ONUS_FAIL(context, ONUS_INVALID, "%s: \"low\" is above \"high\"", document->name));
}

static bool read_amount_at(const onus_document *document, const char *key, onus_amount *amount)
{
    return read_amount(document, onus_member(document, document->root, key, JSON_OBJECT), amount);
}

static bool read_standings(const onus_document *document, onus_snapshot *snapshot)
{
    onus_pool *pool = document->pool;
    const json_t *actors = onus_member(document, document->root, "actors", JSON_ARRAY);
    for (size_t at = 0; at < json_array_size(actors); at++) {
        const json_t *actor = json_array_get(actors, at);
        onus_standing standing = {.name = onus_string_member(document, actor, "name")};
        standing.kind = onus_string_member(document, actor, "kind");
        if (standing.name == NULL || standing.kind == NULL || !onus_tick(pool->context, at) ||
            !read_amount(document, actor, &standing.amount) ||
            !ONUS_PUSH(pool, &snapshot->standings, standing))
            return false;
    }
    return actors != NULL && (onus_index_snapshot(pool, snapshot) ||
                              onus_locate_failure(pool->context, document->name, NULL));
}

static bool read_modules(const onus_document *document, onus_module_prints *prints)
{
    json_t *modules = onus_member(document, document->root, "modules", JSON_OBJECT);
    for (void *at = json_object_iter(modules); at != NULL;
         at = json_object_iter_next(modules, at)) {
        const char *name = json_object_iter_key(at);
        const onus_module_print print = {onus_format(document->pool, "%s", name),
                                         onus_string_member(document, modules, name)};
        if (print.name == NULL || print.hash == NULL || !ONUS_PUSH(document->pool, prints, print))
            return false;
    }
    return modules != NULL;
}

bool onus_read_baseline(onus_pool *pool, const onus_file *file, onus_snapshot *snapshot)
{
    ONUS_DOCUMENT(document);
    *snapshot = (onus_snapshot){0};
    if (!onus_open_document(pool, file, "baseline", NULL, &document) ||
        !onus_read_query_words(&document, &snapshot->question))
        return false;
    snapshot->verdict = onus_string_member(&document, document.root, "verdict");
    for (onus_snapshot_figure figure = 0; figure < ONUS_FIGURE_COUNT; figure++) {
        snapshot->has_figure[figure] = json_object_get(document.root, figure_keys[figure]) != NULL;
        if (snapshot->has_figure[figure] &&
            !read_amount_at(&document, figure_keys[figure], &snapshot->figures[figure]))
            return false;
    }
    const json_t *holds = json_object_get(document.root, "holds");
    if (holds != NULL && !json_is_boolean(holds) && !json_is_null(holds))
        return ONUS_FAIL(pool->context, ONUS_INVALID,
                         "%s: the baseline needs true, false or null as \"holds\"", file->name);
    if (holds != NULL)
        snapshot->holds = json_is_null(holds) ? "unknown" : json_is_true(holds) ? "true" : "false";
    snapshot->loop_length =
        (size_t)json_integer_value(json_object_get(document.root, "loop_length"));
    return snapshot->verdict != NULL && read_standings(&document, snapshot) &&
           read_amount_at(&document, "unlisted", &snapshot->unlisted) &&
           onus_strings_member(&document, document.root, "counterexample", &snapshot->path) &&
           read_modules(&document, &snapshot->modules);
}
