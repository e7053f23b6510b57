#include "host/prism/choices.h"

#include "host/prism/updates.h"

/* An enabled command that waits for the other modules of its action. */
typedef struct offer {
    uint32_t command;
    uint32_t next;     /* The action's next offer, or ONUS_NONE. They ascend by module. */
    size_t first, end; /* Its branches in `changes`. */
} offer;

/* An action's offers in one state. */
typedef struct meeting {
    uint32_t state; /* The rest is stale unless this is the present state. */
    uint32_t first_offer, last_offer;
    uint32_t module_count;
} meeting;

/* One module's part in an action: its offers, and the one that is taken. */
typedef struct party {
    uint32_t first_offer, offer;
} party;

struct prism_stepper {
    prism_graph *graph;
    const onus_prism_program *program;
    prism_machine *machine;
    prism_index **guards; /* Per module. */
    uint64_t *source;     /* The present state. */
    uint64_t *zeros;

    meeting *meetings; /* Per action. */
    ONUS_LIST(offer) offers;
    onus_indices ready; /* The actions that every one of their modules offers. */
    prism_branches changes;
    party *parties;
    uint32_t *combination; /* The command of each party. */

    onus_table origin_numbers; /* By their commands. */
    uint32_t *lone_origins;    /* Per command, to spare most choices the table. */
    ONUS_LIST(onus_origin) origins;
};

prism_stepper *prism_stepper_new(prism_graph *graph, prism_machine *machine, prism_indexer *indexer)
{
    onus_pool *pool = graph->states.pool;
    const onus_prism_program *program = graph->states.program;
    prism_stepper *stepper = ONUS_NEW(pool, prism_stepper, 1);
    if (stepper == NULL)
        return NULL;
    *stepper = (prism_stepper){
        .graph = graph,
        .program = program,
        .machine = machine,
        .guards = ONUS_NEW(pool, prism_index *, program->modules.count),
        .source = ONUS_NEW(pool, uint64_t, graph->states.width),
        .zeros = ONUS_NEW(pool, uint64_t, graph->states.width),
        .meetings = ONUS_NEW(pool, meeting, program->actions.count),
        .parties = ONUS_NEW(pool, party, program->modules.count),
        .combination = ONUS_NEW(pool, uint32_t, program->modules.count),
        .lone_origins = onus_new_unset(pool, program->commands.count),
    };
    if (!onus_poll(pool->context))
        return NULL;
    for (size_t action = 0; action < program->actions.count; action++)
        stepper->meetings[action].state = ONUS_NONE;
    const uint32_t *firsts = program->first_commands.items;
    for (size_t module = 0; module < program->modules.count; module++) {
        stepper->guards[module] =
            prism_index_new(indexer, program->guards.items, firsts[module], firsts[module + 1]);
        if (stepper->guards[module] == NULL)
            return NULL;
    }
    return stepper;
}

/* The origin with these commands, or ONUS_NONE on failure. */
static uint32_t find_origin(prism_stepper *stepper, const uint32_t *commands, size_t count)
{
    onus_pool *pool = stepper->graph->pool;
    const uint32_t number = onus_table_add(stepper->graph->states.pool, &stepper->origin_numbers,
                                           commands, count * sizeof *commands);
    if (number != stepper->origins.count)
        return number;
    const onus_origin origin = {
        .action = count == 0 ? "" : stepper->program->descriptions.items[commands[0]].action,
        .command_count = count,
        .commands = ONUS_NEW(pool, uint32_t, count),
    };
    if (origin.commands == NULL || !ONUS_PUSH(pool, &stepper->origins, origin))
        return ONUS_NONE;
    memcpy(origin.commands, commands, count * sizeof *commands);
    return number;
}

static bool add_lone_choice(prism_stepper *stepper, uint32_t command)
{
    prism_graph *graph = stepper->graph;
    if (!prism_apply_command(graph, stepper->machine, &stepper->program->commands.items[command],
                             stepper->source, &graph->batch))
        return false;
    if (graph->batch.count == graph->open_choice)
        return true; /* All its rates are 0. */
    uint32_t *origin = &stepper->lone_origins[command];
    if (*origin == ONUS_NONE)
        *origin = find_origin(stepper, &command, 1);
    return *origin != ONUS_NONE && prism_graph_end_choice(graph, *origin);
}

static uint32_t module_of(const prism_stepper *stepper, uint32_t offered)
{
    return stepper->program->commands.items[stepper->offers.items[offered].command].module;
}

static bool add_offer(prism_stepper *stepper, uint32_t state, uint32_t command)
{
    onus_pool *pool = stepper->graph->states.pool;
    const uint32_t action = stepper->program->commands.items[command].action;
    const uint32_t added = (uint32_t)stepper->offers.count;
    if (!ONUS_PUSH(pool, &stepper->offers, (offer){command, .next = ONUS_NONE}))
        return false;
    meeting *met = &stepper->meetings[action];
    if (met->state != state) {
        *met = (meeting){state, added, added, .module_count = 1};
        return true;
    }
    const bool joins = module_of(stepper, met->last_offer) != module_of(stepper, added);
    stepper->offers.items[met->last_offer].next = added;
    met->last_offer = added;
    if (!joins || ++met->module_count < stepper->program->actions.items[action].module_count)
        return true;
    return ONUS_PUSH(pool, &stepper->ready, action);
}

/* Starts a choice with the one branch that stays in the present state. */
static bool start_choice(prism_stepper *stepper)
{
    prism_graph *graph = stepper->graph;
    if (!ONUS_RESERVE(graph->states.pool, &graph->batch, graph->branch_words))
        return false;
    uint64_t *branch = &graph->batch.items[graph->batch.count];
    graph->batch.count += graph->branch_words;
    prism_set_branch_weight(branch, 1);
    for (size_t word = 0; word < graph->states.width; word++)
        branch[PRISM_BRANCH_TARGET + word] = stepper->source[word];
    return true;
}

/* Replaces each branch of the open choice by its combinations with those of the offer. */
static bool multiply_choice(prism_stepper *stepper, const offer *taken)
{
    prism_graph *graph = stepper->graph;
    const size_t stride = graph->branch_words;
    const size_t old_words = graph->batch.count - graph->open_choice;
    const size_t factor = (taken->end - taken->first) / stride;
    const size_t new_words = old_words * factor;
    if (new_words > PRISM_MAX_CHOICE_WORDS)
        return PRISM_REFUSE(graph->pool->context,
                            stepper->program->commands.items[taken->command].place,
                            "a choice with this command has more than %zu branches",
                            PRISM_MAX_CHOICE_WORDS / stride);
    graph->batch.count = graph->open_choice;
    if (!ONUS_RESERVE(graph->states.pool, &graph->batch, new_words))
        return false;
    graph->batch.count += new_words;
    /* Backwards, so that no branch is overwritten before it is read. */
    uint64_t *start = &graph->batch.items[graph->open_choice];
    uint64_t *product = start + new_words;
    for (const uint64_t *old = start + old_words; old > start;) {
        old -= stride;
        for (size_t at = taken->end; at > taken->first; at -= stride) {
            const uint64_t *change = &stepper->changes.items[at - stride];
            product -= stride;
            prism_set_branch_weight(product,
                                    prism_branch_weight(old) * prism_branch_weight(change));
            for (size_t word = PRISM_BRANCH_TARGET; word < stride; word++)
                product[word] = old[word] ^ change[word];
        }
    }
    return prism_spend(stepper->machine, 1 + new_words);
}

static bool add_combination(prism_stepper *stepper, size_t party_count)
{
    if (!start_choice(stepper))
        return false;
    for (size_t at = 0; at < party_count; at++) {
        const offer *taken = &stepper->offers.items[stepper->parties[at].offer];
        stepper->combination[at] = taken->command;
        if (!multiply_choice(stepper, taken))
            return false;
    }
    if (stepper->graph->batch.count == stepper->graph->open_choice)
        return true; /* All rates of one command are 0. */
    const uint32_t origin = find_origin(stepper, stepper->combination, party_count);
    return origin != ONUS_NONE && prism_graph_end_choice(stepper->graph, origin);
}

/* Counts through the combinations like an odometer; false after the last. */
static bool next_combination(prism_stepper *stepper, size_t party_count)
{
    for (size_t at = party_count; at-- > 0;) {
        party *turning = &stepper->parties[at];
        const uint32_t end = at + 1 < party_count ? turning[1].first_offer : ONUS_NONE;
        turning->offer = stepper->offers.items[turning->offer].next;
        if (turning->offer != end)
            return true;
        turning->offer = turning->first_offer;
    }
    return false;
}

static bool add_joint_choices(prism_stepper *stepper, uint32_t action)
{
    size_t party_count = 0;
    uint32_t last_module = ONUS_NONE;
    stepper->changes.count = 0;
    for (uint32_t at = stepper->meetings[action].first_offer; at != ONUS_NONE;) {
        offer *made = &stepper->offers.items[at];
        const prism_command *command = &stepper->program->commands.items[made->command];
        if (command->module != last_module)
            stepper->parties[party_count++] = (party){at, at};
        last_module = command->module;
        made->first = stepper->changes.count;
        if (!prism_apply_command(stepper->graph, stepper->machine, command, stepper->zeros,
                                 &stepper->changes))
            return false;
        made->end = stepper->changes.count;
        at = made->next;
    }
    do {
        if (!add_combination(stepper, party_count))
            return false;
    } while (next_combination(stepper, party_count));
    return true;
}

static bool take_commands(prism_stepper *stepper, uint32_t state, size_t module)
{
    const onus_prism_program *program = stepper->program;
    prism_matches enabled;
    if (!prism_index_find(stepper->guards[module], &enabled))
        return false;
    for (uint32_t at = 0; at < enabled.count; at++) {
        const uint32_t command = enabled.items[at];
        const uint32_t action = program->commands.items[command].action;
        const bool alone = action == ONUS_NONE || program->actions.items[action].module_count == 1;
        if (!(alone ? add_lone_choice(stepper, command) : add_offer(stepper, state, command)))
            return false;
    }
    return prism_spend(stepper->machine, 10 + enabled.count);
}

bool prism_add_choices(prism_stepper *stepper, uint32_t state, bool *deadlock)
{
    prism_graph *graph = stepper->graph;
    const size_t earlier_choices = graph->choice_origins.count;
    for (size_t word = 0; word < graph->states.width; word++)
        stepper->source[word] = prism_state(&graph->states, state)[word];
    stepper->offers.count = stepper->ready.count = 0;
    for (size_t module = 0; module < stepper->program->modules.count; module++)
        if (!take_commands(stepper, state, module))
            return false;
    for (size_t at = 0; at < stepper->ready.count; at++)
        if (!add_joint_choices(stepper, stepper->ready.items[at]))
            return false;
    *deadlock = graph->choice_origins.count == earlier_choices;
    if (*deadlock) {
        const uint32_t origin = find_origin(stepper, stepper->combination, 0);
        if (origin == ONUS_NONE || !start_choice(stepper) || !prism_graph_end_choice(graph, origin))
            return false;
    }
    return prism_graph_end_state(graph);
}

void prism_stepper_finish(const prism_stepper *stepper, onus_model *model)
{
    model->origin_count = (uint32_t)stepper->origins.count;
    model->origins = stepper->origins.items;
}
