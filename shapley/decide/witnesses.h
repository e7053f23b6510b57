/* witnesses.h: shows actors of a lattice game to be responsible, or proves that they are not.
 *
 * The witness is a winning coalition none of whose members can be spared: each of them forms a
 * switching pair with the rest. */
#ifndef ONUS_SHAPLEY_DECIDE_WITNESSES_H
#define ONUS_SHAPLEY_DECIDE_WITNESSES_H

#include "shapley/values.h"

/** Gives each actor of `suspects` that is not cleared yet a witness, or clears it; others may get
 *  witnesses too. The pool owns the members. It stops as soon as that is
 *  done, unless asked for `small` ones: those are the smallest there are if all coalitions are
 *  cheap to enumerate, and otherwise the smallest of many tries.
 *  The problem is NP-complete. On failure, the witnesses found so far still hold. */
bool onus_find_witnesses(onus_pool *pool, const onus_coalition_game *game,
                         const onus_bits *suspects, bool small, onus_witness *witnesses);

#endif
