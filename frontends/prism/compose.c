/* The synchronisation vectors of a program. Without a system block it is the `||` of its modules.
 *
 * A process stands for its moves: each is an action and the modules' actions that make it. */
#include "frontends/prism/checker.h"

#include "base/sort.h"

/* Moves share the ends of their chains. */
typedef struct link {
    network_participant participant;
    uint32_t next;
} link;

typedef struct move {
    uint32_t action;  /* ONUS_NONE once it is hidden. */
    uint32_t chain;   /* ONUS_NONE if it is blocked. It then still blocks others. */
    uint32_t operand; /* Of the process that is being composed. */
} move;

typedef struct composer {
    prism_checker *checker;
    onus_indices *alphabets; /* Per module. */
    bool *used;
    ONUS_LIST(move) moves; /* A stack: a process leaves its own on top. */
    ONUS_LIST(link) links;
    size_t size;
} composer;

static bool compose(composer *composer, const prism_process *process, uint32_t depth);

static bool count_part(composer *composer)
{
    const prism_checker *checker = composer->checker;
    if (++composer->size <= NETWORK_MAX_SYSTEM_SIZE + 8 * checker->network->edges.count)
        return onus_tick(checker->pool->context, composer->size);
    return SOURCE_REFUSE(checker->pool->context, checker->syntax->systems.items[0]->name.place,
                         "the modules of this system synchronise in too many ways");
}

static bool extend(composer *composer, uint32_t *chain, network_participant participant)
{
    const link added = {participant, *chain};
    *chain = (uint32_t)composer->links.count;
    return count_part(composer) && ONUS_PUSH(composer->checker->scratch, &composer->links, added);
}

static bool add_move(composer *composer, move added)
{
    return count_part(composer) && ONUS_PUSH(composer->checker->scratch, &composer->moves, added);
}

static bool add_module(composer *composer, uint32_t module)
{
    const onus_indices *alphabet = &composer->alphabets[module];
    composer->used[module] = true;
    for (size_t at = 0; at < alphabet->count; at++) {
        move own = {alphabet->items[at], ONUS_NONE, module};
        if (!extend(composer, &own.chain, (network_participant){module, own.action}) ||
            !add_move(composer, own))
            return false;
    }
    return true;
}

/* Replaces the moves from `first` on by their combinations with each of `others`. */
static bool multiply(composer *composer, size_t first, const uint32_t *others, size_t count)
{
    const size_t end = composer->moves.count;
    for (size_t at = 0; at < (end - first) * count; at++) {
        move both = composer->moves.items[first + at / count];
        uint32_t rest = composer->moves.items[others[at % count]].chain;
        both.chain = rest == ONUS_NONE ? rest : both.chain;
        for (; both.chain != ONUS_NONE && rest != ONUS_NONE;
             rest = composer->links.items[rest].next)
            if (!extend(composer, &both.chain, composer->links.items[rest].participant))
                return false;
        if (!add_move(composer, both))
            return false;
    }
    composer->moves.count -= end - first;
    memmove(&composer->moves.items[first], &composer->moves.items[end],
            (composer->moves.count - first) * sizeof(move));
    return true;
}

static int by_action(const void *data, uint32_t left, uint32_t right)
{
    const move *moves = data;
    return (moves[left].action > moves[right].action) - (moves[left].action < moves[right].action);
}

static uint32_t position_in(const composer *composer, const prism_process *process, uint32_t action)
{
    const char *name = action == ONUS_NONE ? "" : composer->checker->network->actions.items[action];
    return onus_table_find(&process->actions, name, strlen(name));
}

/* Adds what becomes of the operands' moves with one action, which ascend by operand. */
static bool combine(composer *composer, const prism_process *process, const uint32_t *group,
                    size_t count)
{
    const uint32_t action = composer->moves.items[group[0]].action;
    const bool listed = position_in(composer, process, action) != ONUS_NONE;
    const bool together = listed || (process->kind == PRISM_PARALLEL && action != ONUS_NONE);
    const size_t first = composer->moves.count;
    if (listed &&
        composer->moves.items[group[0]].operand == composer->moves.items[group[count - 1]].operand)
        return add_move(composer, (move){action, .chain = ONUS_NONE});
    for (size_t at = 0, end = 0; at < count; at = end) {
        while (end < count && composer->moves.items[group[end]].operand ==
                                  composer->moves.items[group[at]].operand)
            end++;
        if (together && at > 0 && !multiply(composer, first, group + at, end - at))
            return false;
        for (size_t next = at; (!together || at == 0) && next < end; next++)
            if (!add_move(composer, composer->moves.items[group[next]]))
                return false;
    }
    return true;
}

/* Replaces the operands' moves, from `first` on, by those of their composition. */
static bool synchronise(composer *composer, const prism_process *process, size_t first)
{
    ONUS_SCRATCH(scratch, composer->checker->pool->context);
    const size_t count = composer->moves.count - first;
    uint32_t *order = ONUS_NEW(&scratch, uint32_t, count);
    if (order == NULL || count == 0)
        return order != NULL;
    for (size_t at = 0; at < count; at++)
        order[at] = (uint32_t)(first + at);
    if (!onus_sort(scratch.context, order, count, by_action, composer->moves.items))
        return false;
    for (size_t at = 0, end = 0; at < count; at = end) {
        while (end < count && by_action(composer->moves.items, order[at], order[end]) == 0)
            end++;
        if (!combine(composer, process, order + at, end - at))
            return false;
    }
    composer->moves.count -= count;
    memmove(&composer->moves.items[first], &composer->moves.items[first + count],
            (composer->moves.count - first) * sizeof(move));
    return true;
}

/* Hides or renames the actions of the moves from `first` on. */
static bool relabel(composer *composer, const prism_process *process, size_t first)
{
    const prism_checker *checker = composer->checker;
    for (size_t at = first; at < composer->moves.count; at++) {
        uint32_t *action = &composer->moves.items[at].action;
        const uint32_t position = position_in(composer, process, *action);
        if (position != ONUS_NONE)
            *action = process->kind == PRISM_HIDDEN
                          ? ONUS_NONE
                          : network_action(checker->pool, checker->network,
                                           process->results.items[position].text);
        if (!onus_poll(checker->pool->context))
            return false;
    }
    return true;
}

static bool compose_name(composer *composer, const prism_process *process, uint32_t depth)
{
    const prism_checker *checker = composer->checker;
    const prism_name name = process->name;
    uint32_t number = 0;
    if (process->kind == PRISM_SUBSYSTEM)
        return prism_find_listed(checker->pool->context, &checker->syntax->system_names, "system",
                                 name, &number) &&
               compose(composer, checker->syntax->systems.items[number], depth + 1);
    if (!prism_find_listed(checker->pool->context, &checker->module_names, "module", name, &number))
        return false;
    if (composer->used[number])
        return SOURCE_FAIL(checker->pool->context, name.place,
                           "the module '%s' is in the system twice", name.text);
    return add_module(composer, number);
}

static bool compose(composer *composer, const prism_process *process, uint32_t depth)
{
    const prism_checker *checker = composer->checker;
    if (!source_check_nesting(checker->pool->context, process->name.place, depth))
        return false;
    if (process->first == NULL)
        return compose_name(composer, process, depth);
    const size_t first = composer->moves.count;
    uint32_t number = 0;
    for (const prism_process *operand = process->first; operand != NULL;
         operand = operand->next, number++) {
        size_t at = composer->moves.count;
        if (!compose(composer, operand, depth + 1))
            return false;
        while (at < composer->moves.count)
            composer->moves.items[at++].operand = number;
    }
    for (uint32_t at = 0; at < process->actions.count; at++) {
        const prism_name action = {onus_table_key(&process->actions, at),
                                   process->results.items[at].place};
        if (!prism_find_listed(checker->pool->context, &checker->network->action_numbers, "action",
                               action, &number))
            return false;
    }
    return process->kind > PRISM_RESTRICTED ? relabel(composer, process, first)
                                            : synchronise(composer, process, first);
}

static bool compose_system(composer *composer)
{
    const prism_checker *checker = composer->checker;
    const prism_syntax *syntax = checker->syntax;
    const onus_strings *modules = &checker->network->automata;
    const uint32_t unnamed = onus_table_find(&syntax->system_names, "", 0);
    const prism_process *system = syntax->systems.count == 0
                                      ? NULL
                                      : syntax->systems.items[unnamed == ONUS_NONE ? 0 : unnamed];
    if (system != NULL && !compose(composer, system, 0))
        return false;
    for (uint32_t module = 0; module < modules->count; module++) {
        if (system != NULL && !composer->used[module])
            return SOURCE_FAIL(checker->pool->context, system->name.place,
                               "the system lacks the module '%s'", modules->items[module]);
        if (system == NULL && !add_module(composer, module))
            return false;
    }
    return system != NULL || synchronise(composer, &(prism_process){.kind = PRISM_PARALLEL}, 0);
}

static bool add_vector(composer *composer, move made)
{
    const prism_checker *checker = composer->checker;
    onus_network *network = checker->network;
    size_t count = 0;
    for (uint32_t at = made.chain; at != ONUS_NONE; at = composer->links.items[at].next, count++)
        if (!count_part(composer))
            return false;
    if (!ONUS_RESERVE(checker->pool, &network->participants, count))
        return false;
    size_t end = network->participants.count += count;
    for (uint32_t at = made.chain; at != ONUS_NONE; at = composer->links.items[at].next)
        network->participants.items[--end] = composer->links.items[at].participant;
    return count == 0 || network_add_vector(checker->pool, network, made.action);
}

bool prism_compose(prism_checker *checker)
{
    const onus_network *network = checker->network;
    composer composer = {
        .checker = checker,
        .alphabets = ONUS_NEW(checker->scratch, onus_indices, network->automata.count),
        .used = ONUS_NEW(checker->scratch, bool, network->automata.count),
    };
    uint32_t *last_modules = onus_new_unset(checker->scratch, network->actions.count);
    if (!onus_poll(checker->pool->context))
        return false;
    for (size_t at = 0; at < network->edges.count; at++) {
        const network_edge edge = network->edges.items[at];
        if (edge.action == ONUS_NONE || last_modules[edge.action] == edge.automaton)
            continue;
        last_modules[edge.action] = edge.automaton;
        if (!ONUS_PUSH(checker->scratch, &composer.alphabets[edge.automaton], edge.action))
            return false;
    }
    if (!compose_system(&composer))
        return false;
    for (size_t at = 0; at < composer.moves.count; at++)
        if (!add_vector(&composer, composer.moves.items[at]))
            return false;
    return true;
}
