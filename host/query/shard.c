#include "host/query/shard.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

/* The variables in which a launcher says which of how many processes this is. */
typedef struct launcher {
    const char *rank, *size;
    const char *first, *step; /* NULL, or not set, if ranks are 0, 1, 2, ... */
} launcher;

/* The innermost comes first: mpirun inside a Slurm job sees the variables of both. */
static const launcher task_launchers[] = {
    {.rank = "OMPI_COMM_WORLD_RANK", .size = "OMPI_COMM_WORLD_SIZE"},
    {.rank = "PMI_RANK", .size = "PMI_SIZE"},
    {.rank = "SLURM_PROCID", .size = "SLURM_NTASKS"},
};
static const launcher job_array = {"SLURM_ARRAY_TASK_ID", "SLURM_ARRAY_TASK_COUNT",
                                   "SLURM_ARRAY_TASK_MIN", "SLURM_ARRAY_TASK_STEP"};

/* The number that is followed by `end`, or -1. */
static long read_number(const char *text, char end)
{
    const size_t digits = strspn(text, "0123456789");
    return digits > 0 && digits <= 9 && text[digits] == end ? strtol(text, NULL, 10) : -1;
}

static long read_variable(const char *name, long fallback)
{
    const char *text = name == NULL ? NULL : getenv(name);
    return text == NULL ? fallback : read_number(text, '\0');
}

static bool is_present(const launcher *launcher)
{
    return getenv(launcher->rank) != NULL && getenv(launcher->size) != NULL;
}

/* Splits the shard further among the launcher's processes. */
static bool subdivide(onus_context *context, const launcher *launcher, onus_shard *shard)
{
    const long size = read_variable(launcher->size, -1);
    const long first = read_variable(launcher->first, 0);
    const long step = read_variable(launcher->step, 1);
    const long rank = read_variable(launcher->rank, -1) - first;
    if (first < 0 || step < 1 || rank < 0 || rank % step != 0 || rank / step >= size ||
        size > ONUS_MAX_SHARDS / shard->count)
        return ONUS_FAIL(context, ONUS_INVALID,
                         "--shard auto cannot make K/N of %s=%s and %s=%s; give it as K/N",
                         launcher->rank, getenv(launcher->rank), launcher->size,
                         getenv(launcher->size));
    shard->index = (uint32_t)(shard->index * size + rank / step);
    shard->count *= (uint32_t)size;
    return true;
}

static bool ask_launchers(onus_context *context, onus_shard *shard)
{
    *shard = (onus_shard){0, 1};
    if (is_present(&job_array) && !subdivide(context, &job_array, shard))
        return false;
    for (size_t at = 0; at < ONUS_COUNT_OF(task_launchers); at++)
        if (is_present(&task_launchers[at]))
            return subdivide(context, &task_launchers[at], shard);
    return is_present(&job_array) ||
           ONUS_FAIL(context, ONUS_INVALID,
                     "--shard auto needs mpirun, srun or a Slurm array; elsewhere give K/N, as in "
                     "parallel onus analyze ... --shard {}/4 ::: 1 2 3 4");
}

bool onus_read_shard(onus_context *context, const char *text, onus_shard *shard)
{
    if (strcmp(text, "auto") == 0)
        return ask_launchers(context, shard);
    const long number = read_number(text, '/');
    const long count = number < 0 ? -1 : read_number(strchr(text, '/') + 1, '\0');
    if (number < 1 || number > count || count > ONUS_MAX_SHARDS)
        return ONUS_FAIL(context, ONUS_INVALID,
                         "--shard takes auto, or K/N with K from 1 to N and N up to %d, not '%s'",
                         ONUS_MAX_SHARDS, text);
    *shard = (onus_shard){(uint32_t)number - 1, (uint32_t)count};
    return true;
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
