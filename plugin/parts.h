/* parts.h: the parts of a sharded query, and their joining. Both take linear time. */
#ifndef ONUS_PLUGIN_PARTS_H
#define ONUS_PLUGIN_PARTS_H

#include "plugin/prepared.h"

enum { ONUS_PART_FORMAT_VERSION = 2 };

/** Replaces the result so far by a part that holds it and the shard's tally, which is NULL if the
 *  result has its values already. */
bool onus_write_part(onus_pool *pool, const Onus__Model *model, const onus_prepared *prepared,
                     const onus_tally *tally, Onus__Result *result);

/** The result of the unsharded query, in the pool. Fails with ONUS_INVALID, naming "parts[i]", if
 *  a part is damaged, foreign, repeated or from a later release, or if one is missing. */
bool onus_merge_parts(onus_pool *pool, const ProtobufCBinaryData *packed, size_t count,
                      Onus__Result **result);

#endif
