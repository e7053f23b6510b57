/* inventory.h: what `onus info` says about a model. The writers fail as the text does. */
#ifndef ONUS_HOST_REPORT_INVENTORY_H
#define ONUS_HOST_REPORT_INVENTORY_H

#include "frontends/formats/load.h"

typedef struct onus_inventory {
    const onus_model *model;           /* Borrowed. */
    const onus_properties *properties; /* The file's own, which all have names. Likewise. */
    onus_strings actions;              /* The named ones, in the order of the model's origins. */
} onus_inventory;

/** Takes time linear in the model's origins. */
bool onus_take_inventory(onus_pool *pool, const onus_loaded *loaded, onus_inventory *inventory);

void onus_write_inventory_table(onus_text *text, const onus_inventory *inventory);
void onus_write_inventory_json(onus_text *text, const onus_inventory *inventory);
void onus_write_inventory_csv(onus_text *text, const onus_inventory *inventory);

#endif
