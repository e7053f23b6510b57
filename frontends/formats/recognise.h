/* recognise.h: tells the text formats of models apart by their first lines. */
#ifndef ONUS_FRONTENDS_FORMATS_RECOGNISE_H
#define ONUS_FRONTENDS_FORMATS_RECOGNISE_H

#include "frontends/formats/input/stream.h"

typedef enum onus_model_format {
    ONUS_FORMAT_PRISM,
    ONUS_FORMAT_JANI,
    ONUS_FORMAT_DRN,
    ONUS_FORMAT_EXPLICIT,
    ONUS_FORMAT_STORM_EXPLICIT,
    ONUS_FORMAT_UMB,
    ONUS_FORMAT_SAVED,
} onus_model_format;

/** Looks at the start of decoded text, and consumes nothing. Refuses a file that is known to be no
 *  model, and says what to do. What it does not know is taken for the PRISM language. */
bool onus_recognise_text(onus_stream *text, onus_model_format *format);

#endif
