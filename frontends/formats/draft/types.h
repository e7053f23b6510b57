/* types.h: the names that Storm and PRISM give to types of model. */
#ifndef ONUS_FRONTENDS_FORMATS_DRAFT_TYPES_H
#define ONUS_FRONTENDS_FORMATS_DRAFT_TYPES_H

#include "frontends/formats/draft/draft.h"

/** Sets the draft's kind from a name such as "MDP" or "ctmc". Refuses one that is unknown or
 *  cannot be analysed, and says what to do. */
bool onus_draft_set_type(onus_draft *draft, onus_word name);

#endif
