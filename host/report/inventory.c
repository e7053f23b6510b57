#include "host/report/inventory.h"

#include "base/table.h"
#include "host/report/escape.h"
#include "host/report/json_writer.h"
#include "host/report/number.h"

enum { SCHEMA = 1, LINE_COLUMNS = 92, TITLE_COLUMNS = 16, MOST_NAMES = 200 };

static const char *const kind_words[] = {"mdp", "dtmc", "ctmc"};

/* The sizes and the lists of names, by their keys in JSON. */
static const char *const size_keys[] = {"states", "choices", "transitions", "initial_states"};
typedef enum list { MODULES, ACTIONS, VARIABLES, LABELS, LIST_COUNT } list;
static const char *const list_keys[LIST_COUNT] = {"modules", "actions", "variables", "labels"};

bool onus_take_inventory(onus_pool *pool, const onus_model *model, onus_inventory *inventory)
{
    ONUS_SCRATCH(scratch, pool->context);
    *inventory = (onus_inventory){.model = model};
    onus_table seen = {0};
    for (uint32_t at = 0; at < model->origin_count; at++) {
        char *action = model->origins[at].action;
        if (*action == '\0')
            continue;
        const uint32_t number = onus_table_add(&scratch, &seen, action, strlen(action));
        if (number == ONUS_NONE || !onus_tick(pool->context, at) ||
            (number == inventory->actions.count && !ONUS_PUSH(pool, &inventory->actions, action)))
            return false;
    }
    return true;
}

static uint32_t size_at(const onus_model *model, size_t at)
{
    const uint32_t sizes[] = {model->state_count, model->choice_count, model->transition_count,
                              model->initial_count};
    return sizes[at];
}

/* NULL past the end. */
static const char *name_at(const onus_inventory *inventory, list list, size_t at)
{
    const onus_model *model = inventory->model;
    switch (list) {
    case MODULES:
        return at < model->module_count ? model->modules[at] : NULL;
    case ACTIONS:
        return at < inventory->actions.count ? inventory->actions.items[at] : NULL;
    case VARIABLES:
        return at < model->variable_count ? model->variables[at].name : NULL;
    default:
        return at < model->label_count ? model->labels[at].name : NULL;
    }
}

static void write_names(onus_text *text, const onus_inventory *inventory, list list)
{
    onus_text_format(text, "%-*s%s", TITLE_COLUMNS, list_keys[list],
                     name_at(inventory, list, 0) == NULL ? "none" : "");
    size_t column = TITLE_COLUMNS;
    const char *name = NULL;
    for (size_t at = 0; at < MOST_NAMES && (name = name_at(inventory, list, at)) != NULL; at++) {
        onus_numeral count = {""};
        if (list == LABELS)
            count = onus_grouped(inventory->model->labels[at].state_count);
        const size_t width = onus_columns(name) + strlen(count.text) + strlen(" (), ");
        if (at > 0 && column + width > LINE_COLUMNS) {
            onus_text_format(text, ",\n%*s", TITLE_COLUMNS, "");
            column = TITLE_COLUMNS;
        } else if (at > 0) {
            onus_text_add(text, ", ");
        }
        onus_fill(text, ONUS_AS_LINE, list == LABELS ? "$ ($)" : "$", name, count.text);
        column += width;
    }
    onus_text_add(text, name_at(inventory, list, MOST_NAMES) ? ", … (see --format json)\n" : "\n");
}

void onus_write_inventory_table(onus_text *text, const onus_inventory *inventory)
{
    onus_text_format(text, "%-*s%s\n", TITLE_COLUMNS, "kind", kind_words[inventory->model->kind]);
    for (size_t at = 0; at < ONUS_COUNT_OF(size_keys); at++)
        onus_text_format(text, "%-*s%u\n", TITLE_COLUMNS, size_keys[at],
                         size_at(inventory->model, at));
    for (list list = 0; list < LIST_COUNT; list++)
        write_names(text, inventory, list);
}

void onus_write_inventory_json(onus_text *text, const onus_inventory *inventory)
{
    const onus_model *model = inventory->model;
    onus_json json = {.text = text};
    onus_json_open(&json, NULL, '{');
    onus_json_count(&json, "schema", SCHEMA);
    onus_json_string(&json, "kind", kind_words[model->kind]);
    for (size_t at = 0; at < ONUS_COUNT_OF(size_keys); at++)
        onus_json_count(&json, size_keys[at], size_at(model, at));
    for (list list = 0; list < LIST_COUNT; list++) {
        onus_json_open_inline(&json, list_keys[list], '[');
        for (size_t at = 0; name_at(inventory, list, at) != NULL; at++)
            onus_json_string(&json, NULL, name_at(inventory, list, at));
        onus_json_close(&json, ']');
    }
    onus_json_open_inline(&json, "label_states", '{');
    for (uint32_t at = 0; at < model->label_count; at++)
        onus_json_count(&json, model->labels[at].name, model->labels[at].state_count);
    onus_json_close(&json, '}');
    onus_json_close(&json, '}');
}

void onus_write_inventory_csv(onus_text *text, const onus_inventory *inventory)
{
    onus_text_format(text, "key,value\nkind,%s\n", kind_words[inventory->model->kind]);
    for (size_t at = 0; at < ONUS_COUNT_OF(size_keys); at++)
        onus_text_format(text, "%s,%u\n", size_keys[at], size_at(inventory->model, at));
    for (list list = 0; list < LIST_COUNT; list++) {
        for (size_t at = 0; name_at(inventory, list, at) != NULL; at++) {
            onus_text_format(text, "%s,", list_keys[list]);
            onus_write_cell(text, name_at(inventory, list, at));
            onus_text_add(text, "\n");
        }
    }
}
