#include "host/query/query.h"

#include "host/query/shard.h"
#include "wire/message.h"

#include <assert.h>

onus_load_options onus_load_options_of(const onus_host_settings *settings)
{
    return (onus_load_options){.constants = settings->of[ONUS_OPTION_CONST].text,
                               .max_states = (uint32_t)settings->of[ONUS_OPTION_MAX_STATES].count};
}

/* Where a field such as "diagram.view" is; NULL if the message around it is absent. */
static void *find_field(Onus__Query *query, const char *name,
                        const ProtobufCFieldDescriptor **field)
{
    const char *dot = strchr(name, '.');
    assert(dot == NULL || strncmp(name, "diagram.", strlen("diagram.")) == 0);
    ProtobufCMessage *message = dot == NULL ? &query->base : (ProtobufCMessage *)query->diagram;
    if (message == NULL)
        return NULL;
    *field = protobuf_c_message_descriptor_get_field_by_name(message->descriptor,
                                                             dot == NULL ? name : dot + 1);
    assert(*field != NULL && (*field)->label != PROTOBUF_C_LABEL_REPEATED);
    return (char *)message + (*field)->offset;
}

static bool set_field(onus_pool *pool, Onus__Query *query, const char *name, onus_setting setting)
{
    const ProtobufCFieldDescriptor *field = NULL;
    void *member = name == NULL ? NULL : find_field(query, name, &field);
    if (member == NULL)
        return true;
    switch (field->type) {
    case PROTOBUF_C_TYPE_MESSAGE:
        if (*(void **)member == NULL)
            *(void **)member = onus_new_message(pool, field->descriptor);
        if (*(void **)member != NULL && field->descriptor == &onus__state_set__descriptor)
            (*(Onus__StateSet **)member)->text = setting.text;
        return *(void **)member != NULL;
    case PROTOBUF_C_TYPE_STRING:
        *(char **)member = setting.text;
        return true;
    case PROTOBUF_C_TYPE_DOUBLE:
        *(double *)member = setting.number;
        return true;
    case PROTOBUF_C_TYPE_UINT64:
        *(uint64_t *)member = setting.count;
        return true;
    default: /* Enums, Booleans and the other counts. */
        *(uint32_t *)member = (uint32_t)setting.count;
        return true;
    }
}

static bool read_scheme_names(onus_pool *pool, const char *actors, Onus__Query *query)
{
    onus_strings names = {0};
    const char *separator = actors == NULL ? NULL : strchr(actors, ':');
    for (; separator != NULL; separator = strchr(separator + 1, ',')) {
        char *name = onus_trimmed_copy(pool, separator + 1, strcspn(separator + 1, ","));
        if (name == NULL || !ONUS_PUSH(pool, &names, name))
            return false;
        if (*name == '\0')
            return ONUS_FAIL(pool->context, ONUS_INVALID, "--actors %s has an empty name", actors);
        query->n_scheme_names = names.count;
        query->scheme_names = names.items;
    }
    return true;
}

static bool split_threshold(onus_pool *pool, const char *text, Onus__Query *query)
{
    const char *sign = strrchr(text, '>');
    const bool split = sign != NULL && sign[1] == '=';
    query->actor = onus_trimmed_copy(pool, text, split ? (size_t)(sign - text) : 0);
    query->threshold = onus_trimmed_copy(pool, split ? sign + 2 : "", split ? strlen(sign + 2) : 0);
    if (query->actor == NULL || query->threshold == NULL)
        return false;
    return (*query->actor != '\0' && *query->threshold != '\0') ||
           ONUS_FAIL(pool->context, ONUS_INVALID,
                     "--threshold takes 'ACTOR>=Q', in quotes for the shell, not '%s'", text);
}

bool onus_apply_options(onus_pool *pool, const onus_host_settings *settings, Onus__Query *query)
{
    for (size_t option = 0; option < ONUS_OPTION_COUNT; option++) {
        const onus_option *row = &onus_options[option];
        const onus_setting implied = {.count = row->implies.value};
        if (onus_given(settings, option) &&
            !(set_field(pool, query, row->field, settings->of[option]) &&
              set_field(pool, query, row->implies.field, implied)))
            return false;
    }
    const char *threshold = settings->of[ONUS_OPTION_THRESHOLD].text;
    const char *part = settings->of[ONUS_OPTION_SHARD].text;
    onus_shard shard = {0};
    if ((threshold != NULL && !split_threshold(pool, threshold, query)) ||
        (part != NULL && !onus_read_shard(pool->context, part, &shard)))
        return false;
    query->shard_index = shard.index;
    query->shard_count = shard.count;
    return read_scheme_names(pool, settings->of[ONUS_OPTION_ACTORS].text, query);
}

static bool starts_with(const char *text, const char *start)
{
    return start != NULL && strncmp(text, start, strlen(start)) == 0;
}

const onus_option *onus_option_behind(const onus_host_settings *settings, const char *field)
{
    for (size_t option = ONUS_OPTION_COUNT; option-- > 0;) {
        const onus_option *row = &onus_options[option];
        if (onus_given(settings, option) &&
            (starts_with(field, row->field) || starts_with(field, row->implies.field)))
            return row;
    }
    return NULL;
}

onus_query_words onus_put_in_words(const onus_host_settings *settings, const Onus__Query *query)
{
    static const char *const objectives[] = {"avoid", "reach", "recur"};
    static const char *const directions[] = {"forward", "backward", "optimistic"};
    static const char *const goals[] = {NULL, "positive", "threshold"};
    const bool own_actors = query->scheme == ONUS__SCHEME__SCHEME_SIGNATURE;
    const char *actors = settings->of[ONUS_OPTION_ACTORS].text;
    const char *scheme =
        actors != NULL ? actors : onus_options[ONUS_OPTION_ACTORS].words[query->scheme];
    const char *chance = onus_options[ONUS_OPTION_CHANCE].words[query->chance];
    return (onus_query_words){{
        [ONUS_ASKED_OBJECTIVE] = objectives[query->objective],
        [ONUS_ASKED_TARGET] = query->target->text,
        [ONUS_ASKED_ACTORS] = own_actors ? "the given actors" : scheme,
        [ONUS_ASKED_DIRECTION] = directions[query->direction],
        [ONUS_ASKED_CHANCE] = *chance != '\0' ? chance : "choice",
        [ONUS_ASKED_INDEX] = onus_options[ONUS_OPTION_INDEX].words[query->index],
        [ONUS_ASKED_HELPERS] = settings->of[ONUS_OPTION_HELPERS].text,
        [ONUS_ASKED_ADVERSARY] = settings->of[ONUS_OPTION_ADVERSARY].text,
        [ONUS_ASKED_GOAL] = goals[query->goal],
        [ONUS_ASKED_ACTOR] = *query->actor != '\0' ? query->actor : NULL,
        [ONUS_ASKED_THRESHOLD] = *query->threshold != '\0' ? query->threshold : NULL,
    }};
}
