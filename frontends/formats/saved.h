/* saved.h: reads the SavedModel message that onus_save_model() writes. */
#ifndef ONUS_FRONTENDS_FORMATS_SAVED_H
#define ONUS_FRONTENDS_FORMATS_SAVED_H

#include "frontends/formats/input/stream.h"
#include "frontends/formats/load.h"

/** Whether the bytes at hand start a saved model. */
bool onus_is_saved_model(const onus_stream *content);

/** Sets the model, its source and its program. Holds the file in memory while it does. */
bool onus_read_saved_model(onus_pool *pool, onus_stream *content, onus_load_options options,
                           onus_loaded *loaded);

/** Likewise from the packed message, whose magic and version are not checked. */
bool onus_unpack_saved_model(onus_pool *pool, const uint8_t *bytes, size_t size,
                             onus_load_options options, onus_loaded *loaded);

#endif
