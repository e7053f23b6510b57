/* jobs.h: the jobs that bridge.h lists, and what they share. */
#ifndef ONUS_HOST_BRIDGE_JOBS_H
#define ONUS_HOST_BRIDGE_JOBS_H

#include "host/bridge/bridge.h"
#include "host/query/inquiry.h"

typedef struct onus_bridge_job {
    onus_pool *pool;
    const onus_bridge_call *call;
    onus_host_settings settings; /* The options among the arguments. */
} onus_bridge_job;

/** The first argument with that key; all NULL if there is none. */
onus_bridge_item onus_argument(const onus_bridge_job *job, const char *key);

/** The message that an argument holds, or NULL on failure. */
void *onus_message_argument(const onus_bridge_job *job, const char *key,
                            const ProtobufCMessageDescriptor *descriptor);

/** The argument "model", in the pool. */
bool onus_model_argument(onus_pool *pool, const onus_bridge_job *job, onus_load_options options,
                         onus_loaded *loaded);

/** Emits nothing for NULL. */
void onus_emit_text(const onus_bridge_job *job, const char *key, const char *text);

void onus_emit_texts(const onus_bridge_job *job, const char *key, const onus_strings *texts);

typedef bool onus_bridge_work(const onus_bridge_job *job);
onus_bridge_work onus_bridge_load, onus_bridge_outline, onus_bridge_select, onus_bridge_save;
onus_bridge_work onus_bridge_analyze, onus_bridge_merge, onus_bridge_page;

#endif
