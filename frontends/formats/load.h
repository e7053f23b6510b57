/* load.h: loads a model from a file of any format, which it recognises by content.
 *
 * Paths, packing, encodings and failures are as in files.h. Results live in the pool. */
#ifndef ONUS_FRONTENDS_FORMATS_LOAD_H
#define ONUS_FRONTENDS_FORMATS_LOAD_H

#include "frontends/prism/prism.h"

typedef struct onus_load_options {
    const char *constants; /* "N=4,MAX=2", or NULL. */
    uint32_t max_states;   /* 0 for the default. */
} onus_load_options;

/** How to get what a model lacks. Each is a sentence without a full stop, or NULL if the format
 *  has nothing to add. */
typedef struct onus_advice {
    const char *modules;
    const char *actions;
    const char *variables; /* For a model without any, and for one variable that is missing. */
    const char *labels;
} onus_advice;

typedef struct onus_loaded {
    onus_model model;            /* Well formed, with the labels "init" and "deadlock". */
    onus_prism_program *program; /* For onus_prism_select(); NULL without a PRISM source. */
    const char *format;          /* "prism", "drn", "umb", "explicit", "storm-explicit", "saved" */
    const char *source_name;     /* The file's name, or the one that a saved model records. */
    const char *source_text;     /* The PRISM source, or NULL. */
    const char *constants;       /* Those that the model was built with, or NULL. */
    onus_advice advice;
    onus_strings notes; /* For the user. */
} onus_loaded;

/** Takes time and memory linear in the file, or in the model that a program describes. */
bool onus_load_model(onus_pool *pool, const char *path, onus_load_options options,
                     onus_loaded *loaded);

/** Packs the model with its source as a SavedModel, which onus_load_model() reads back. */
bool onus_save_model(onus_pool *pool, const onus_loaded *loaded, uint8_t **bytes, size_t *size);

#endif
