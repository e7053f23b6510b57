#include "host/cli/terminal.h"

#include "host/report/escape.h"
#include "host/report/grid.h"
#include "host/report/lines.h"

#include <ctype.h>
#include <malloc.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { BAR_COLUMNS = 24, PHASE_COLUMNS = 32, PROGRESS_COLUMNS = BAR_COLUMNS + PHASE_COLUMNS + 16 };

/* A run that is over sooner shows no progress at all. */
static const double quiet_seconds = 0.4;
/* Signals this close together are one request: timeout(1) sends two. */
static const double repeat_seconds = 0.5;

static volatile sig_atomic_t signalled;
static double started;
static bool progress_shown;

static void on_signal(int number)
{
    static double first;
    if (!signalled) {
        first = onus_now();
        signalled = 1;
    } else if (onus_now() > first + repeat_seconds) {
        (void)signal(number, SIG_DFL);
        (void)raise(number);
    }
}

void onus_catch_signals(void)
{
    /* Without SA_RESTART, so that a blocked read or write comes back. */
    struct sigaction action = {.sa_handler = on_signal};
    struct sigaction hangup;
    sigfillset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) /* nohup */
        sigaction(SIGHUP, &action, NULL);
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    (void)signal(SIGCHLD, SIG_DFL); /* If it were ignored, dot could not be waited for. */
    started = onus_now();
}

static int32_t was_signalled(void *user)
{
    (void)user;
    return signalled;
}

static bool is_capable_terminal(int descriptor)
{
    const char *kind = getenv("TERM");
    return isatty(descriptor) && (kind == NULL || strcmp(kind, "dumb") != 0);
}

bool onus_wants_colour(int descriptor)
{
    const char *no_colour = getenv("NO_COLOR");
    return (no_colour == NULL || *no_colour == '\0') && is_capable_terminal(descriptor);
}

/* Uses only carriage returns and blanks, so that NO_COLOR means no escape sequence at all. */
static void show_progress(void *user, const char *phase, double fraction)
{
    (void)user;
    const double seconds = onus_now() - started;
    struct winsize size = {0};
    (void)ioctl(STDERR_FILENO, TIOCGWINSZ, &size);
    if (seconds < quiet_seconds || (size.ws_col > 0 && size.ws_col <= PROGRESS_COLUMNS))
        return;
    const int wanderer = (int)(seconds * 12) % BAR_COLUMNS;
    char line[4 * PROGRESS_COLUMNS] = "\r";
    char *end = line + 1;
    for (int column = 0; column < BAR_COLUMNS; column++) {
        const bool lit =
            fraction < 0 ? abs(column - wanderer) < 2 : column < fraction * BAR_COLUMNS;
        end = stpcpy(end, lit ? "█" : "░");
    }
    char percent[8] = "";
    if (fraction >= 0 && fraction <= 1)
        (void)snprintf(percent, sizeof percent, "%d%%", (int)(fraction * 100));
    (void)fprintf(stderr, "%s %4s %5.0f s  %-*.*s", line, percent, seconds, PHASE_COLUMNS,
                  PHASE_COLUMNS, phase);
    progress_shown = true;
}

void onus_clear_progress(void)
{
    if (progress_shown)
        (void)fprintf(stderr, "\r%*s\r", PROGRESS_COLUMNS, "");
    progress_shown = false;
}

void onus_open_context(onus_context *context)
{
    onus_context_init(context);
    context->cancelled = was_signalled;
    context->progress = is_capable_terminal(STDERR_FILENO) ? show_progress : NULL;
}

void onus_limit_process(onus_context *context, const onus_host_settings *settings)
{
    onus_apply_limits(context, settings);
#ifdef M_MMAP_THRESHOLD
    /* Otherwise glibc raises this after a large free(), and keeps blocks that no pool counts. */
    if (onus_given(settings, ONUS_OPTION_MEMORY_LIMIT))
        (void)mallopt(M_MMAP_THRESHOLD, 128 << 10);
#endif
}

/* The first line of a note is broken to fit. That of an error stays whole, for editors and logs, as
 * do the lines that quote a source. Has a context of its own, since the caller's may have failed.
 */
static void print_message(const char *ink, const char *heading, const char *message, bool broken)
{
    onus_context context;
    onus_context_init(&context);
    ONUS_SCRATCH(scratch, &context);
    onus_text text = onus_text_open(&scratch);
    onus_line line = {&text, *heading != '\0' && onus_wants_colour(STDERR_FILENO),
                      .hang = strlen(heading)};
    const size_t length = broken ? strcspn(message, "\n") : 0;
    onus_add_words(&line, ink, heading);
    onus_add_words(&line, ONUS_PLAIN, onus_copy_string(&scratch, message, length));
    onus_fill(&text, ONUS_AS_LINES, "$\n", message + length);
    const char *whole = onus_text_finish(&text);
    onus_clear_progress();
    (void)fputs(whole != NULL ? whole : "onus: out of memory\n", stderr);
}

void onus_print_notes(const onus_strings *notes)
{
    for (size_t at = 0; at < notes->count; at++)
        print_message(ONUS_YELLOW, "note: ", notes->items[at], true);
}

void onus_print_error(const char *message)
{
    /* Editors jump to "file:line:" only at the start of a line. */
    const char *colon = message + strcspn(message, ":'");
    const bool has_place = *colon == ':' && isdigit((unsigned char)colon[1]);
    print_message(ONUS_RED, has_place ? "" : "onus: ", message, false);
}
