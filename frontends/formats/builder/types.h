/* types.h: the names that Storm and PRISM give to types of model. */
#ifndef ONUS_FRONTENDS_FORMATS_BUILDER_TYPES_H
#define ONUS_FRONTENDS_FORMATS_BUILDER_TYPES_H

#include "frontends/formats/builder/builder.h"

/** Sets the builder's kind from a name such as "MDP" or "ctmc". Refuses one that is unknown or
 *  cannot be analysed, and says what to do. */
bool onus_builder_set_type(onus_model_builder *builder, onus_word name);

#endif
