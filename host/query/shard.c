#include "host/query/shard.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

/* The variables in which a launcher says which of how many processes this is. The innermost comes
 * first: mpirun inside a Slurm job sees those of both. A batch script has SLURM_PROCID and
 * SLURM_NTASKS too, but only the tasks of a step have SLURM_STEP_NUM_TASKS. */
static const struct {
    const char *rank, *size;
} launchers[] = {
    {"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
    {"PMI_RANK", "PMI_SIZE"},
    {"SLURM_PROCID", "SLURM_STEP_NUM_TASKS"},
};

static const char array_task[] = "SLURM_ARRAY_TASK_ID";

/* The number that is followed by `end`, or -1. */
static long read_number(const char *text, char end)
{
    const size_t digits = strspn(text, "0123456789");
    return digits > 0 && digits <= 9 && text[digits] == end ? strtol(text, NULL, 10) : -1;
}

static long read_variable(const char *name, long fallback)
{
    const char *text = getenv(name);
    return text == NULL ? fallback : read_number(text, '\0');
}

/* Slurm describes a resubmitted subset as if it were the whole array. So an array counts as whole
 * only if it starts at the start and has no gaps. */
static bool place_in_array(onus_context *context, long count, onus_shard *shard)
{
    const bool guessed = count == 0;
    const long first = guessed ? read_variable("SLURM_ARRAY_TASK_MIN", 0) : 1;
    const long step = guessed ? read_variable("SLURM_ARRAY_TASK_STEP", 1) : 1;
    count = guessed ? read_variable("SLURM_ARRAY_TASK_COUNT", -1) : count;
    const long last = first + (count - 1) * step;
    const long offset = read_variable(array_task, -1) - first;
    const bool whole = first >= 0 && step >= 1 && first <= step && count <= ONUS_MAX_SHARDS &&
                       (!guessed || read_variable("SLURM_ARRAY_TASK_MAX", last) == last);
    if (!whole || offset < 0 || offset % step != 0 || offset / step >= count)
        return ONUS_FAIL(context, ONUS_INVALID,
                         "--shard auto cannot tell which part of how many %s=%s is; number the "
                         "tasks from 1 to N and give --shard auto/N, also when you resubmit some",
                         array_task, getenv(array_task));
    *shard = (onus_shard){(uint32_t)(offset / step), (uint32_t)count, guessed};
    return true;
}

/* Splits the shard further among a launcher's processes. */
static bool subdivide(onus_context *context, const char *rank_name, const char *size_name,
                      onus_shard *shard)
{
    const long rank = read_variable(rank_name, -1);
    const long size = read_variable(size_name, -1);
    if (rank < 0 || rank >= size || size > ONUS_MAX_SHARDS / shard->count)
        return ONUS_FAIL(context, ONUS_INVALID,
                         "--shard auto cannot make K/N of %s=%s and %s=%s; give it as K/N",
                         rank_name, getenv(rank_name), size_name, getenv(size_name));
    shard->index = (uint32_t)(shard->index * size + rank);
    shard->count *= (uint32_t)size;
    return true;
}

/* `array_size` is 0 unless the user has given it. */
static bool ask_launchers(onus_context *context, long array_size, onus_shard *shard)
{
    const bool in_array = getenv(array_task) != NULL;
    *shard = (onus_shard){.count = 1};
    if (!in_array && array_size > 0)
        return ONUS_FAIL(context, ONUS_INVALID, "--shard auto/N is for a Slurm array of N tasks");
    if (in_array && !place_in_array(context, array_size, shard))
        return false;
    for (size_t at = 0; at < ONUS_COUNT_OF(launchers); at++)
        if (getenv(launchers[at].rank) != NULL && getenv(launchers[at].size) != NULL)
            return subdivide(context, launchers[at].rank, launchers[at].size, shard);
    if (in_array || read_variable("SLURM_NTASKS", 0) == 1)
        return true;
    return ONUS_FAIL(
        context, ONUS_INVALID, "--shard auto needs mpirun, srun or a Slurm array; %s",
        getenv("SLURM_PROCID") != NULL
            ? "a batch script runs only once, so put srun in front of onus"
            : "elsewhere give K/N, as in parallel onus analyze ... --shard {}/4 ::: 1 2 3 4");
}

bool onus_read_shard(onus_context *context, const char *text, onus_shard *shard)
{
    if (strcmp(text, "auto") == 0)
        return ask_launchers(context, 0, shard);
    const bool automatic = strncmp(text, "auto/", strlen("auto/")) == 0;
    const long number = automatic ? 1 : read_number(text, '/');
    const long count = number < 0 ? -1 : read_number(strchr(text, '/') + 1, '\0');
    if (number < 1 || number > count || count > ONUS_MAX_SHARDS)
        return ONUS_FAIL(
            context, ONUS_INVALID,
            "--shard takes auto, auto/N, or K/N with K from 1 to N and N up to %d, not '%s'",
            ONUS_MAX_SHARDS, text);
    *shard = (onus_shard){.index = (uint32_t)number - 1, .count = (uint32_t)count};
    return !automatic || ask_launchers(context, count, shard);
}

char *onus_shard_path(onus_pool *pool, const char *path, onus_shard shard)
{
    static const char gap[] = "{shard}";
    onus_text text = onus_text_open(pool);
    for (const char *found; (found = strstr(path, gap)) != NULL; path = found + strlen(gap))
        onus_text_format(&text, "%.*s%u", (int)(found - path), path, shard.index + 1);
    onus_text_add(&text, path);
    return onus_text_finish(&text);
}
