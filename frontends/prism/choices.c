#include "frontends/prism/choices.h"

#include "frontends/prism/updates.h"

/* An enabled command whose action involves other modules too. */
typedef struct offer {
    uint32_t command;
    uint32_t next;     /* The action's next offer, or ONUS_NONE. They ascend by module. */
    size_t first, end; /* Its branches in `changes`. */
} offer;

/* What is known of an action in the present state. Between states it is all zero. */
typedef struct meeting {
    uint32_t agreed; /* How many of its modules, from the first on, have an enabled command. */
    uint32_t offer_count, first_offer, last_offer;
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

    onus_indices waiting; /* The enabled commands that cannot move alone. */
    meeting *meetings;    /* Per action. */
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
    if (!onus_poll(pool->context) ||
        !ONUS_RESERVE(pool, &stepper->waiting, program->commands.count))
        return NULL;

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

static bool add_offer(prism_stepper *stepper, uint32_t action, uint32_t command)
{
    onus_pool *pool = stepper->graph->states.pool;
    const uint32_t added = (uint32_t)stepper->offers.count;
    if (!ONUS_PUSH(pool, &stepper->offers, (offer){command, .next = ONUS_NONE}))
        return false;
    meeting *met = &stepper->meetings[action];
    *(met->offer_count == 0 ? &met->first_offer : &stepper->offers.items[met->last_offer].next) =
        added;
    met->last_offer = added;
    return met->offer_count++ > 0 || ONUS_PUSH(pool, &stepper->ready, action);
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
    prism_copy_state(&graph->states, &branch[PRISM_BRANCH_TARGET], stepper->source);
    return true;
}

/* `product` may be `branch`. */
static void join_branch(const prism_graph *graph, uint64_t *product, const uint64_t *branch,
                        const uint64_t *change)
{
    prism_set_branch_weight(product, prism_branch_weight(branch) * prism_branch_weight(change));
    product[PRISM_BRANCH_TARGET] = branch[PRISM_BRANCH_TARGET] ^ change[PRISM_BRANCH_TARGET];
    for (size_t word = PRISM_BRANCH_TARGET + 1; word < graph->branch_words; word++)
        product[word] = branch[word] ^ change[word];
}

/* Replaces each branch of the open choice by its combinations with those of the offer. */
static bool multiply_choice(prism_stepper *stepper, const offer *taken)
{
    prism_graph *graph = stepper->graph;
    const size_t stride = graph->branch_words;
    const size_t old_words = graph->batch.count - graph->open_choice;
    uint64_t *start = &graph->batch.items[graph->open_choice];
    if (old_words == stride && taken->end - taken->first == stride) {
        join_branch(graph, start, start, &stepper->changes.items[taken->first]);
        return true;
    }
    const size_t new_words = old_words * ((taken->end - taken->first) / stride);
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
    start = &graph->batch.items[graph->open_choice];
    uint64_t *product = start + new_words;
    for (const uint64_t *old = start + old_words; old > start;) {
        old -= stride;
        for (size_t at = taken->end; at > taken->first; at -= stride) {
            product -= stride;
            join_branch(graph, product, old, &stepper->changes.items[at - stride]);
        }
    }
    return prism_spend(stepper->machine, new_words);
}

static bool add_combination(prism_stepper *stepper, size_t party_count)
{
    if (!prism_spend(stepper->machine, party_count * stepper->graph->branch_words) ||
        !start_choice(stepper))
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

static bool take_commands(prism_stepper *stepper, size_t module)
{
    const prism_command *commands = stepper->program->commands.items;
    prism_matches enabled;
    if (!prism_index_find(stepper->guards[module], &enabled))
        return false;
    for (uint32_t at = 0; at < enabled.count; at++) {
        const prism_command *command = &commands[enabled.items[at]];
        if (command->partners == 0) {
            if (!add_lone_choice(stepper, enabled.items[at]))
                return false;
            continue;
        }
        meeting *met = &stepper->meetings[command->action];
        met->agreed += met->agreed == command->rank;
        stepper->waiting.items[stepper->waiting.count++] = enabled.items[at];
    }
    return prism_spend(stepper->machine, 10 + enabled.count);
}

static bool synchronise(prism_stepper *stepper)
{
    const prism_command *commands = stepper->program->commands.items;
    uint32_t *waiting = stepper->waiting.items;
    /* Most wait in vain. They are dropped without a branch, which could not be predicted. */
    size_t unblocked = 0;
    for (size_t at = 0; at < stepper->waiting.count; at++) {
        const prism_command *command = &commands[waiting[at]];
        meeting *met = &stepper->meetings[command->action];
        const bool all_agree = met->agreed > command->partners;
        met->agreed *= all_agree;
        waiting[unblocked] = waiting[at];
        unblocked += all_agree;
    }
    stepper->waiting.count = stepper->offers.count = stepper->ready.count = 0;
    for (size_t at = 0; at < unblocked; at++)
        if (!add_offer(stepper, commands[waiting[at]].action, waiting[at]))
            return false;
    for (size_t at = 0; at < stepper->ready.count; at++) {
        if (!add_joint_choices(stepper, stepper->ready.items[at]))
            return false;
        stepper->meetings[stepper->ready.items[at]] = (meeting){0};
    }
    return true;
}

bool prism_add_choices(prism_stepper *stepper, uint32_t state, bool *deadlock)
{
    prism_graph *graph = stepper->graph;
    const size_t earlier_choices = graph->choice_origins.count;
    prism_copy_state(&graph->states, stepper->source, prism_state(&graph->states, state));
    for (size_t module = 0; module < stepper->program->modules.count; module++)
        if (!take_commands(stepper, module))
            return false;
    if (!synchronise(stepper))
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
