#include "host/cli/graphviz.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { STREAMS = 3, POLL_MICROSECONDS = 2000 };

static bool cannot_run(onus_context *context, int error)
{
    return ONUS_FAIL(
        context, error == ENOMEM ? ONUS_NO_MEMORY : ONUS_INVALID, "cannot run Graphviz's dot: %s",
        error == ENOENT ? "it is not on the PATH; install the package graphviz" : strerror(error));
}

static bool start(onus_context *context, const int streams[STREAMS], pid_t *child)
{
    char *const arguments[] = {"dot", "-Tsvg", NULL};
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error != 0)
        return cannot_run(context, error);
    for (int stream = 0; stream < STREAMS && error == 0; stream++)
        error = posix_spawn_file_actions_adddup2(&actions, streams[stream], stream);
    if (error == 0)
        error = posix_spawnp(child, arguments[0], &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error == 0 || cannot_run(context, error);
}

static bool await(onus_context *context, pid_t child, int *status)
{
    while (waitpid(child, status, WNOHANG) == 0) {
        onus_progress(context, "laying out the diagram", -1);
        if (!onus_poll(context)) {
            kill(child, SIGKILL);
            waitpid(child, status, 0);
            return false;
        }
        usleep(POLL_MICROSECONDS);
    }
    return onus_poll(context) || *status == 0; /* Ctrl-C reaches dot too. */
}

static char *read_back(onus_pool *pool, int stream)
{
    const off_t size = lseek(stream, 0, SEEK_END);
    char *bytes = ONUS_NEW(pool, char, size < 0 ? 1 : (size_t)size + 1);
    if (bytes == NULL || (size >= 0 && pread(stream, bytes, (size_t)size, 0) == size))
        return bytes;
    cannot_run(pool->context, EIO);
    return NULL;
}

static char *render(onus_pool *pool, const char *dot, const int streams[STREAMS])
{
    onus_context *context = pool->context;
    const size_t size = strlen(dot);
    if (pwrite(streams[STDIN_FILENO], dot, size, 0) != (ssize_t)size) {
        cannot_run(context, ENOSPC);
        return NULL;
    }
    pid_t child = 0;
    int status = -1;
    if (!start(context, streams, &child) || !await(context, child, &status))
        return NULL;
    char *svg = read_back(pool, streams[STDOUT_FILENO]);
    if (svg == NULL || (status == 0 && strstr(svg, "<svg") != NULL))
        return svg;
    const char *complaint = read_back(pool, streams[STDERR_FILENO]);
    if (complaint != NULL)
        onus_record_failure(context, ONUS_INVALID, "", "Graphviz's dot failed%s%.*s",
                            *complaint != '\0' ? ": " : "", (int)strcspn(complaint, "\n"),
                            complaint);
    return NULL;
}

/* Files in memory stand in for pipes, so that neither side ever waits for the other. */
char *onus_render_svg(onus_pool *pool, const char *dot)
{
    int streams[STREAMS];
    int opened = 0;
    while (opened < STREAMS && (streams[opened] = memfd_create("onus", MFD_CLOEXEC)) >= 0)
        opened++;
    char *svg =
        opened == STREAMS || cannot_run(pool->context, errno) ? render(pool, dot, streams) : NULL;
    while (opened > 0)
        close(streams[--opened]);
    return svg;
}
