#include "frontends/formats/files.h"

#include "base/text.h"
#include "base/utf8.h"
#include "frontends/formats/input/decode.h"
#include "frontends/formats/input/input.h"

#include <string.h>

char *onus_file_name(onus_pool *pool, const char *path)
{
    char *name = onus_format(pool, "%s", strcmp(path, "-") == 0 ? "<stdin>" : path);
    if (name != NULL)
        onus_utf8_mend(name);
    return name;
}

static bool read_whole(onus_pool *pool, const char *path, bool as_text, onus_file *file,
                       onus_strings *notes)
{
    ONUS_INPUT(input, pool->context);
    *file = (onus_file){.name = onus_file_name(pool, path)};
    if (file->name == NULL || !onus_input_open(&input, path, file->name))
        return false;
    onus_stream *stream = as_text ? onus_decode_text(input.content) : input.content;
    if (stream == NULL || !onus_stream_fill_all(stream, ONUS_MAX_WHOLE_FILE_BYTES))
        return false;
    file->size = onus_stream_size(stream);
    file->bytes = onus_copy_string(pool, onus_stream_bytes(stream), file->size);
    return file->bytes != NULL &&
           (notes == NULL ||
            onus_note_guessed_quote(pool, file->name, onus_guessed_in(stream), file->bytes, notes));
}

bool onus_read_bytes(onus_pool *pool, const char *path, onus_file *file)
{
    return read_whole(pool, path, false, file, NULL);
}

bool onus_read_text(onus_pool *pool, const char *path, onus_file *file)
{
    return read_whole(pool, path, true, file, NULL);
}

bool onus_read_text_with_notes(onus_pool *pool, const char *path, onus_file *file,
                               onus_strings *notes)
{
    return read_whole(pool, path, true, file, notes);
}
