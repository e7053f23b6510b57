/* advice.h: for each exported format, how to get what a file lacks. */
#ifndef ONUS_FRONTENDS_FORMATS_ADVICE_H
#define ONUS_FRONTENDS_FORMATS_ADVICE_H

#include "frontends/formats/load.h"

extern const onus_advice onus_drn_advice;
extern const onus_advice onus_umb_advice;
extern const onus_advice onus_explicit_advice;
extern const onus_advice onus_storm_explicit_advice;

#endif
