/* values.h: reads the value of a variable. */
#ifndef ONUS_FRONTENDS_FORMATS_INPUT_VALUES_H
#define ONUS_FRONTENDS_FORMATS_INPUT_VALUES_H

#include "frontends/formats/input/words.h"

typedef enum onus_value_type {
    ONUS_VALUE_INTEGER,
    ONUS_VALUE_BOOLEAN,
    ONUS_VALUE_NAMED, /* Anything else, such as "1/3" or "none". */
} onus_value_type;

typedef struct onus_given_value {
    onus_value_type type;
    int64_t number; /* Of an integer or a Boolean. */
    onus_word text; /* Of a named value; borrowed. */
} onus_given_value;

/** Cannot fail. "true" and "false" may be in any case. */
onus_given_value onus_parse_value(onus_word word);

#endif
