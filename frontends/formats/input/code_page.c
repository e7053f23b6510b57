#include "frontends/formats/input/code_page.h"

#include "base/bits.h"
#include "base/utf8.h"
#include "frontends/formats/input/decode.h"
#include "frontends/formats/input/words.h"

enum { FIRST_GUESSED = 0x80, GUESSED_COUNT = 0x80, LONGEST_SHOWN = 80 };

typedef struct search {
    onus_guessed_bytes guessed;
    onus_word found; /* The first name with a guessed character; empty until then. */
} search;

/* Windows-1252 differs from Latin-1 in its first 32 characters alone. */
static uint32_t character_of(uint32_t place)
{
    static const uint16_t windows_1252[32] = {
        0x20ac, 0xfffd, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xfffd, 0x017d, 0xfffd, 0xfffd, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0xfffd, 0x017e, 0x0178};
    return place < ONUS_COUNT_OF(windows_1252) ? windows_1252[place] : FIRST_GUESSED + place;
}

uint32_t onus_guess_character(onus_guessed_bytes *guessed, uint8_t byte)
{
    onus_bits_add(guessed->bits, byte - FIRST_GUESSED);
    return character_of(byte - FIRST_GUESSED);
}

static bool is_guessed(const onus_guessed_bytes *guessed, uint32_t character)
{
    for (uint32_t place = 0; character >= FIRST_GUESSED && place < GUESSED_COUNT; place++)
        if (onus_bits_has(guessed->bits, place) && character_of(place) == character)
            return true;
    return false;
}

static void examine(search *job, onus_word name)
{
    for (size_t at = 0; job->found.length == 0 && at < name.length; at++) {
        const size_t length = onus_utf8_length(name.start + at, name.length - at);
        if (length > 1 && is_guessed(&job->guessed, onus_character_at(name.start + at, length)))
            job->found = name;
    }
}

static void examine_all(search *job, char *const *names, size_t count)
{
    for (size_t at = 0; at < count; at++)
        examine(job, onus_word_of(names[at]));
}

static bool note_found(onus_pool *pool, const char *file_name, onus_word name, onus_strings *notes)
{
    if (name.length == 0)
        return true;
    int shown = name.length < LONGEST_SHOWN ? (int)name.length : LONGEST_SHOWN;
    while (!onus_utf8_valid(name.start, (size_t)shown))
        shown--;
    return onus_note(pool, notes,
                     "%s is not UTF-8, so it is read in the code page Windows-1252 (Latin-1), "
                     "which gives the name \"%.*s\"; if that is wrong, save it as UTF-8",
                     file_name, shown, name.start);
}

bool onus_note_guessed_model(onus_pool *pool, const char *file_name, onus_guessed_bytes guessed,
                             const onus_model *model, onus_strings *notes)
{
    if ((guessed.bits[0] | guessed.bits[1]) == 0)
        return true;
    search job = {.guessed = guessed};
    examine_all(&job, model->modules, model->module_count);
    examine_all(&job, model->players, model->player_count);
    for (uint32_t at = 0; at < model->label_count; at++)
        examine_all(&job, &model->labels[at].name, 1);
    for (uint32_t at = 0; at < model->origin_count; at++)
        examine_all(&job, &model->origins[at].action, 1);
    for (uint32_t at = 0; at < model->reward_count; at++)
        examine_all(&job, &model->rewards[at].name, 1);
    for (uint32_t at = 0; at < model->variable_count; at++) {
        const onus_variable *variable = &model->variables[at];
        examine_all(&job, &variable->name, 1);
        examine_all(&job, variable->value_names, variable->value_name_count);
    }
    return note_found(pool, file_name, job.found, notes);
}

bool onus_note_guessed_quote(onus_pool *pool, const char *file_name, onus_guessed_bytes guessed,
                             const char *text, onus_strings *notes)
{
    if ((guessed.bits[0] | guessed.bits[1]) == 0)
        return true;
    search job = {.guessed = guessed};
    while (*(text += strcspn(text, "\"/")) != '\0') {
        const char *start = text + 1;
        if (*text == '/') {
            text = start + (*start == '/' ? strcspn(start, "\n") : 0);
            continue;
        }
        for (text = start; *text != '\0' && *text != '"' && *text != '\n'; text++)
            text += text[0] == '\\' && text[1] != '\0';
        examine(&job, (onus_word){start, (size_t)(text - start)});
        text += *text != '\0';
    }
    return note_found(pool, file_name, job.found, notes);
}
