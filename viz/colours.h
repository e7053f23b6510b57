/* colours.h: the colours that do not show values. Those that do are in scale.c. */
#ifndef ONUS_VIZ_COLOURS_H
#define ONUS_VIZ_COLOURS_H

#define ONUS_BAD_COLOUR "#c92a18" /* Also of the counterexample. */
#define ONUS_GOOD_COLOUR "#00795c"
#define ONUS_TEXT_COLOUR "#1f2328"
#define ONUS_QUIET_COLOUR "#5f6670"
#define ONUS_FAINT_COLOUR "#aab0b9"
#define ONUS_FOLDED_COLOUR "#f3f4f6"

#endif
