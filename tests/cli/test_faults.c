/* Fails each allocation of whole runs of the program in turn. */
#include "host/cli/commands.h"
#include "tests/support/faults.h"
#include "tests/support/runner.h"

#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define SAMPLE(name) ONUS_SOURCE_DIR "/tests/cli/samples/" name
#define MODEL SAMPLE("switch.prism")

/* Runs a command line, whose arguments are parted by '|', without its output. */
static onus_exit run_quietly(const char *line)
{
    char copy[4096];
    char *arguments[32];
    size_t count = 0;
    (void)snprintf(copy, sizeof copy, "%s|--plugin|%s", line, ONUS_LIBRARY);
    for (char *rest = copy; rest != NULL;)
        arguments[count++] = strsep(&rest, "|");
    const int saved[] = {dup(STDOUT_FILENO), dup(STDERR_FILENO)};
    const int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    const onus_exit exit = onus_run(count, arguments);
    dup2(saved[0], STDOUT_FILENO);
    dup2(saved[1], STDERR_FILENO);
    close(saved[0]);
    close(saved[1]);
    close(nowhere);
    return exit;
}

static void fail_each_allocation(const char *line, onus_exit expected)
{
    REQUIRE(line != NULL);
    long successes = 0;
    for (bool failed = true; failed; successes++) {
        fail_allocation_after(successes);
        const onus_exit exit = run_quietly(line);
        failed = allocation_failed();
        /* A note or a page's diagram can be done without. */
        if (exit != expected && !(failed && exit == ONUS_EXIT_LIMIT))
            CHECK_TEXT(line, "to end as usual, or for lack of memory");
    }
    if (long_tests())
        printf("%ld allocations failed in turn\n", successes - 1);
}

static int remove_entry(const char *path, const struct stat *file, int kind, struct FTW *walk)
{
    (void)file, (void)kind, (void)walk;
    return remove(path);
}

TEST(analyses_survive_failed_allocations)
{
    fail_each_allocation("analyze|" MODEL
                         "|--bad|x=2|--backward|--explain|--dot|/dev/null|--format|table",
                         ONUS_EXIT_DONE);
    fail_each_allocation("analyze|" MODEL "|--reach|on|--actors|vars:x|--samples|10|--format|json",
                         ONUS_EXIT_DONE);
    fail_each_allocation("--help", ONUS_EXIT_DONE);
    fail_each_allocation("info|" MODEL, ONUS_EXIT_DONE);
    fail_each_allocation("analyze|" MODEL "|--actors|state", ONUS_EXIT_BAD_INPUT);
}

TEST(several_properties_survive_failed_allocations)
{
    fail_each_allocation("analyze|" MODEL "|--property|S=? [ x=2 ]; A [ F x=2 ]|--backward",
                         ONUS_EXIT_DONE);
}

TEST(pages_survive_failed_allocations)
{
    const char *path = getenv("PATH");
    const char *kept = onus_format(pool, "%s", path != NULL ? path : "");
    REQUIRE(kept != NULL);
    setenv("PATH", "/nowhere", 1); /* Running dot each time would take minutes. */
    fail_each_allocation("analyze|" MODEL "|--bad|on|--backward|--html|/dev/null", ONUS_EXIT_DONE);
    setenv("PATH", kept, 1);
}

TEST(shards_survive_failed_allocations)
{
    fail_each_allocation("analyze|" MODEL "|--bad|on|--shard|1/2", ONUS_EXIT_DONE);
    fail_each_allocation("merge|" SAMPLE("1.part") "|" SAMPLE("2.part") "|--format|csv",
                         ONUS_EXIT_DONE);
}

TEST(suites_survive_failed_allocations)
{
    char folder[] = "/tmp/onus-test-XXXXXX";
    REQUIRE(mkdtemp(folder) != NULL);
    const char *suite = onus_format(pool, "%s/suite.json", folder);
    REQUIRE(suite != NULL && symlink(SAMPLE("suite.json"), suite) == 0);
    REQUIRE(symlink(MODEL, onus_format(pool, "%s/switch.prism", folder)) == 0);
    fail_each_allocation(onus_format(pool, "record|%s|--only|passes", suite), ONUS_EXIT_DONE);
    fail_each_allocation(
        onus_format(pool, "check|%s|--only|regresses|--report|%s", SAMPLE("suite.json"), folder),
        ONUS_EXIT_NO);
    REQUIRE(nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS) == 0);
}
