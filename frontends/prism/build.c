/* The breadth-first search through a program's states, and their labels. */
#include "frontends/prism/choices.h"
#include "frontends/prism/initial.h"

enum { STATES_PER_PROGRESS = 1 << 14 };

typedef struct builder {
    onus_pool *pool;
    const onus_prism_program *program;
    prism_graph graph;
    prism_machine machine;
    int64_t *values; /* Of the state that is being explored. */
    prism_stepper *stepper;
    prism_index *label_index;
    onus_indices *labelled; /* The states of each of the program's labels. */
    onus_indices initial_states, deadlocks;
} builder;

static bool prepare(builder *builder, onus_pool *scratch)
{
    const onus_prism_program *program = builder->program;
    prism_interval *ranges = ONUS_NEW(scratch, prism_interval, program->variables.count);
    builder->values = ONUS_NEW(scratch, int64_t, program->variables.count);
    builder->labelled = ONUS_NEW(scratch, onus_indices, program->labels.count);
    if (ranges == NULL || builder->values == NULL || builder->labelled == NULL)
        return false;
    for (size_t at = 0; at < program->variables.count; at++)
        ranges[at] = program->variables.items[at].range;
    builder->machine = (prism_machine){
        .context = scratch->context, .integers = PRISM_32_BITS, .values = builder->values};
    prism_indexer *indexer =
        prism_indexer_new(scratch, &builder->machine, ranges, program->variables.count);
    if (indexer == NULL)
        return false;
    builder->label_index =
        prism_index_new(indexer, program->labels.items, 0, (uint32_t)program->labels.count);
    builder->stepper = prism_stepper_new(&builder->graph, &builder->machine, indexer);
    return builder->label_index != NULL && builder->stepper != NULL;
}

static bool explore_state(builder *builder, uint32_t state)
{
    const prism_states *states = &builder->graph.states;
    const size_t variable_count = builder->program->variables.count;
    const uint64_t *packed = prism_state(states, state);
    for (size_t at = 0; at < variable_count; at++)
        builder->values[at] = prism_field_value(&states->fields[at], packed);

    prism_matches labels;
    if (!prism_index_find(builder->label_index, &labels))
        return false;
    for (uint32_t at = 0; at < labels.count; at++)
        if (!ONUS_PUSH(builder->pool, &builder->labelled[labels.items[at]], state))
            return false;
    bool deadlock = false;
    return prism_spend(&builder->machine, variable_count + labels.count) &&
           prism_add_choices(builder->stepper, state, &deadlock) &&
           (!deadlock || ONUS_PUSH(builder->pool, &builder->deadlocks, state));
}

static bool explore(builder *builder)
{
    prism_graph *graph = &builder->graph;
    const uint32_t initial_count = graph->states.count;
    for (uint32_t state = 0; state < graph->states.count; state++) {
        if (state % STATES_PER_PROGRESS == 0)
            onus_progress(builder->pool->context, "building the model", -1);
        if (state < initial_count && !ONUS_PUSH(builder->pool, &builder->initial_states, state))
            return false;
        if (!explore_state(builder, state)) {
            prism_report_fault(
                &builder->machine,
                prism_describe_state(graph->states.pool, builder->program, builder->values));
            return false;
        }
        if (state + 1 == graph->states.count && !prism_graph_flush(graph))
            return false;
    }
    return true;
}

static onus_label label_of(char *name, const onus_indices *states)
{
    return (onus_label){name, states->count, states->items};
}

static bool finish(builder *builder, onus_model *model)
{
    const onus_prism_program *program = builder->program;
    if (!onus_prism_outline(builder->pool, program, model))
        return false;
    model->initial_count = (uint32_t)builder->initial_states.count;
    model->initial_states = builder->initial_states.items;
    model->labels = ONUS_NEW(builder->pool, onus_label, program->labels.count + 2);
    if (model->labels == NULL)
        return false;
    for (size_t at = 0; at < program->labels.count; at++)
        model->labels[model->label_count++] =
            label_of(program->label_names.items[at], &builder->labelled[at]);
    model->labels[model->label_count++] = label_of("init", &builder->initial_states);
    model->labels[model->label_count++] = label_of("deadlock", &builder->deadlocks);
    prism_stepper_finish(builder->stepper, model);
    return prism_graph_finish(&builder->graph, model);
}

bool onus_prism_build(onus_pool *pool, const char *file_name, const char *text, size_t length,
                      const char *constants, uint32_t max_states, onus_prism_program **program,
                      onus_model *model)
{
    /* A build that fails may have taken gigabytes, which the caller should not be left with. */
    ONUS_SCRATCH(results, pool->context);
    ONUS_SCRATCH(scratch, pool->context);
    onus_prism_program *parsed = NULL;
    if (!onus_prism_parse(&results, file_name, text, length, constants, &parsed))
        return false;
    const uint32_t limit = max_states == 0                ? ONUS_PRISM_DEFAULT_MAX_STATES
                           : max_states > ONUS_MAX_STATES ? ONUS_MAX_STATES
                                                          : max_states;
    builder builder = {.pool = &results, .program = parsed};
    if (!prism_graph_open(&results, &scratch, parsed, limit, &builder.graph) ||
        !prism_add_initial_states(&builder.graph) || !prepare(&builder, &scratch) ||
        !explore(&builder) || !finish(&builder, model))
        return false;
    onus_pool_adopt(pool, &results);
    *program = parsed;
    return true;
}
