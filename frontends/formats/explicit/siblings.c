#include "frontends/formats/explicit/siblings.h"

#include "base/text.h"

#include <dirent.h>
#include <string.h>
#include <strings.h>

/* Where ".gz" or ".xz" starts at the end of a name, or else its end. */
static const char *compression_of(const char *name)
{
    const char *dot = strrchr(name, '.');
    const bool packed = dot != NULL && (strcasecmp(dot, ".gz") == 0 || strcasecmp(dot, ".xz") == 0);
    return packed ? dot : name + strlen(name);
}

static size_t stem_length(const char *name)
{
    const size_t length = (size_t)(compression_of(name) - name);
    const char *dot = memrchr(name, '.', length);
    return dot == NULL ? length : (size_t)(dot - name);
}

static bool is_sibling(const char *candidate, const char *name, const char *extension)
{
    const size_t stem = stem_length(name);
    return strncmp(candidate, name, stem) == 0 &&
           strncasecmp(candidate + stem, extension, strlen(extension)) == 0 &&
           candidate + stem + strlen(extension) == compression_of(candidate);
}

/* The order of a directory is arbitrary, so ties go by name: lower case first. */
static bool is_better(const char *candidate, const char *best, const char *name)
{
    const bool alike = strcasecmp(compression_of(candidate), compression_of(name)) == 0;
    const bool best_alike = strcasecmp(compression_of(best), compression_of(name)) == 0;
    return alike != best_alike ? alike : strcmp(candidate, best) > 0;
}

bool onus_find_sibling(onus_pool *pool, const char *path, const char *extension, char **sibling)
{
    *sibling = NULL;
    const char *slash = strrchr(path, '/');
    const char *name = slash == NULL ? path : slash + 1;
    const char *folder = onus_copy_string(pool, path, (size_t)(name - path));
    if (folder == NULL)
        return false;
    DIR *directory = strcmp(path, "-") == 0 ? NULL : opendir(slash == NULL ? "." : folder);
    if (directory == NULL)
        return true;
    for (const struct dirent *entry = NULL;
         onus_poll(pool->context) && (entry = readdir(directory)) != NULL;)
        if (is_sibling(entry->d_name, name, extension) &&
            (*sibling == NULL || is_better(entry->d_name, *sibling + strlen(folder), name)))
            *sibling = onus_format(pool, "%s%s", folder, entry->d_name);
    (void)closedir(directory);
    return onus_poll(pool->context);
}
