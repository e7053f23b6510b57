/* load.h: loads a model from a file of any format, which it recognises by content.
 *
 * Paths, packing, encodings and failures are as in files.h. Results live in the pool. */
#ifndef ONUS_FRONTENDS_FORMATS_LOAD_H
#define ONUS_FRONTENDS_FORMATS_LOAD_H

#include "frontends/properties/properties.h"

typedef struct onus_load_options {
    const char *constants; /* "N=4,MAX=2", or NULL. */
    uint32_t max_states;   /* 0 for the default. */
    /* What will be asked, so that no more is built or read; it may be empty. NULL for anything. */
    const onus_properties *properties;
    const char *target;  /* With an empty list: NULL, or the states to avoid or to reach. */
    bool may_stop_early; /* A program is not explored beyond the states that decide all that. */
    /* In their place the file's own, if it has any: the one with this name, or all for NULL. */
    bool wants_own_properties;
    const char *own_property;
    bool lists_rewards_only; /* A program's reward structures are named, but get no values. */
} onus_load_options;

/** Whether a question may count rewards. */
static inline bool onus_wants_rewards(onus_load_options options)
{
    return options.properties == NULL || options.properties->count > 0;
}

/** How to get what a model lacks. Each is a sentence without a full stop, or NULL if the format
 *  has nothing to add. */
typedef struct onus_advice {
    const char *modules;
    const char *actions;
    const char *variables; /* For a model without any, and for one variable that is missing. */
    const char *labels;
} onus_advice;

typedef struct onus_loaded {
    onus_model model;           /* Well formed, with the labels "init" and "deadlock". */
    onus_network *program;      /* For onus_prism_select(); NULL without a source. */
    const char *format;         /* "prism", "jani", "drn", "umb", "saved", "[storm-]explicit" */
    const char *source_name;    /* The file's name, or the one that a saved model records. */
    const char *source_text;    /* The PRISM or JANI source, or NULL. */
    const char *constants;      /* Those that the model was built with, or NULL. */
    onus_properties properties; /* The file's own; perhaps only the wanted one. */
    bool merged_commands;       /* These two are as in SavedModel in onus.proto, */
    const char *untimed;        /* but this is NULL for none. */
    onus_advice advice;
    onus_strings notes; /* For the user. */
} onus_loaded;

/** Takes time and memory linear in the file, or in the model that a program describes. */
bool onus_load_model(onus_pool *pool, const char *path, onus_load_options options,
                     onus_loaded *loaded);

/** Gives a model that has its source and constants the program, and JANI's own properties. */
bool onus_parse_source(onus_pool *pool, onus_loaded *loaded);

/** Refuses a query that would be answered wrongly for what the file left out, and notes one that
 *  could mislead. Takes time linear in its windows. */
bool onus_check_query_fits(onus_pool *pool, const onus_loaded *loaded, const Onus__Query *query,
                           onus_strings *notes);

/** Packs the model with its source as a SavedModel, which onus_load_model() reads back. */
bool onus_save_model(onus_pool *pool, const onus_loaded *loaded, uint8_t **bytes, size_t *size);

#endif
