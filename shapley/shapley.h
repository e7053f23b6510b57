/* shapley.h: the actors' responsibility in a coalition game, whatever its values are.
 *
 * Actors are the game's deciding ones, by their numbers in its reduction. Results live in the pool.
 * The game has the kernel and the precision. */
#ifndef ONUS_SHAPLEY_SHAPLEY_H
#define ONUS_SHAPLEY_SHAPLEY_H

#include "base/text.h"
#include "games/coalition.h"
#include "shapley/values.h"

/** The values by the settings' engine. ONUS_AUTO gives exact ones or brackets if they are in reach,
 *  and otherwise an estimate. Its choice depends on counted work, not on the clock, unless the
 *  context has a limit that an attempt runs into. A time limit that ends a sample or a search for
 *  brackets is no failure: the values are those reached, and the context is in overtime. */
bool onus_compute_values(onus_pool *pool, const onus_coalition_game *game,
                         const onus_settings *settings, onus_strings *notes, onus_values *values);

/** One shard's tally. Merged parts must equal the unsharded result, so if ONUS_AUTO would take that
 *  from an engine that cannot be split, every shard gets the `values` instead; otherwise their
 *  `value` is NULL. */
bool onus_compute_part(onus_pool *pool, const onus_coalition_game *game,
                       const onus_settings *settings, onus_strings *notes, onus_tally *tally,
                       onus_values *values);

/** The values of a whole tally of any kind. Fails with ONUS_INVALID if no game can have it. */
bool onus_weigh(onus_pool *pool, const onus_tally *tally, onus_values *values);

/** Gives each actor of `suspects` a witness if it is responsible, or clears it. `witnesses` has an
 *  empty one per actor, and others may get theirs too. `small` ones take longer to find.
 *  `values` are the actors' if they are known, or NULL; then it computes them if it needs to.
 *  On failure, what it has found still holds. The problem is NP-complete, and with numbers an actor
 *  whose choices tie exactly may be left with neither answer. */
bool onus_decide_positivity(onus_pool *pool, const onus_coalition_game *game,
                            const onus_settings *settings, const onus_values *values,
                            const onus_bits *suspects, bool small, onus_witness *witnesses);

/** Whether an actor's value is at least `threshold`, which passes onus_is_fraction(). An unknown
 *  answer comes with a note. `values` are those computed on the way, or have a `value` of NULL.
 *  The problem is NP-hard. */
bool onus_decide_at_least(onus_pool *pool, const onus_coalition_game *game,
                          const onus_settings *settings, uint32_t actor, const char *threshold,
                          onus_strings *notes, onus_answer *answer, onus_values *values);

#endif
