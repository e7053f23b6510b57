#include "frontends/formats/input/input.h"

#include "frontends/formats/input/decompress.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PATIENCE_IN_MILLISECONDS = 20 };

static bool wait_for_bytes(onus_input *input)
{
    struct pollfd waiting = {.fd = input->descriptor, .events = POLLIN};
    while (poll(&waiting, 1, PATIENCE_IN_MILLISECONDS) <= 0)
        if (!onus_poll(input->pool.context))
            return false;
    return true;
}

static bool read_file(void *source, char *chunk, size_t *size)
{
    onus_input *input = source;
    const bool sized = input->file_size > 0;
    onus_progress(input->pool.context, "reading",
                  sized ? (double)input->file->total / (double)input->file_size : -1);
    while (sized || wait_for_bytes(input)) {
        const ssize_t count = read(input->descriptor, chunk, ONUS_STREAM_CHUNK);
        if (count >= 0) {
            *size = (size_t)count;
            return true;
        }
        if (errno != EINTR && errno != EAGAIN)
            return ONUS_BAD_FILE(input->file, "cannot read the file: %s", strerror(errno));
    }
    return false;
}

static bool read_only_member(void *source, char *chunk, size_t *size)
{
    onus_tar *tar = source;
    if (!onus_tar_read(tar, chunk, size))
        return false;
    return *size > 0 ||
           (onus_tar_next(tar) &&
            (tar->member_name == NULL ||
             ONUS_BAD_FILE(tar->packed, "the archive holds several files; unpack it first")));
}

static bool open_file(onus_input *input, const char *path)
{
    /* Opening a named pipe would otherwise block until it has a writer. */
    input->descriptor = strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                               : open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    struct stat status;
    if (input->descriptor < 0 || fstat(input->descriptor, &status) != 0)
        return ONUS_BAD_FILE(input->file, "cannot open the file: %s", strerror(errno));
    input->file_size = S_ISREG(status.st_mode) ? (uint64_t)status.st_size : 0;
    return !S_ISDIR(status.st_mode) || ONUS_BAD_FILE(input->file, "this is a directory");
}

bool onus_input_open(onus_input *input, const char *path, const char *name)
{
    input->file = onus_stream_new(&input->pool, name, read_file, input);
    if (input->file == NULL || !open_file(input, path))
        return false;
    input->content = onus_decompress(input->file);
    if (input->content == NULL || !onus_stream_fill(input->content, ONUS_TAR_BLOCK))
        return false;
    if (!onus_is_tar(input->content))
        return true;
    if (!onus_tar_open(input->content, &input->tar))
        return false;
    if (input->tar.member_name == NULL)
        return ONUS_BAD_FILE(input->file, "the archive holds no file");
    input->content = onus_stream_new(&input->pool, name, read_only_member, &input->tar);
    return input->content != NULL;
}

void onus_input_close(onus_input *input)
{
    onus_tar_close(&input->tar);
    if (input->descriptor >= 0)
        (void)close(input->descriptor);
    onus_pool_close(&input->pool);
}
