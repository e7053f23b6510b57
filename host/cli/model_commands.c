/* onus info and onus convert: the commands that only load a model. */
#include "host/cli/commands.h"
#include "host/cli/output.h"
#include "host/cli/terminal.h"
#include "host/query/query.h"
#include "host/report/inventory.h"

#include <unistd.h>

static bool load(onus_pool *pool, const onus_host_settings *settings, onus_loaded *loaded)
{
    onus_limit_process(pool->context, settings);
    onus_load_options options = onus_load_options_of(settings);
    options.lists_rewards_only = settings->verb == ONUS_INFO;
    if (!onus_check_outputs(pool->context, settings) ||
        !onus_load_model(pool, settings->operands.items[0], options, loaded))
        return false;
    onus_print_notes(&loaded->notes);
    return true;
}

bool onus_run_info(onus_pool *pool, onus_host_settings *settings, onus_exit *exit)
{
    static void (*const writers[])(onus_text *, const onus_inventory *) = {
        [ONUS_TABLE] = onus_write_inventory_table,
        [ONUS_JSON] = onus_write_inventory_json,
        [ONUS_CSV] = onus_write_inventory_csv,
    };
    (void)exit;
    onus_loaded loaded;
    onus_inventory inventory;
    if (!load(pool, settings, &loaded) || !onus_take_inventory(pool, &loaded, &inventory))
        return false;
    onus_text text = onus_text_open(pool);
    writers[settings->of[ONUS_OPTION_FORMAT].count](&text, &inventory);
    return onus_write_text(&text, onus_output_path(settings));
}

bool onus_run_convert(onus_pool *pool, onus_host_settings *settings, onus_exit *exit)
{
    (void)exit;
    const char *path = onus_output_path(settings);
    if (onus_is_standard_output(path) && isatty(STDOUT_FILENO))
        return ONUS_FAIL(pool->context, ONUS_INVALID,
                         "a saved model is binary; name a file for it: onus convert MODEL FILE");
    onus_loaded loaded;
    uint8_t *bytes = NULL;
    size_t size = 0;
    return load(pool, settings, &loaded) && onus_save_model(pool, &loaded, &bytes, &size) &&
           onus_write_file(pool->context, path, bytes, size);
}
