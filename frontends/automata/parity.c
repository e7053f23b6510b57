/* The product with the automaton of the condition's Zielonka tree (Casares, Colcombet and Fijalkow,
 * ICALP 2021), which has one state for a Büchi, co-Büchi or parity condition. Then Moore's
 * minimisation, since each state can cost a copy of the model. */
#include "frontends/automata/parity.h"

#include "base/table.h"
#include "wire/message.h"

#include <string.h>

/* A long counter needs a round per state and has nothing to merge, so minimisation gives up. */
enum { MOST_ROUNDS = 64 };

bool onus_find_alphabet(onus_pool *pool, const onus_atoms *atoms, onus_alphabet *alphabet)
{
    ONUS_SCRATCH(scratch, pool->context);
    *alphabet = (onus_alphabet){.state_count = atoms->state_count,
                                .letters = ONUS_NEW(pool, uint32_t, atoms->state_count)};
    onus_table known = {0};
    uint32_t letter = ONUS_NONE;
    for (uint32_t state = 0; alphabet->letters != NULL && state < atoms->state_count; state++) {
        uint64_t valuation = 0;
        for (uint32_t atom = 0; atom < atoms->count; atom++)
            valuation |= (uint64_t)onus_bits_has(atoms->states[atom], state) << atom;
        if (letter == ONUS_NONE || alphabet->valuations.items[letter] != valuation)
            letter = onus_table_add(&scratch, &known, &valuation, sizeof valuation);
        if (letter == ONUS_NONE || !onus_tick(pool->context, state) ||
            (letter == alphabet->valuations.count &&
             !ONUS_PUSH(pool, &alphabet->valuations, valuation)))
            return false;
        alphabet->letters[state] = letter;
    }
    return alphabet->letters != NULL;
}

bool onus_check_automaton_size(onus_context *context, size_t states, size_t letters)
{
    if (states > ONUS_MAX_AUTOMATON_STATES)
        return ONUS_FAIL(context, ONUS_TOO_LARGE,
                         "the automaton has more than %d states, which is the limit",
                         ONUS_MAX_AUTOMATON_STATES);
    return states * letters <= ONUS_MAX_AUTOMATON_EDGES ||
           ONUS_FAIL(context, ONUS_TOO_LARGE,
                     "the automaton has more than %d transitions for the %zu combinations of atoms "
                     "in the model, which is the limit",
                     ONUS_MAX_AUTOMATON_EDGES, letters);
}

/* Its children are the largest subsets of its colours that differ from it in acceptance. */
typedef struct tree_node {
    uint32_t colours, parent, depth;
    uint32_t first_child, child_count; /* ONUS_NONE for the first until they are needed. */
} tree_node;

typedef struct parity_state {
    uint32_t state, leaf;
} parity_state;

typedef struct parity_builder {
    onus_pool *scratch;
    const onus_coloured_automaton *automaton;
    uint32_t letter_count;
    ONUS_LIST(tree_node) tree;
    onus_table numbers;
    ONUS_LIST(parity_state) states;
    onus_indices successors, priorities; /* Per state and letter. */
} parity_builder;

static bool find_children(parity_builder *builder, uint32_t number)
{
    const onus_bits *accepting = builder->automaton->accepting;
    const tree_node node = builder->tree.items[number];
    const uint32_t first = (uint32_t)builder->tree.count;
    /* In this order, a set comes after all that contain it. */
    for (uint32_t subset = node.colours; subset != 0;) {
        subset = (subset - 1) & node.colours;
        bool largest = onus_bits_has(accepting, subset) != onus_bits_has(accepting, node.colours);
        for (size_t at = first; largest && at < builder->tree.count; at++)
            largest = (subset & ~builder->tree.items[at].colours) != 0;
        if (largest && !ONUS_PUSH(builder->scratch, &builder->tree,
                                  (tree_node){subset, number, node.depth + 1, ONUS_NONE, 0}))
            return false;
        if (!onus_tick(builder->scratch->context, subset))
            return false;
    }
    builder->tree.items[number].first_child = first;
    builder->tree.items[number].child_count = (uint32_t)builder->tree.count - first;
    return onus_poll(builder->scratch->context);
}

/* The first leaf below a node, or ONUS_NONE on failure. */
static uint32_t first_leaf(parity_builder *builder, uint32_t node)
{
    for (;; node = builder->tree.items[node].first_child) {
        if (builder->tree.items[node].first_child == ONUS_NONE && !find_children(builder, node))
            return ONUS_NONE;
        if (builder->tree.items[node].child_count == 0)
            return node;
    }
}

/* Climbs to the first node that has the colours, whose depth gives the priority, and goes on to
 * that node's next child. */
static uint32_t next_leaf(parity_builder *builder, uint32_t leaf, uint32_t colours,
                          uint32_t *priority)
{
    const tree_node *tree = builder->tree.items;
    uint32_t child = ONUS_NONE;
    uint32_t node = leaf;
    for (; (colours & ~tree[node].colours) != 0; node = tree[node].parent)
        child = node;
    *priority = ONUS_MAX_COLOURS + !onus_bits_has(builder->automaton->accepting, tree[0].colours) -
                tree[node].depth;
    if (child == ONUS_NONE)
        return leaf;
    const uint32_t first = tree[node].first_child;
    return first_leaf(builder, first + (child + 1 - first) % tree[node].child_count);
}

/* ONUS_NONE on failure. */
static uint32_t number_state(parity_builder *builder, uint32_t state, uint32_t leaf)
{
    const parity_state key = {state, state == ONUS_NONE ? 0 : leaf};
    const uint32_t number = onus_table_add(builder->scratch, &builder->numbers, &key, sizeof key);
    if (leaf == ONUS_NONE ||
        (number == builder->states.count && !ONUS_PUSH(builder->scratch, &builder->states, key)))
        return ONUS_NONE;
    return number;
}

static bool add_transition(parity_builder *builder, parity_state from, uint32_t letter)
{
    const onus_coloured_automaton *automaton = builder->automaton;
    onus_coloured_step step = {.state = ONUS_NONE};
    uint32_t priority = 1;
    if (from.state != ONUS_NONE && !automaton->read(automaton->data, from.state, letter, &step))
        return false;
    const uint32_t leaf =
        step.state == ONUS_NONE ? 0 : next_leaf(builder, from.leaf, step.colours, &priority);
    const uint32_t successor = number_state(builder, step.state, leaf);
    return successor != ONUS_NONE && ONUS_PUSH(builder->scratch, &builder->successors, successor) &&
           ONUS_PUSH(builder->scratch, &builder->priorities, priority);
}

static bool explore(parity_builder *builder)
{
    onus_context *context = builder->scratch->context;
    const tree_node root = {(1U << builder->automaton->colour_count) - 1, ONUS_NONE, 0, ONUS_NONE,
                            0};
    if (!ONUS_PUSH(builder->scratch, &builder->tree, root) ||
        number_state(builder, builder->automaton->start, first_leaf(builder, 0)) == ONUS_NONE)
        return false;
    for (size_t at = 0; at < builder->states.count; at++) {
        /* The state that rejects for good is not the automaton's own. */
        const size_t own = builder->states.count - (builder->states.count > 1);
        if (!onus_check_automaton_size(context, own, builder->letter_count))
            return false;
        for (uint32_t letter = 0; letter < builder->letter_count; letter++)
            if (!add_transition(builder, builder->states.items[at], letter) || !onus_poll(context))
                return false;
    }
    return true;
}

/* Splits the classes by their transitions, and numbers them by their first state. Returns their
 * count, or ONUS_NONE on failure. */
static uint32_t refine(const parity_builder *builder, uint32_t *classes)
{
    ONUS_SCRATCH(scratch, builder->scratch->context);
    const size_t letters = builder->letter_count;
    uint32_t *signature = ONUS_NEW(&scratch, uint32_t, letters);
    uint32_t *refined = ONUS_NEW(&scratch, uint32_t, builder->states.count);
    onus_table signatures = {0};
    if (signature == NULL || refined == NULL)
        return ONUS_NONE;
    for (size_t state = 0; state < builder->states.count; state++) {
        for (size_t at = state * letters; at < (state + 1) * letters; at++)
            signature[at - state * letters] =
                classes[builder->successors.items[at]] * (ONUS_MAX_COLOURS + 2) +
                builder->priorities.items[at];
        refined[state] =
            onus_table_add(&scratch, &signatures, signature, letters * sizeof *signature);
        if (refined[state] == ONUS_NONE || !onus_poll(scratch.context))
            return ONUS_NONE;
    }
    memcpy(classes, refined, builder->states.count * sizeof *classes);
    return signatures.count;
}

static uint32_t minimise(const parity_builder *builder, uint32_t *classes)
{
    for (uint32_t round = 0, count = 1; round < MOST_ROUNDS; round++) {
        const uint32_t refined = refine(builder, classes);
        if (refined == count || refined == ONUS_NONE)
            return refined;
        count = refined;
    }
    for (uint32_t state = 0; state < builder->states.count; state++)
        classes[state] = state;
    return (uint32_t)builder->states.count;
}

/* States that the words do not tell apart get their number. */
static char *describe(onus_pool *pool, const parity_builder *builder, uint32_t state,
                      onus_table *earlier)
{
    onus_text text = onus_text_open(pool);
    const uint32_t own = builder->states.items[state].state;
    const uint32_t number = earlier->count;
    if (own == ONUS_NONE)
        onus_text_add(&text, "once the automaton has rejected");
    else
        builder->automaton->describe(builder->automaton->data, own, &text);
    const char *words = onus_text_finish(&text);
    if (words != NULL && onus_table_find(earlier, words, text.bytes.count) != ONUS_NONE)
        onus_text_format(&text, " (case %u)", number);
    char *meaning = onus_text_finish(&text);
    if (meaning == NULL ||
        onus_table_add(builder->scratch, earlier, meaning, text.bytes.count) == ONUS_NONE)
        return NULL;
    return meaning;
}

Onus__Automaton *onus_make_parity(onus_pool *pool, const onus_coloured_automaton *automaton,
                                  const onus_alphabet *alphabet)
{
    ONUS_SCRATCH(scratch, pool->context);
    const size_t letters = alphabet->valuations.count;
    parity_builder builder = {
        .scratch = &scratch, .automaton = automaton, .letter_count = (uint32_t)letters};
    uint32_t *classes =
        explore(&builder) ? ONUS_NEW(&scratch, uint32_t, builder.states.count) : NULL;
    const uint32_t count = classes == NULL ? ONUS_NONE : minimise(&builder, classes);
    Onus__Automaton *message = onus_new_message(pool, &onus__automaton__descriptor);
    if (count == ONUS_NONE || message == NULL)
        return NULL;
    message->letter_count = builder.letter_count;
    message->n_letters = alphabet->state_count;
    message->letters = alphabet->letters;
    message->n_successors = message->n_priorities = count * letters;
    message->successors = ONUS_NEW(pool, uint32_t, count * letters);
    message->priorities = ONUS_NEW(pool, uint32_t, count * letters);
    message->meanings = ONUS_NEW(pool, char *, count);
    if (message->successors == NULL || message->priorities == NULL || message->meanings == NULL)
        return NULL;
    onus_table meanings = {0};
    for (uint32_t state = 0; state < builder.states.count; state++) {
        const size_t class = classes[state];
        if (class < message->n_meanings)
            continue;
        for (size_t letter = 0; letter < letters; letter++) {
            const size_t from = state * letters + letter;
            message->successors[class * letters + letter] = classes[builder.successors.items[from]];
            message->priorities[class * letters + letter] = builder.priorities.items[from];
        }
        message->meanings[class] = count == 1 ? "" : describe(pool, &builder, state, &meanings);
        if (message->meanings[message->n_meanings++] == NULL)
            return NULL;
    }
    return message;
}
