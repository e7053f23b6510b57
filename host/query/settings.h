/* settings.h: the options that were given, from a command line or from a suite's entry.
 *
 * Texts are borrowed or live in the pool. Bad usage is ONUS_INVALID. */
#ifndef ONUS_HOST_QUERY_SETTINGS_H
#define ONUS_HOST_QUERY_SETTINGS_H

#include "base/text.h"
#include "host/query/options.h"

/** All zero if the option was not given. */
typedef struct onus_setting {
    char *text;     /* As it was given; "" without an argument. */
    uint64_t count; /* A count, a size in bytes, or a word's place. */
    double number;  /* A fraction or seconds. */
} onus_setting;

typedef struct onus_host_settings {
    onus_verb_id verb;
    onus_strings operands;
    onus_setting of[ONUS_OPTION_COUNT];
} onus_host_settings;

static inline bool onus_given(const onus_host_settings *settings, size_t option)
{
    return settings->of[option].text != NULL;
}

/** A copy of part of an argument without the blanks around it, or NULL. */
char *onus_trimmed_copy(onus_pool *pool, const char *start, size_t length);

/** The option of that name which the settings' command takes, or ONUS_NONE with a failure that
 *  suggests another. Messages put `prefix` before names. */
uint32_t onus_find_option(onus_context *context, onus_verb_id verb, const char *prefix,
                          const char *name);

/** Parses an option's argument. Giving it twice with different values is a failure. */
bool onus_set_option(onus_pool *pool, onus_host_settings *settings, size_t option, char *text);

/** Refuses options that contradict each other or would do nothing. */
bool onus_check_settings(onus_context *context, const onus_host_settings *settings);

/** Gives the context the settings' threads, and their limits counted from now. */
void onus_apply_limits(onus_context *context, const onus_host_settings *settings);

#endif
