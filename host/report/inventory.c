#include "host/report/inventory.h"

#include "base/table.h"
#include "host/report/escape.h"
#include "host/report/json_writer.h"
#include "host/report/lines.h"
#include "host/report/number.h"

enum { SCHEMA = 1, HANG = 4, TITLE_COLUMNS = 16, MOST_NAMES = 200 };

/* The sizes and the lists of names, by their keys in JSON. */
static const char *const size_keys[] = {"states", "choices", "transitions", "initial_states"};
typedef enum list {
    MODULES,
    ACTIONS,
    VARIABLES,
    LABELS,
    REWARDS,
    PLAYERS,
    PROPERTIES,
    LIST_COUNT
} list;
static const char *const list_keys[LIST_COUNT] = {"modules", "actions", "variables", "labels",
                                                  "rewards", "players", "properties"};

bool onus_take_inventory(onus_pool *pool, const onus_loaded *loaded, onus_inventory *inventory)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_model *model = &loaded->model;
    *inventory = (onus_inventory){.model = model, .properties = &loaded->properties};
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
    case LABELS:
        return at < model->label_count ? model->labels[at].name : NULL;
    case REWARDS:
        return at < model->reward_count ? model->rewards[at].name : NULL;
    case PLAYERS:
        return at < model->player_count ? model->players[at] : NULL;
    default:
        return at < inventory->properties->count ? inventory->properties->items[at].name : NULL;
    }
}

/* The lists that most models lack are shown only if there is something in them. */
static bool is_shown(const onus_inventory *inventory, list list)
{
    return list <= LABELS || name_at(inventory, list, 0) != NULL;
}

static const char *kind_word(const onus_model *model)
{
    static const char *const words[] = {"mdp", "dtmc", "ctmc"};
    return model->player_count > 0 ? "smg" : words[model->kind];
}

static void write_names(onus_text *text, const onus_inventory *inventory, list list)
{
    onus_line line = {text, .hang = TITLE_COLUMNS};
    onus_add_words(&line, "", list_keys[list]);
    onus_pad_line(&line, TITLE_COLUMNS, 1);
    onus_text names = onus_text_open(text->pool);
    const char *name = NULL;
    for (size_t at = 0; at < MOST_NAMES && (name = name_at(inventory, list, at)) != NULL; at++) {
        onus_text_format(&names, "%s%s", at > 0 ? ", " : "", *name != '\0' ? name : "(unnamed)");
        if (list == LABELS)
            onus_text_format(&names, " (%s)",
                             onus_grouped(inventory->model->labels[at].state_count).text);
    }
    onus_text_add(&names, name_at(inventory, list, 0) == NULL ? "none" : "");
    onus_text_add(&names, name_at(inventory, list, MOST_NAMES) ? ", … (see --format json)" : "");
    onus_add_words(&line, "", onus_text_finish(&names));
    onus_end_line(&line);
}

static void write_properties(onus_text *text, const onus_properties *properties)
{
    for (size_t at = 0; at < properties->count; at++) {
        const onus_property *property = &properties->items[at];
        onus_line line = {text, .hang = TITLE_COLUMNS + HANG};
        onus_add_words(&line, "", at == 0 ? list_keys[PROPERTIES] : "");
        onus_pad_line(&line, TITLE_COLUMNS, 1);
        onus_add_words(&line, "",
                       onus_format(text->pool, "%s: %s%s", property->name, property->text,
                                   property->unsupported != NULL ? " (unsupported)" : ""));
        onus_end_line(&line);
    }
}

void onus_write_inventory_table(onus_text *text, const onus_inventory *inventory)
{
    onus_text_format(text, "%-*s%s\n", TITLE_COLUMNS, "kind", kind_word(inventory->model));
    for (size_t at = 0; at < ONUS_COUNT_OF(size_keys); at++)
        onus_text_format(text, "%-*s%u\n", TITLE_COLUMNS, size_keys[at],
                         size_at(inventory->model, at));
    for (list list = 0; list < PROPERTIES; list++)
        if (is_shown(inventory, list))
            write_names(text, inventory, list);
    write_properties(text, inventory->properties);
}

void onus_write_inventory_json(onus_text *text, const onus_inventory *inventory)
{
    const onus_model *model = inventory->model;
    onus_json json = {.text = text};
    onus_json_open(&json, NULL, '{');
    onus_json_count(&json, "schema", SCHEMA);
    onus_json_string(&json, "kind", kind_word(model));
    for (size_t at = 0; at < ONUS_COUNT_OF(size_keys); at++)
        onus_json_count(&json, size_keys[at], size_at(model, at));
    for (list list = 0; list < LIST_COUNT; list++) {
        if (!is_shown(inventory, list))
            continue;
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
    onus_text_format(text, "key,value\nkind,%s\n", kind_word(inventory->model));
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
