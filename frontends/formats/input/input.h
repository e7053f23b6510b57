/* input.h: opens a file, a pipe or standard input ("-"), and unpacks it. */
#ifndef ONUS_FRONTENDS_FORMATS_INPUT_INPUT_H
#define ONUS_FRONTENDS_FORMATS_INPUT_INPUT_H

#include "frontends/formats/input/tar.h"

typedef struct onus_input {
    onus_pool pool; /* Owns the streams. */
    int descriptor;
    uint64_t file_size; /* 0 if unknown. */
    onus_stream *file;
    onus_tar tar;         /* At its first member, if the file is an archive. */
    onus_stream *content; /* Of an archive its one member; a second one is a fault. */
} onus_input;

/** Declares an input that closes itself when its scope ends. */
#define ONUS_INPUT(name, context)                                                                  \
    __attribute__((cleanup(onus_input_close)))                                                     \
    onus_input name = {.pool = onus_pool_open(context), .descriptor = -1}

/** Messages call the file `name`, which is borrowed. Waiting for a pipe polls the context. */
bool onus_input_open(onus_input *input, const char *path, const char *name);

void onus_input_close(onus_input *input);

#endif
