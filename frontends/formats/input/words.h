/* words.h: takes a terminated line apart. Each onus_take function advances the cursor past what it
 * takes and the blanks after that, or returns false and leaves the cursor alone. */
#ifndef ONUS_FRONTENDS_FORMATS_INPUT_WORDS_H
#define ONUS_FRONTENDS_FORMATS_INPUT_WORDS_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/** A part of a line. */
typedef struct onus_word {
    const char *start;
    size_t length;
} onus_word;

/** The arguments for "%.*s" that show a word, or the start of a long one. */
#define ONUS_SHOWN(word) (int)((word).length < 80 ? (word).length : 80), (word).start

static inline bool onus_is_blank(char character)
{
    return character == ' ' || character == '\t' || character == '\f';
}

static inline bool onus_is_digit(char character)
{
    return character >= '0' && character <= '9';
}

/** Whether a name can start with it. */
static inline bool onus_is_letter(char character)
{
    return ((character | 0x20) >= 'a' && (character | 0x20) <= 'z') || character == '_';
}

static inline const char *onus_skip_blanks(const char *text)
{
    while (onus_is_blank(*text))
        text++;
    return text;
}

static inline bool onus_starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static inline onus_word onus_word_of(const char *string)
{
    return (onus_word){string, strlen(string)};
}

/** The text from `start` up to `end`, without trailing blanks. */
static inline onus_word onus_word_between(const char *start, const char *end)
{
    while (end > start && onus_is_blank(end[-1]))
        end--;
    return (onus_word){start, (size_t)(end - start)};
}

static inline bool onus_word_is(onus_word word, const char *string)
{
    return strncmp(word.start, string, word.length) == 0 && string[word.length] == '\0';
}

static inline bool onus_take(const char **cursor, char character)
{
    if (**cursor != character)
        return false;
    *cursor = onus_skip_blanks(*cursor + 1);
    return true;
}

/** Takes `keyword` if a blank or the end follows it. */
static inline bool onus_take_keyword(const char **cursor, const char *keyword)
{
    if (!onus_starts_with(*cursor, keyword))
        return false;
    const char *end = *cursor + strlen(keyword);
    if (*end != '\0' && !onus_is_blank(*end))
        return false;
    *cursor = onus_skip_blanks(end);
    return true;
}

/** Takes a count or an index, which ends at a blank, the end, ':' or '='. One with more than 18
 *  digits is read as UINT64_MAX. */
static inline bool onus_take_number(const char **cursor, uint64_t *number)
{
    const char *at = *cursor;
    uint64_t value = 0;
    for (; onus_is_digit(*at); at++)
        value = 10 * value + (uint64_t)(*at - '0');
    if (at == *cursor || !(onus_is_blank(*at) || *at == '\0' || *at == ':' || *at == '='))
        return false;
    *number = at - *cursor > 18 ? UINT64_MAX : value;
    *cursor = onus_skip_blanks(at);
    return true;
}

/** Takes all up to the next blank, which is nothing at the end of the line. */
static inline onus_word onus_take_word(const char **cursor)
{
    const char *start = *cursor;
    const char *end = start;
    while (*end != '\0' && !onus_is_blank(*end))
        end++;
    *cursor = onus_skip_blanks(end);
    return (onus_word){start, (size_t)(end - start)};
}

/** Takes all up to `one`, `other` or the end of the line, and leaves the cursor there. */
static inline onus_word onus_take_until(const char **cursor, char one, char other)
{
    const char *start = *cursor;
    while (**cursor != '\0' && **cursor != one && **cursor != other)
        ++*cursor;
    return onus_word_between(start, *cursor);
}

#endif
