/* siblings.h: finds the files that belong to a .tra file. */
#ifndef ONUS_FRONTENDS_FORMATS_EXPLICIT_SIBLINGS_H
#define ONUS_FRONTENDS_FORMATS_EXPLICIT_SIBLINGS_H

#include "base/pool.h"

/** Looks for the file that differs from `path` only in having `extension` (".sta"), in any case
 *  and compressed or not. Of several it takes one that is compressed as `path` is. `*sibling`
 *  lives in the pool, and is NULL if there is none. Reads the whole directory. */
bool onus_find_sibling(onus_pool *pool, const char *path, const char *extension, char **sibling);

#endif
