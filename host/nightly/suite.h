/* suite.h: the file that lists the nightly checks. */
#ifndef ONUS_HOST_NIGHTLY_SUITE_H
#define ONUS_HOST_NIGHTLY_SUITE_H

#include "frontends/formats/files.h"
#include "host/nightly/rule.h"
#include "host/query/settings.h"

/** The changes that a check can be told to ignore. */
typedef enum onus_topic { ONUS_VALUES, ONUS_VERDICT, ONUS_PATH, ONUS_TOPIC_COUNT } onus_topic;

typedef struct onus_check {
    const char *name;
    const char *fault; /* Why the entry cannot be run; if so, what follows may be unset. */
    const char *stem;  /* The name as part of a file's name. Unique, also if case is ignored. */
    onus_host_settings settings;
    ONUS_LIST(onus_check_rule) rules;
    onus_amount tolerance;
    bool ignores[ONUS_TOPIC_COUNT];
} onus_check;

typedef ONUS_LIST(onus_check) onus_suite;

/** The name with whatever could leave a folder or trouble a file system written as in a URL. */
char *onus_file_stem(onus_pool *pool, const char *name);

/** Reads a suite, whose paths are relative to that of its file. It lives in the pool. A fault in
 *  one entry is kept there; one in the whole is ONUS_INVALID. Takes linear time. */
bool onus_read_suite(onus_pool *pool, const char *path, const onus_file *file, onus_suite *suite);

#endif
