#include "tests/explain/programs.h"

#include "frontends/prism/prism.h"

asking *ask_about(onus_pool *pool, const char *program, Onus__Scheme scheme)
{
    asking *asking = ONUS_NEW(pool, struct asking, 1);
    onus_network *network = NULL;
    REQUIRE(asking != NULL && onus_prism_build(pool, "test.prism", program, strlen(program), NULL,
                                               0, &network, &asking->model));
    asking->request = new_request(pool, &asking->model, scheme);
    asking->query = asking->request->queries[0];
    asking->query->explain = true;
    asking->query->diagram = onus_new_message(pool, &onus__diagram__descriptor);
    return asking;
}

Onus__Property *set_property(onus_pool *pool, Onus__Query *query, Onus__Measure measure,
                             Onus__Optimum optimum)
{
    query->objective = ONUS__OBJECTIVE__OBJECTIVE_REACH;
    query->property = onus_new_message(pool, &onus__property__descriptor);
    query->property->measure = measure;
    query->property->optimum = optimum;
    return query->property;
}

void set_horizon(onus_pool *pool, Onus__Query *query, uint32_t most)
{
    query->n_windows = 1;
    query->windows = onus_new_messages(pool, &onus__window__descriptor, 1);
    query->windows[0]->bounded = true;
    query->windows[0]->most = most;
}

bool is_labelled(const onus_model *model, const char *label, uint32_t state)
{
    const onus_label *found = &model->labels[onus_find_label(model, label)];
    for (size_t at = 0; at < found->state_count; at++)
        if (found->states[at] == state)
            return true;
    return false;
}

void set_response(onus_pool *pool, asking *asking, const char *request, const char *answer)
{
    /* The letters are: neither, a request without its answer, an answer. */
    static uint32_t successors[] = {0, 1, 0, 1, 1, 0};
    static uint32_t priorities[] = {2, 1, 2, 1, 1, 2};
    static char *meanings[] = {"", "while Ann is waiting"};
    Onus__Automaton *automaton = onus_new_message(pool, &onus__automaton__descriptor);
    automaton->letter_count = 3;
    automaton->n_letters = asking->model.state_count;
    automaton->letters = ONUS_NEW(pool, uint32_t, automaton->n_letters);
    for (uint32_t state = 0; state < asking->model.state_count; state++)
        automaton->letters[state] = is_labelled(&asking->model, answer, state)
                                        ? 2
                                        : is_labelled(&asking->model, request, state);
    automaton->n_successors = automaton->n_priorities = ONUS_COUNT_OF(successors);
    automaton->successors = successors;
    automaton->priorities = priorities;
    automaton->n_meanings = ONUS_COUNT_OF(meanings);
    automaton->meanings = meanings;
    automaton->text = "every request is answered";
    asking->query->objective = ONUS__OBJECTIVE__OBJECTIVE_AUTOMATON;
    asking->query->automaton = automaton;
    asking->query->target = NULL;
}
