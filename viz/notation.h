/* notation.h: values and updates as the model's author would write them, in plain text.
 *
 * An update is read off how a step's target differs from its state, which works for every format.
 */
#ifndef ONUS_VIZ_NOTATION_H
#define ONUS_VIZ_NOTATION_H

#include "games/game.h"

/** Appends "true", "3", or the name of a constant that the model compares the variable with. */
void onus_write_constant(onus_text *text, const onus_variable *variable, int64_t value);

/** Appends "w=BROKEN". */
void onus_write_named_value(onus_text *text, const onus_variable *variable, uint32_t state);

/** What the objective's memory stands for in a state: "while ...", or "". */
const char *onus_state_meaning(const onus_game *game, uint32_t state);

/** `x'=value`, or if it is relative `x'=x+value`. */
typedef struct onus_assignment {
    uint32_t variable;
    bool relative;
    int64_t value;
} onus_assignment;

/** What a step does to a variable. Only an integer's can be relative. */
onus_assignment onus_assignment_of(const onus_model *model, uint32_t state, uint32_t target,
                                   uint32_t variable, bool relative);

bool onus_step_assigns(const onus_model *model, uint32_t state, uint32_t target,
                       onus_assignment assignment);

void onus_write_assignment(onus_text *text, const onus_model *model, onus_assignment assignment);

/** Appends "x'=1 & y'=0" for as much as tells a transition from its alternatives, or else for what
 *  it changes. Past `most` assignments it ends in "…". Linear in the variables. */
void onus_write_update(onus_text *text, const onus_model *model, uint32_t state, uint32_t choice,
                       uint32_t target, uint32_t most);

/** The command of a choice that sets a variable: its only one, or the one whose text says so.
 *  Otherwise ONUS_NONE. */
uint32_t onus_assigning_command(const onus_model *model, uint32_t choice, uint32_t variable);

/** Appends "line 23", or "Ada#2" if the source has no lines. */
void onus_write_place(onus_text *text, const onus_model *model, uint32_t command);

/** Appends who makes a choice: a module's name, "[action]", or nothing if that is unknown. */
void onus_write_mover(onus_text *text, const onus_model *model, uint32_t choice);

#endif
