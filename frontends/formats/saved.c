#include "frontends/formats/saved.h"

#include "frontends/formats/migrate.h"
#include "wire/message.h"
#include "wire/model_message.h"

#define MAGIC "onus-model"
/* A packed message starts with the magic's tag and length, and goes on with the version's tag. */
#define PACKED_MAGIC "\x0a\x0a" MAGIC

enum { FORMAT_VERSION = 2, VERSION_TAG = 0x10 };

bool onus_is_saved_model(const onus_stream *content)
{
    return onus_stream_has(content, 0, PACKED_MAGIC);
}

/* Puts the file's name before a fault that was found in its message. */
static bool blame_file(const onus_stream *content)
{
    onus_context *context = content->pool->context;
    if (context->status != ONUS_INVALID)
        return false;
    char cause[sizeof context->message];
    memcpy(cause, context->message, sizeof cause);
    onus_recover(context);
    return ONUS_BAD_FILE(content, "the saved model is damaged or cut short: %s", cause);
}

/* Before unpacking, since a later version may not unpack at all. */
static bool check_version(const onus_stream *content)
{
    const size_t at = strlen(PACKED_MAGIC);
    const uint8_t *bytes = (const uint8_t *)onus_stream_bytes(content);
    if (onus_stream_size(content) < at + 2 || bytes[at] != VERSION_TAG)
        return ONUS_BAD_FILE(content, "the saved model has no format version");
    return (bytes[at + 1] >= 1 && bytes[at + 1] <= FORMAT_VERSION) ||
           ONUS_BAD_FILE(content,
                         "the saved model has format version %d, but this release reads versions "
                         "1 to %d; upgrade Onus, or convert the model again",
                         bytes[at + 1], FORMAT_VERSION);
}

static const char *unless_empty(const char *string)
{
    return string[0] == '\0' ? NULL : string;
}

bool onus_unpack_saved_model(onus_pool *pool, const uint8_t *bytes, size_t size,
                             onus_load_options options, onus_loaded *loaded)
{
    const Onus__SavedModel *saved = onus_unpack(pool, &onus__saved_model__descriptor, bytes, size);
    if (saved == NULL || !onus_model_from_message(pool, saved->model, &loaded->model))
        return false;
    if (saved->source_name[0] != '\0')
        loaded->source_name = saved->source_name;
    loaded->source_text = unless_empty(saved->source_text);
    loaded->constants = unless_empty(saved->constants);
    loaded->merged_commands = saved->merged_commands;
    loaded->untimed = unless_empty(saved->untimed);
    if (loaded->source_text != NULL && !onus_parse_source(pool, loaded))
        return false;
    return saved->format_version != 1 ||
           onus_migrate_saved_model(pool, onus_wants_rewards(options), loaded);
}

bool onus_read_saved_model(onus_pool *pool, onus_stream *content, onus_load_options options,
                           onus_loaded *loaded)
{
    if (!check_version(content) || !onus_stream_fill_all(content, ONUS_MAX_MESSAGE_BYTES))
        return false;
    return onus_unpack_saved_model(pool, (const uint8_t *)onus_stream_bytes(content),
                                   onus_stream_size(content), options, loaded) ||
           blame_file(content);
}

bool onus_save_model(onus_pool *pool, const onus_loaded *loaded, uint8_t **bytes, size_t *size)
{
    ONUS_SCRATCH(scratch, pool->context);
    Onus__SavedModel saved = ONUS__SAVED_MODEL__INIT;
    saved.magic = MAGIC;
    saved.format_version = FORMAT_VERSION;
    saved.model = onus_model_to_message(&scratch, &loaded->model, true);
    /* protobuf-c only reads these, and packs NULL as an empty string. */
    saved.source_name = (char *)loaded->source_name;
    saved.source_text = (char *)loaded->source_text;
    saved.constants = (char *)loaded->constants;
    saved.untimed = (char *)loaded->untimed;
    saved.merged_commands = loaded->merged_commands;
    ProtobufCBinaryData packed;
    if (saved.model == NULL || !onus_pack(pool, &saved.base, &packed))
        return false;
    *bytes = packed.data;
    *size = packed.len;
    return true;
}
