/* path.h: reads a counterexample file and finds its states in a model.
 *
 * The file has a state per line, as `(x=1, y=2)`, `(1,2)` or `#17`, or is a PRISM log or a table
 * from PRISM's -simpath. In the first three a line `loop` starts a lasso's loop. Paths, packing,
 * encodings and failures are as in files.h. Whether the states form a counterexample is for the
 * plugin to check. */
#ifndef ONUS_FRONTENDS_FORMATS_PATH_H
#define ONUS_FRONTENDS_FORMATS_PATH_H

#include "model/model.h"

typedef struct onus_path_file {
    const char *file_name; /* For messages. */
    size_t state_count;    /* At least 1. */
    uint32_t *states;
    uint32_t *lines;      /* Per state, its line in the file, from 1. */
    size_t mover_count;   /* 0, or one fewer than the states. */
    char **movers;        /* As in Counterexample in onus.proto. */
    uint32_t loop_length; /* Likewise; 0 unless the file has a line `loop`. */
    onus_strings notes;   /* For the user. */
} onus_path_file;

/** The result lives in the pool. Takes time linear in the file and in the model's valuations. */
bool onus_read_path(onus_pool *pool, const char *file, const onus_model *model,
                    onus_path_file *path);

#endif
