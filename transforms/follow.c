/* Settles on a counterexample: finds one unless it is given, and tells who made each step. */
#include "transforms/follow.h"

/* `mover` is "[action]" or a module's name. A model may know too little to tell. */
static bool is_made_by(const onus_model *model, uint32_t choice, const char *mover)
{
    const onus_origin *origin = onus_choice_origin(model, choice);
    if (mover[0] == '\0' || (origin->command_count == 0 && origin->action[0] == '\0'))
        return true;
    if (mover[0] == '[') {
        const size_t length = strlen(origin->action);
        return strncmp(mover + 1, origin->action, length) == 0 &&
               strcmp(mover + 1 + length, "]") == 0;
    }
    return origin->command_count > 0 && !onus_origin_synchronises(model, origin) &&
           strcmp(model->modules[model->commands[origin->commands[0]].module], mover) == 0;
}

/* Of a choice of the original model. */
static const char *owner_name(const onus_transformation *work, uint32_t choice)
{
    const uint32_t *actors = work->game->original_choice_actors;
    return work->question->scheme == ONUS_BY_MODULES && choice != ONUS_NONE &&
                   actors[choice] != ONUS_NONE
               ? onus_table_key(&work->actors->names, actors[choice])
               : "";
}

uint32_t onus_pick_choice(const onus_transformation *work, const onus_model *model,
                          const uint32_t *states, uint32_t step, const char *mover,
                          onus_guesses *guesses)
{
    uint32_t picked = ONUS_NONE;
    const char *least = NULL;
    bool ambiguous = false;
    for (uint32_t at = model->choice_offsets[states[step]];
         at < model->choice_offsets[states[step] + 1]; at++) {
        if (onus_find_transition(model, at, states[step + 1]) == ONUS_NONE ||
            !is_made_by(model, at, mover))
            continue;
        const char *name =
            owner_name(work, model == work->model ? at : onus_original_choice(work->game, at));
        const int order = least == NULL ? 0 : strcmp(name, least);
        ambiguous = ambiguous || order != 0;
        if (least == NULL || order < 0) {
            picked = at;
            least = name;
        }
    }
    if (ambiguous && guesses->count++ == 0) {
        guesses->first_step = step;
        guesses->first_owner = least;
    }
    return picked;
}

void onus_trim_waiting(const onus_model *model, onus_path *path)
{
    while (path->length > 1 && path->states[path->length - 1] == path->states[path->length - 2] &&
           onus_state_is_sink(model, path->states[path->length - 1])) {
        path->length--;
        path->loop_length = 0;
    }
}

/* Whether a path does the same at two places. */
static bool repeats(const onus_path *path, uint32_t left, uint32_t right)
{
    return path->states[left] == path->states[right] && path->choices[left] == path->choices[right];
}

/* An automaton can need several rounds of a loop, and some steps to get into its own. Writes the
 * same infinite path with its shortest loop and stem. */
static void tighten(onus_path *path)
{
    uint32_t start = path->length - 1 - path->loop_length;
    for (uint32_t period = 1; period < path->loop_length; period++) {
        uint32_t at = period;
        while (path->loop_length % period == 0 && at < path->loop_length &&
               repeats(path, start + at, start + at - period))
            at++;
        if (at == path->loop_length)
            path->loop_length = period;
    }
    while (start > 0 && repeats(path, start - 1, start - 1 + path->loop_length))
        start--;
    path->length = start + path->loop_length + 1;
}

static bool find_and_project(const onus_transformation *work, const onus_acceptance *acceptance,
                             onus_guesses *guesses)
{
    onus_game *game = work->game;
    onus_path *played = &game->counterexample;
    onus_path *path = &game->original_counterexample;
    if (!onus_find_counterexample(work->pool, acceptance, work->notes, played))
        return false;
    if (played->length == 0)
        return onus_note(work->pool, work->notes, "%s, so there is no counterexample",
                         work->question->specification.formula == ONUS_PATH_AVOID &&
                                 acceptance->least_priority == 0 && game->model == work->model &&
                                 acceptance->last_step == ONUS_NONE
                             ? "no bad state can be reached"
                             : "the objective cannot be violated");
    *path = *played;
    played->choices = ONUS_NEW(work->pool, uint32_t, played->length);
    path->choices = ONUS_NEW(work->pool, uint32_t, played->length);
    path->states = ONUS_NEW(work->pool, uint32_t, played->length);
    if (played->choices == NULL || path->choices == NULL || path->states == NULL)
        return false;
    for (uint32_t at = 0; at < played->length; at++)
        path->states[at] = onus_original_state(game, played->states[at]);
    for (uint32_t at = 0; at + 1 < played->length; at++) {
        played->choices[at] = onus_pick_choice(work, game->model, played->states, at, "", guesses);
        path->choices[at] = onus_original_choice(game, played->choices[at]);
        if (!onus_tick(work->pool->context, at))
            return false;
    }
    if (path->loop_length > 0)
        tighten(path);
    onus_trim_waiting(work->model, path);
    return true;
}

bool onus_settle_counterexample(const onus_transformation *work, const onus_acceptance *acceptance)
{
    onus_guesses guesses = {0};
    if (work->question->counterexample.length == 0 ? !find_and_project(work, acceptance, &guesses)
                                                   : !onus_replay_given(work, acceptance, &guesses))
        return false;
    return guesses.count == 0 ||
           onus_note(work->pool, work->notes,
                     "several owners can make %u step%s of the counterexample; the first by name "
                     "was taken, such as %s for step %u",
                     guesses.count, onus_plural(guesses.count), guesses.first_owner,
                     guesses.first_step + 1);
}
