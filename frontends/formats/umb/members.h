/* members.h: a UMB file's index and arrays. Members may come in any order, so all that Onus needs
 * are held in memory while the model is read. */
#ifndef ONUS_FRONTENDS_FORMATS_UMB_MEMBERS_H
#define ONUS_FRONTENDS_FORMATS_UMB_MEMBERS_H

#include "frontends/formats/builder/builder.h"
#include "frontends/formats/input/tar.h"

#include <endian.h>
#include <jansson.h>

enum { ONUS_MAX_UMB_INDEX_BYTES = 16 << 20 };

/** A member's content. `bytes` is NULL if the archive lacks it. */
typedef struct onus_umb_array {
    const char *name;
    const uint8_t *bytes;
    size_t size;
} onus_umb_array;

/** An array of numbers. All zero is a missing one. */
typedef struct onus_umb_numbers {
    onus_umb_array array;
    char letter;    /* The first of "double", "rational", "int" or "uint". */
    bool interval;  /* Each is two of those. */
    uint64_t words; /* Of a number, or of one end of an interval. */
} onus_umb_numbers;

typedef struct onus_umb {
    onus_model_builder *builder; /* Its scratch pool owns the arrays. */
    json_t *index;
    size_t index_charge;  /* For what Jansson allocates. */
    const json_t *system; /* The index's "transition-system". */
    uint64_t state_count, choice_count, branch_count;
    onus_umb_numbers exit_rates;
    onus_table names;
    ONUS_LIST(onus_umb_array) members;
} onus_umb;

/** A table of names, given as offsets into bytes. */
typedef struct onus_umb_strings {
    onus_umb_array offsets, bytes;
    uint64_t count;
} onus_umb_strings;

/** A TYPE of the index. */
typedef struct onus_umb_type {
    const char *name;
    uint64_t bits;
} onus_umb_type;

#define ONUS_BAD_UMB(umb, ...) ONUS_BAD_FILE((umb)->builder->file, __VA_ARGS__)

/** Reads the archive from its current member on. Set `builder` before, and close even on failure.
 */
bool onus_umb_open(onus_umb *umb, onus_tar *tar);
void onus_umb_close(onus_umb *umb);

/** The member with that name, which is borrowed, whether it is there or not. */
onus_umb_array onus_umb_member(const onus_umb *umb, const char *name);

/** Refuses a member that is missing. */
bool onus_umb_require(const onus_umb *umb, onus_umb_array array);

/** Refuses a member that is there but has not `count` items of `size` bytes. */
bool onus_umb_check_size(const onus_umb *umb, onus_umb_array array, uint64_t count, uint64_t size);

/** Refuses offsets, given or implied, that do not share out `total` things among `count` items. */
bool onus_umb_check_offsets(const onus_umb *umb, onus_umb_array offsets, uint64_t count,
                            uint64_t total);

/** The strings in `folder` ("actions/choices"); none if they are missing. */
bool onus_umb_find_strings(const onus_umb *umb, const char *folder, onus_umb_strings *strings);

/** One of the strings; refuses an index past them, and bytes that are no text. */
bool onus_umb_string(const onus_umb *umb, const onus_umb_strings *strings, uint64_t index,
                     onus_word *string);

/** A whole number, 0 or more, from the index. A missing key leaves `*number` alone. */
bool onus_umb_number(const onus_umb *umb, const json_t *object, const char *key, uint64_t *number);

bool onus_umb_read_type(const onus_umb *umb, const json_t *object, onus_umb_type *type);

/** The member of `count` numbers of the `declared` TYPE, whether it is there or not. */
bool onus_umb_find_numbers(const onus_umb *umb, const json_t *declared, const char *member,
                           uint64_t count, onus_umb_numbers *numbers);

/** Of an interval its top. 0 if the array is missing, and NAN for a division by 0. */
double onus_umb_number_at(const onus_umb_numbers *numbers, uint64_t at);

/** Whether an annotation is for "states", "choices" or "branches". */
bool onus_umb_applies_to(const json_t *annotation, const char *kind);

/** Item `at` of an array whose items have `size` bytes, at most 8; 0 if the array is missing. */
static inline uint64_t onus_umb_item(onus_umb_array array, uint64_t at, size_t size)
{
    uint64_t item = 0;
    if (array.bytes != NULL)
        memcpy(&item, array.bytes + at * size, size);
    return le64toh(item);
}

/** Where item `at` starts. Without offsets, item i owns just i. */
static inline uint64_t onus_umb_offset(onus_umb_array offsets, uint64_t at)
{
    return offsets.bytes == NULL ? at : onus_umb_item(offsets, at, sizeof(uint64_t));
}

#endif
