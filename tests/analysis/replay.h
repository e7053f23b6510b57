/* replay.h: checks a response's strategy on the model itself, without solving any game. */
#ifndef ONUS_TESTS_ANALYSIS_REPLAY_H
#define ONUS_TESTS_ANALYSIS_REPLAY_H

#include "tests/analysis/naive.h"

/** Whether the strategy uses only what is the coalition's to decide, and every play that keeps to
 *  it meets the objective. The game serves only to tell owners and the counterexample. */
bool strategy_wins(naive_game *game, onus_bits coalition, const Onus__Strategy *strategy);

#endif
