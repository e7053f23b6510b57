#include "host/cli/output.h"

#include "host/cli/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40, MOST_ATTEMPTS = 100, WAIT_MILLISECONDS = 20 };

static bool cannot_write(onus_context *context, const char *path, int error)
{
    return ONUS_FAIL(context, ONUS_INVALID, "cannot write %s: %s",
                     strcmp(path, "-") == 0 ? "standard output" : path, strerror(error));
}

static bool same_file(const struct stat *left, const struct stat *right)
{
    return left->st_dev == right->st_dev && left->st_ino == right->st_ino;
}

static bool names_file(const char *path, const struct stat *file)
{
    struct stat named;
    return stat(path, &named) == 0 && same_file(&named, file);
}

static bool is_stream(const char *path, int descriptor)
{
    struct stat stream;
    return fstat(descriptor, &stream) == 0 && names_file(path, &stream);
}

bool onus_is_standard_output(const char *path)
{
    return strcmp(path, "-") == 0 || is_stream(path, STDOUT_FILENO);
}

const char *onus_output_path(const onus_host_settings *settings)
{
    return onus_given(settings, ONUS_OPTION_OUTPUT) ? settings->of[ONUS_OPTION_OUTPUT].text : "-";
}

bool onus_result_is_wanted(const onus_host_settings *settings)
{
    for (size_t option = 0; option < ONUS_OPTION_COUNT; option++)
        if (onus_options[option].type == ONUS_TAKES_OUTPUT && onus_given(settings, option) &&
            onus_is_standard_output(settings->of[option].text))
            return onus_given(settings, ONUS_OPTION_FORMAT) ||
                   onus_given(settings, ONUS_OPTION_OUTPUT);
    return true;
}

int onus_folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash == NULL ? 0 : (int)(slash + 1 - path);
}

/* Where the links that start at `path` end, even if no file is there yet; NULL on failure. */
static const char *follow_links(onus_pool *pool, const char *path)
{
    for (int step = 0; step < MOST_LINKS && path != NULL; step++) {
        char target[PATH_MAX];
        const ssize_t length = readlink(path, target, sizeof target);
        if (length <= 0)
            return path;
        path = onus_format(pool, "%.*s%.*s", target[0] == '/' ? 0 : onus_folder_length(path), path,
                           (int)length, target);
    }
    if (path != NULL)
        cannot_write(pool->context, path, ELOOP);
    return NULL;
}

/* Asks for signals at once, which onus_poll() does only now and then, and ignores the deadline. */
static bool keep_writing(onus_context *context)
{
    return context->cancelled == NULL || !context->cancelled(context->user) ||
           ONUS_FAIL(context, ONUS_CANCELLED, "cancelled");
}

static bool write_all(onus_context *context, const char *path, int descriptor, const char *bytes,
                      size_t size)
{
    while (size > 0 && keep_writing(context)) {
        const ssize_t written = write(descriptor, bytes, size);
        if (written >= 0) {
            bytes += written;
            size -= (size_t)written;
        } else if (errno == EAGAIN) {
            (void)poll(&(struct pollfd){descriptor, POLLOUT, 0}, 1, WAIT_MILLISECONDS);
        } else if (errno != EINTR) {
            return cannot_write(context, path, errno);
        }
    }
    return size == 0;
}

static bool write_in_place(onus_context *context, const char *path, const void *bytes, size_t size)
{
    const int descriptor = open(path, O_WRONLY | O_TRUNC | O_NOCTTY | O_CLOEXEC);
    const int error = errno;
    if (descriptor < 0)
        return keep_writing(context) && cannot_write(context, path, error);
    const bool written = write_all(context, path, descriptor, bytes, size);
    return (close(descriptor) == 0 || cannot_write(context, path, errno)) && written;
}

/* Writes a new file beside `target` and renames it. `old` is NULL if there is no file yet. */
static bool replace(onus_pool *pool, const char *path, const char *target, const struct stat *old,
                    const void *bytes, size_t size)
{
    onus_context *context = pool->context;
    const char *draft = NULL;
    int descriptor = -1;
    for (int attempt = 0; descriptor < 0; attempt++) {
        draft = onus_format(pool, "%.*s.onus-%d-%d", onus_folder_length(target), target, getpid(),
                            attempt);
        if (draft == NULL)
            return false;
        descriptor = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor < 0 && (errno != EEXIST || attempt == MOST_ATTEMPTS))
            return cannot_write(context, path, errno);
    }
    if (old != NULL)
        (void)fchmod(descriptor, old->st_mode & 0777);
    bool done = write_all(context, path, descriptor, bytes, size) &&
                (fsync(descriptor) == 0 || errno == EINVAL || cannot_write(context, path, errno));
    done = (close(descriptor) == 0 || cannot_write(context, path, errno)) && done;
    done = done && (rename(draft, target) == 0 || cannot_write(context, path, errno));
    if (!done)
        (void)unlink(draft);
    return done;
}

bool onus_write_file(onus_context *context, const char *path, const void *bytes, size_t size)
{
    onus_clear_progress();
    if (onus_is_standard_output(path))
        return write_all(context, path, STDOUT_FILENO, bytes, size);
    if (is_stream(path, STDERR_FILENO))
        return write_all(context, path, STDERR_FILENO, bytes, size);
    ONUS_SCRATCH(scratch, context);
    const char *target = follow_links(&scratch, path);
    if (target == NULL)
        return false;
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (exists && (!S_ISREG(old.st_mode) || !names_file(target, &old)))
        return write_in_place(context, path, bytes, size);

    /* No signal may end the process while the draft exists. */
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    const bool done = replace(&scratch, path, target, exists ? &old : NULL, bytes, size);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return done;
}

bool onus_write_text(onus_text *text, const char *path)
{
    return onus_text_finish(text) != NULL &&
           onus_write_file(text->pool->context, path, text->bytes.items, text->bytes.count);
}

bool onus_make_folder(onus_context *context, const char *path)
{
    ONUS_SCRATCH(scratch, context);
    char *folder = onus_format(&scratch, "%s/", path);
    for (char *end = folder; end != NULL && (end = strchr(end + 1, '/')) != NULL; *end = '/') {
        *end = '\0';
        if (mkdir(folder, 0777) != 0 && errno != EEXIST && access(folder, F_OK) != 0)
            return cannot_write(context, folder, errno);
    }
    return folder != NULL;
}

/* An explicit model is spread over files that differ only in their extension. */
static bool list_companions(onus_pool *pool, const char *model, onus_strings *inputs)
{
    static const char *const extensions[] = {".tra", ".sta", ".lab", ".TRA", ".STA", ".LAB"};
    for (size_t own = 0; own < ONUS_COUNT_OF(extensions); own++) {
        const char *dot = strstr(model + onus_folder_length(model), extensions[own]);
        for (size_t other = 0; dot != NULL && other < ONUS_COUNT_OF(extensions); other++) {
            const int stem = (int)(dot - model);
            const char *packing = dot + strlen(extensions[own]);
            if (!onus_note(pool, inputs, "%.*s%s", stem, model, extensions[other]) ||
                !onus_note(pool, inputs, "%.*s%s%s", stem, model, extensions[other], packing))
                return false;
        }
    }
    return true;
}

bool onus_list_inputs(onus_pool *pool, const onus_host_settings *settings, onus_strings *inputs)
{
    for (size_t at = 0; at < settings->operands.count; at++)
        if (!ONUS_PUSH(pool, inputs, settings->operands.items[at]) ||
            !list_companions(pool, settings->operands.items[at], inputs))
            return false;
    for (size_t option = 0; option < ONUS_OPTION_COUNT; option++)
        if (onus_options[option].type == ONUS_TAKES_INPUT && onus_given(settings, option) &&
            !ONUS_PUSH(pool, inputs, settings->of[option].text))
            return false;
    return true;
}

/* Where a file that does not exist yet would go. */
typedef struct place {
    struct stat folder;
    const char *name;
} place;

static bool find_place(onus_pool *pool, const char *path, place *found)
{
    const char *target = follow_links(pool, path);
    const char *folder =
        target ? onus_format(pool, "%.*s.", onus_folder_length(target), target) : NULL;
    if (folder == NULL)
        return false;
    found->name = target + onus_folder_length(target);
    return (stat(folder, &found->folder) == 0 && access(folder, W_OK) == 0) ||
           cannot_write(pool->context, path, errno);
}

bool onus_is_replaced(const char *path)
{
    struct stat file;
    return !onus_is_standard_output(path) && !is_stream(path, STDERR_FILENO) &&
           (stat(path, &file) != 0 || (S_ISREG(file.st_mode) && file.st_nlink > 0));
}

bool onus_check_output(onus_context *context, const char *path, const onus_strings *inputs)
{
    struct stat file;
    if (strcmp(path, "-") != 0 && stat(path, &file) == 0) {
        if (S_ISDIR(file.st_mode))
            return cannot_write(context, path, EISDIR);
        for (size_t at = 0; S_ISREG(file.st_mode) && at < inputs->count; at++) {
            const char *input = inputs->items[at];
            if (strcmp(input, "-") == 0 ? is_stream(path, STDIN_FILENO) : names_file(input, &file))
                return ONUS_FAIL(context, ONUS_INVALID, "writing %s would overwrite the input %s",
                                 path, input);
        }
        if (onus_is_replaced(path) && access(path, W_OK) != 0)
            return cannot_write(context, path, errno);
    }
    ONUS_SCRATCH(scratch, context);
    return !onus_is_replaced(path) || find_place(&scratch, path, &(place){0});
}

bool onus_check_outputs(onus_context *context, const onus_host_settings *settings)
{
    ONUS_SCRATCH(scratch, context);
    onus_strings inputs = {0};
    place places[ONUS_OPTION_COUNT] = {0};
    if (!onus_list_inputs(&scratch, settings, &inputs))
        return false;
    for (size_t option = 0; option < ONUS_OPTION_COUNT; option++) {
        const char *path = settings->of[option].text;
        if (onus_options[option].type != ONUS_TAKES_OUTPUT || path == NULL)
            continue;
        if (!onus_check_output(context, path, &inputs) ||
            (onus_is_replaced(path) && !find_place(&scratch, path, &places[option])))
            return false;
        for (size_t other = 0; other < option && places[option].name != NULL; other++)
            if (places[other].name != NULL &&
                strcmp(places[other].name, places[option].name) == 0 &&
                same_file(&places[other].folder, &places[option].folder))
                return ONUS_FAIL(context, ONUS_INVALID, "--%s and --%s would both write %s",
                                 onus_options[other].name, onus_options[option].name, path);
    }
    return true;
}
