/* code_page.h: tells the user when a name depends on the guess that a text is Windows-1252. */
#ifndef ONUS_FRONTENDS_FORMATS_INPUT_CODE_PAGE_H
#define ONUS_FRONTENDS_FORMATS_INPUT_CODE_PAGE_H

#include "model/model.h"

/** The bytes of a text that were no part of a UTF-8 character. All zero if there were none. */
typedef struct onus_guessed_bytes {
    uint64_t bits[2]; /* From byte 0x80 on. */
} onus_guessed_bytes;

/** Records a byte from 0x80 on, and returns the character that it is taken for. */
uint32_t onus_guess_character(onus_guessed_bytes *guessed, uint8_t byte);

/** Notes the first of the model's names that has a guessed character. Linear in the names. */
bool onus_note_guessed_model(onus_pool *pool, const char *file_name, onus_guessed_bytes guessed,
                             const onus_model *model, onus_strings *notes);

/** Likewise for the names that a text has in double quotes, outside of `//` comments. */
bool onus_note_guessed_quote(onus_pool *pool, const char *file_name, onus_guessed_bytes guessed,
                             const char *text, onus_strings *notes);

#endif
