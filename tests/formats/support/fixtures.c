#include "tests/formats/support/fixtures.h"

#include "wire/model_message.h"

#include <archive.h>
#include <archive_entry.h>
#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define ENSURE(condition) ((condition) ? (void)0 : give_up(#condition))

static char folder[4096];

static _Noreturn void give_up(const char *condition)
{
    (void)fprintf(stderr, "does not hold: %s\n", condition);
    abort();
}

void remove_fixtures(void)
{
    DIR *directory = opendir(folder);
    if (directory == NULL)
        return;
    for (const struct dirent *entry = NULL; (entry = readdir(directory)) != NULL;)
        (void)unlinkat(dirfd(directory), entry->d_name, 0);
    (void)closedir(directory);
}

static void remove_folder(void)
{
    remove_fixtures();
    (void)rmdir(folder);
}

fixture text_fixture(const char *name, const char *text)
{
    return (fixture){name, text, strlen(text)};
}

const char *fixture_path(onus_pool *pool, const char *name)
{
    if (folder[0] == '\0') {
        const char *parent = getenv("TMPDIR");
        (void)snprintf(folder, sizeof folder, "%s/onus formats XXXXXX", parent ? parent : "/tmp");
        ENSURE(mkdtemp(folder) != NULL && atexit(remove_folder) == 0);
    }
    const char *path = onus_format(pool, "%s/%s", folder, name);
    ENSURE(path != NULL);
    return path;
}

const char *write_fixture(onus_pool *pool, fixture file)
{
    const char *path = fixture_path(pool, file.name);
    FILE *stream = fopen(path, "wb");
    ENSURE(stream != NULL);
    ENSURE(fwrite(file.bytes, 1, file.size, stream) == file.size && fclose(stream) == 0);
    return path;
}

static la_ssize_t collect(struct archive *archive, void *text, const void *bytes, size_t size)
{
    (void)archive;
    onus_text_append(text, bytes, size);
    return (la_ssize_t)size;
}

static fixture pack(onus_pool *pool, const char *name, int format, packing method,
                    const fixture *members, size_t count)
{
    static const int filters[] = {
        [PLAIN] = ARCHIVE_FILTER_NONE, [GZIP] = ARCHIVE_FILTER_GZIP, [XZ] = ARCHIVE_FILTER_XZ};
    onus_text packed = onus_text_open(pool);
    struct archive *archive = archive_write_new();
    ENSURE(archive != NULL && archive_write_set_format(archive, format) == ARCHIVE_OK &&
           archive_write_add_filter(archive, filters[method]) == ARCHIVE_OK &&
           archive_write_set_bytes_in_last_block(archive, 1) == ARCHIVE_OK &&
           archive_write_open(archive, &packed, NULL, collect, NULL) == ARCHIVE_OK);
    for (size_t at = 0; at < count; at++) {
        struct archive_entry *entry = archive_entry_new();
        ENSURE(entry != NULL);
        archive_entry_set_pathname(entry, members[at].name);
        archive_entry_set_filetype(entry, AE_IFREG);
        archive_entry_set_size(entry, (la_int64_t)members[at].size);
        if (archive_write_header(archive, entry) >= ARCHIVE_WARN)
            ENSURE(archive_write_data(archive, members[at].bytes, members[at].size) >= 0);
        archive_entry_free(entry);
    }
    ENSURE(archive_write_free(archive) == ARCHIVE_OK && onus_text_finish(&packed) != NULL);
    return (fixture){name, packed.bytes.items, packed.bytes.count};
}

fixture compressed(onus_pool *pool, const char *name, packing method, fixture file)
{
    return pack(pool, name, ARCHIVE_FORMAT_RAW, method, &file, 1);
}

fixture archived(onus_pool *pool, const char *name, packing method, const fixture *members,
                 size_t count)
{
    return pack(pool, name, ARCHIVE_FORMAT_TAR_PAX_RESTRICTED, method, members, count);
}

size_t split_fixtures(onus_pool *pool, const uint8_t *data, size_t size, fixture *files,
                      size_t room)
{
    const char *end = (const char *)data + size;
    const char *start = size < 2 ? end : (const char *)data + 2;
    size_t count = 0;
    while (count < room) {
        const char *name_end = memchr(start, '\n', (size_t)(end - start));
        if (name_end == NULL)
            break;
        const char *content = name_end + 1;
        const char *next = memmem(content, (size_t)(end - content), "\n--", 3);
        const char *name = onus_copy_string(pool, start, (size_t)(name_end - start));
        ENSURE(name != NULL);
        files[count++] = (fixture){name, content, (size_t)((next ? next : end) - content)};
        start = next == NULL ? end : next + 3;
    }
    return count;
}

void load_with_checks(const char *path)
{
    onus_context context;
    onus_context_init(&context);
    context.memory_limit = 64 << 20;
    context.deadline = onus_now() + 2;
    onus_pool pool = onus_pool_open(&context);
    onus_loaded loaded;
    if (onus_load_model(&pool, path, (onus_load_options){.max_states = 10000}, &loaded)) {
        onus_model checked;
        const Onus__Model *message = onus_model_to_message(&pool, &loaded.model, true);
        if (message != NULL)
            (void)onus_model_from_message(&pool, message, &checked);
        ENSURE(context.status != ONUS_INVALID);
    } else {
        ENSURE(context.status != ONUS_OK && context.message[0] != '\0');
    }
    onus_pool_close(&pool);
    ENSURE(context.memory_used == 0);
}
