/* Reads the Hanoi Omega-Automata format, version 1 (Babiak and others, CAV 2015). */
#include "base/table.h"
#include "frontends/automata/hoa_tokens.h"

#include <string.h>

enum { DEEPEST_NESTING = 200 };

typedef struct hoa_reader {
    hoa_tokens tokens;
    onus_pool *pool, *scratch;
    onus_hoa *hoa;
    struct onus_hoa_body *body;
    uint32_t items_seen; /* A bit for each kind of header. */
    onus_table aliases;
    onus_indices alias_gates, implicit_labels;
    uint32_t declared_states, declared_sets; /* ONUS_NONE until they are. */
    uint32_t atoms_used;                     /* The highest, plus 1. */
    uint32_t colour_sets[ONUS_MAX_COLOURS];
    uint32_t complemented; /* The colours that stand for the complement of their set. */
    onus_bits *defined;    /* The states that have had their `State:`. */
    uint32_t depth;
} hoa_reader;

static bool add_gate(hoa_reader *reader, hoa_circuit *circuit, hoa_gate gate, uint32_t *output)
{
    *output = (uint32_t)circuit->count;
    if (circuit->count >= ONUS_MAX_AUTOMATON_EDGES)
        return hoa_fail(&reader->tokens, ONUS_TOO_LARGE,
                        "the labels have more than %d operators and operands, which is the limit",
                        ONUS_MAX_AUTOMATON_EDGES);
    return ONUS_PUSH(reader->pool, circuit, gate);
}

static bool read_set(hoa_reader *reader, uint32_t *set)
{
    if (reader->tokens.kind == HOA_NUMBER && reader->tokens.number >= reader->declared_sets)
        return hoa_fail(&reader->tokens, ONUS_INVALID, "`Acceptance:` declares only %u set%s",
                        reader->declared_sets, reader->declared_sets == 1 ? "" : "s");
    return hoa_take_number(&reader->tokens, "the number of an acceptance set", set);
}

/* `Inf(0)` or `Fin(!1)`. */
static bool read_colour(hoa_reader *reader, uint32_t *output)
{
    hoa_tokens *tokens = &reader->tokens;
    struct onus_hoa_body *body = reader->body;
    const bool finitely = hoa_is(tokens, "Fin");
    if (!finitely && !hoa_is(tokens, "Inf"))
        return hoa_expected(tokens, "Inf, Fin, t or f");
    if (!hoa_advance(tokens) || !hoa_take(tokens, "("))
        return false;
    const bool complemented = hoa_is(tokens, "!");
    uint32_t set = 0;
    if ((complemented && !hoa_advance(tokens)) || !read_set(reader, &set))
        return false;
    uint32_t colour = 0;
    while (colour < body->colour_count && (reader->colour_sets[colour] != set ||
                                           (reader->complemented >> colour & 1) != complemented))
        colour++;
    if (colour == ONUS_MAX_COLOURS)
        return hoa_fail(tokens, ONUS_TOO_LARGE,
                        "the condition has more than %d acceptance sets, which is the limit",
                        ONUS_MAX_COLOURS);
    body->colour_count += colour == body->colour_count;
    reader->colour_sets[colour] = set;
    reader->complemented |= (uint32_t)complemented << colour;
    return add_gate(reader, &body->condition, (hoa_gate){HOA_VARIABLE, colour, 0}, output) &&
           (!finitely ||
            add_gate(reader, &body->condition, (hoa_gate){HOA_NOT, *output, 0}, output)) &&
           hoa_take(tokens, ")");
}

/* An atom's number or an alias. Aliases may come before `AP:`. */
static bool read_atom(hoa_reader *reader, uint32_t *output)
{
    hoa_tokens *tokens = &reader->tokens;
    if (tokens->kind == HOA_WORD && tokens->text[0] == '@') {
        const uint32_t alias = onus_table_find(&reader->aliases, tokens->text, tokens->length);
        if (alias >= reader->alias_gates.count)
            return hoa_expected(tokens, "an alias that is defined above");
        *output = reader->alias_gates.items[alias];
        return hoa_advance(tokens);
    }
    if (tokens->kind != HOA_NUMBER)
        return hoa_expected(tokens, "the number of an atom, an alias, t or f");
    const bool known = reader->defined != NULL || reader->hoa->atoms != NULL;
    if (tokens->number >= (known ? reader->hoa->atom_count : ONUS_MAX_ATOMS))
        return hoa_fail(tokens, ONUS_INVALID, "`AP:` has no atom %u", tokens->number);
    if (tokens->number >= reader->atoms_used)
        reader->atoms_used = tokens->number + 1;
    return add_gate(reader, &reader->body->labels, (hoa_gate){HOA_VARIABLE, tokens->number, 0},
                    output) &&
           hoa_advance(tokens);
}

static bool read_chain(hoa_reader *reader, hoa_circuit *circuit, hoa_operator operation,
                       uint32_t *output);

static bool read_operand(hoa_reader *reader, hoa_circuit *circuit, uint32_t *output)
{
    hoa_tokens *tokens = &reader->tokens;
    const bool label = circuit == &reader->body->labels;
    if (hoa_is(tokens, "t") || hoa_is(tokens, "f"))
        return add_gate(reader, circuit, (hoa_gate){HOA_CONSTANT, hoa_is(tokens, "t"), 0},
                        output) &&
               hoa_advance(tokens);
    const bool negated = label && hoa_is(tokens, "!");
    if (!negated && !hoa_is(tokens, "("))
        return label ? read_atom(reader, output) : read_colour(reader, output);
    if (++reader->depth > DEEPEST_NESTING)
        return hoa_fail(tokens, ONUS_TOO_LARGE,
                        "this is nested more than %d deep, which is the limit", DEEPEST_NESTING);
    if (!hoa_advance(tokens) || (negated ? !read_operand(reader, circuit, output)
                                         : !read_chain(reader, circuit, HOA_OR, output)))
        return false;
    reader->depth--;
    return negated ? add_gate(reader, circuit, (hoa_gate){HOA_NOT, *output, 0}, output)
                   : hoa_take(tokens, ")");
}

/* A disjunction of conjunctions, or one of those. */
static bool read_chain(hoa_reader *reader, hoa_circuit *circuit, hoa_operator operation,
                       uint32_t *output)
{
    for (uint32_t left = ONUS_NONE;; left = *output) {
        if (operation == HOA_OR ? !read_chain(reader, circuit, HOA_AND, output)
                                : !read_operand(reader, circuit, output))
            return false;
        if (left != ONUS_NONE &&
            !add_gate(reader, circuit, (hoa_gate){operation, left, *output}, output))
            return false;
        if (!hoa_is(&reader->tokens, operation == HOA_OR ? "|" : "&"))
            return true;
        if (!hoa_advance(&reader->tokens))
            return false;
    }
}

static bool refuse_states(const hoa_reader *reader)
{
    return hoa_fail(&reader->tokens, ONUS_TOO_LARGE,
                    "the automaton has more than %d states, which is the limit",
                    ONUS_MAX_AUTOMATON_STATES);
}

static bool read_state(hoa_reader *reader, uint32_t *state)
{
    hoa_tokens *tokens = &reader->tokens;
    if (tokens->kind == HOA_NUMBER && tokens->number >= reader->declared_states)
        return hoa_fail(tokens, ONUS_INVALID, "`States:` declares only %u",
                        reader->declared_states);
    if (tokens->kind == HOA_NUMBER && tokens->number >= ONUS_MAX_AUTOMATON_STATES)
        return refuse_states(reader);
    if (!hoa_take_number(tokens, "the number of a state", state))
        return false;
    if (*state >= reader->body->state_count)
        reader->body->state_count = *state + 1;
    return !hoa_is(tokens, "&") ||
           hoa_fail(tokens, ONUS_INVALID,
                    "the automaton is alternating, but must be deterministic");
}

static bool read_start(hoa_reader *reader)
{
    const hoa_tokens *tokens = &reader->tokens;
    if (reader->body->start != ONUS_NONE && tokens->kind == HOA_NUMBER &&
        tokens->number != reader->body->start)
        return hoa_fail(tokens, ONUS_INVALID,
                        "the automaton is nondeterministic: it has several start states");
    return read_state(reader, &reader->body->start);
}

static bool read_state_count(hoa_reader *reader)
{
    if (reader->tokens.kind == HOA_NUMBER && reader->tokens.number > ONUS_MAX_AUTOMATON_STATES)
        return refuse_states(reader);
    return hoa_take_number(&reader->tokens, "the number of states", &reader->declared_states);
}

static bool read_atoms(hoa_reader *reader)
{
    hoa_tokens *tokens = &reader->tokens;
    onus_hoa *hoa = reader->hoa;
    if (tokens->kind == HOA_NUMBER && tokens->number > ONUS_MAX_ATOMS)
        return hoa_fail(tokens, ONUS_TOO_LARGE,
                        "the automaton has more than %d atoms, which is the limit", ONUS_MAX_ATOMS);
    if (!hoa_take_number(tokens, "the number of atoms", &hoa->atom_count))
        return false;
    hoa->atoms = ONUS_NEW(reader->pool, char *, hoa->atom_count);
    for (uint32_t at = 0; hoa->atoms != NULL && at < hoa->atom_count; at++)
        if (!hoa_take_string(tokens, "one more atom in quotes", &hoa->atoms[at]))
            return false;
    return hoa->atoms != NULL;
}

static bool read_alias(hoa_reader *reader)
{
    hoa_tokens *tokens = &reader->tokens;
    if (tokens->kind != HOA_WORD || tokens->text[0] != '@' ||
        onus_table_add(reader->scratch, &reader->aliases, tokens->text, tokens->length) !=
            reader->alias_gates.count)
        return hoa_expected(tokens, "a new alias, such as @a");
    uint32_t gate = 0;
    return hoa_advance(tokens) && read_chain(reader, &reader->body->labels, HOA_OR, &gate) &&
           ONUS_PUSH(reader->scratch, &reader->alias_gates, gate);
}

static bool read_acceptance(hoa_reader *reader)
{
    return hoa_take_number(&reader->tokens, "the number of acceptance sets",
                           &reader->declared_sets) &&
           read_chain(reader, &reader->body->condition, HOA_OR, &reader->body->accepts);
}

static bool read_name(hoa_reader *reader)
{
    return hoa_take_string(&reader->tokens, "a name in quotes", &reader->hoa->name);
}

static bool read_header_item(hoa_reader *reader)
{
    static const struct {
        const char *name;
        bool (*read)(hoa_reader *reader);
        bool repeats;
    } items[] = {
        {"States:", read_state_count, false},
        {"Start:", read_start, true},
        {"AP:", read_atoms, false},
        {"Alias:", read_alias, true},
        {"Acceptance:", read_acceptance, false},
        {"name:", read_name, false},
    };
    hoa_tokens *tokens = &reader->tokens;
    for (uint32_t at = 0; at < ONUS_COUNT_OF(items); at++) {
        if (!hoa_is(tokens, items[at].name))
            continue;
        if ((reader->items_seen >> at & 1) && !items[at].repeats)
            return hoa_fail(tokens, ONUS_INVALID, "`%s` is given twice", items[at].name);
        reader->items_seen |= 1U << at;
        return hoa_advance(tokens) && items[at].read(reader);
    }
    /* Only a header in upper case may change what the automaton means. */
    if (tokens->text[0] >= 'A' && tokens->text[0] <= 'Z')
        return hoa_expected(tokens, "a header of HOA version 1, or --BODY--");
    do {
        if (!hoa_advance(tokens))
            return false;
    } while (tokens->kind == HOA_NUMBER || tokens->kind == HOA_STRING || tokens->kind == HOA_WORD);
    return true;
}

static bool read_header(hoa_reader *reader)
{
    hoa_tokens *tokens = &reader->tokens;
    if (!hoa_advance(tokens) || !hoa_take(tokens, "HOA:") || !hoa_take(tokens, "v1"))
        return false;
    while (tokens->kind == HOA_HEADER)
        if (!read_header_item(reader))
            return false;
    if (!hoa_is(tokens, "--BODY--"))
        return hoa_expected(tokens, "a header or --BODY--");
    if (reader->declared_sets == ONUS_NONE)
        return hoa_fail(tokens, ONUS_INVALID, "the header has no `Acceptance:`");
    if (reader->atoms_used > reader->hoa->atom_count)
        return hoa_fail(tokens, ONUS_INVALID,
                        "an alias uses the atom %u, which `AP:` does not have",
                        reader->atoms_used - 1);
    if (reader->body->state_count > reader->declared_states)
        return hoa_fail(tokens, ONUS_INVALID, "the start state is not among the %u of `States:`",
                        reader->declared_states);
    return hoa_advance(tokens);
}

/* Leaves `*label` as it is if there is none. */
static bool read_label(hoa_reader *reader, uint32_t *label)
{
    return !hoa_is(&reader->tokens, "[") ||
           (hoa_advance(&reader->tokens) &&
            read_chain(reader, &reader->body->labels, HOA_OR, label) &&
            hoa_take(&reader->tokens, "]"));
}

/* Adds the colours of `{0 2}`, if that comes next. */
static bool read_marks(hoa_reader *reader, uint32_t *colours)
{
    if (!hoa_is(&reader->tokens, "{"))
        return true;
    if (!hoa_advance(&reader->tokens))
        return false;
    for (uint32_t set = 0; !hoa_is(&reader->tokens, "}");) {
        if (!read_set(reader, &set))
            return false;
        for (uint32_t colour = 0; colour < reader->body->colour_count; colour++)
            *colours |= (uint32_t)(reader->colour_sets[colour] == set) << colour;
    }
    return hoa_advance(&reader->tokens);
}

/* Without labels, a state's edges are for the letters 0, 1, 2, ..., with atom i as bit i. */
static bool make_implicit_label(hoa_reader *reader, size_t letter, uint32_t *label)
{
    hoa_circuit *labels = &reader->body->labels;
    if (letter == reader->implicit_labels.count) {
        if (!add_gate(reader, labels, (hoa_gate){HOA_CONSTANT, true, 0}, label))
            return false;
        for (uint32_t atom = 0, gate = 0; atom < reader->hoa->atom_count; atom++)
            if (!add_gate(reader, labels, (hoa_gate){HOA_VARIABLE, atom, 0}, &gate) ||
                (!(letter >> atom & 1) &&
                 !add_gate(reader, labels, (hoa_gate){HOA_NOT, gate, 0}, &gate)) ||
                !add_gate(reader, labels, (hoa_gate){HOA_AND, *label, gate}, label))
                return false;
        if (!ONUS_PUSH(reader->scratch, &reader->implicit_labels, *label))
            return false;
    }
    *label = reader->implicit_labels.items[letter];
    return true;
}

/* `state` has what the state's line says about all its edges. */
static bool read_edges(hoa_reader *reader, hoa_edge state)
{
    hoa_tokens *tokens = &reader->tokens;
    size_t count = 0;
    size_t implicit = 0;
    for (; tokens->kind == HOA_NUMBER || hoa_is(tokens, "["); count++) {
        hoa_edge edge = state;
        edge.place = tokens->place;
        if (state.label != ONUS_NONE && hoa_is(tokens, "["))
            return hoa_fail(tokens, ONUS_INVALID, "the state has a label, so its edges cannot");
        if (reader->body->edges.count == ONUS_MAX_AUTOMATON_EDGES)
            return hoa_fail(tokens, ONUS_TOO_LARGE,
                            "the automaton has more than %d edges, which is the limit",
                            ONUS_MAX_AUTOMATON_EDGES);
        if (!read_label(reader, &edge.label) || !read_state(reader, &edge.target) ||
            !read_marks(reader, &edge.colours) ||
            (edge.label == ONUS_NONE && !make_implicit_label(reader, implicit++, &edge.label)))
            return false;
        edge.colours ^= reader->complemented;
        if (!ONUS_PUSH(reader->pool, &reader->body->edges, edge))
            return false;
    }
    const uint32_t atoms = reader->hoa->atom_count;
    if (implicit == 0 || (implicit == count && atoms < 32 && count == (size_t)1 << atoms))
        return true;
    tokens->place = state.place;
    return hoa_fail(tokens, ONUS_INVALID,
                    "this state needs a label on every edge, or else 2^%u edges without labels",
                    atoms);
}

static bool read_body(hoa_reader *reader)
{
    hoa_tokens *tokens = &reader->tokens;
    reader->defined = onus_bits_new(reader->scratch, ONUS_MAX_AUTOMATON_STATES);
    reader->body->state_names = ONUS_NEW(reader->pool, char *, ONUS_MAX_AUTOMATON_STATES);
    if (reader->defined == NULL || reader->body->state_names == NULL)
        return false;
    while (hoa_is(tokens, "State:")) {
        hoa_edge state = {.label = ONUS_NONE, .place = tokens->place};
        if (!hoa_advance(tokens) || !read_label(reader, &state.label))
            return false;
        if (tokens->kind == HOA_NUMBER && tokens->number < ONUS_MAX_AUTOMATON_STATES &&
            onus_bits_has(reader->defined, tokens->number))
            return hoa_fail(tokens, ONUS_INVALID, "state %u is given twice", tokens->number);
        if (!read_state(reader, &state.source))
            return false;
        onus_bits_add(reader->defined, state.source);
        if (tokens->kind == HOA_STRING &&
            !hoa_take_string(tokens, "a name", &reader->body->state_names[state.source]))
            return false;
        if (!read_marks(reader, &state.colours) || !read_edges(reader, state))
            return false;
    }
    if (!hoa_is(tokens, "--END--"))
        return hoa_expected(tokens, "an edge, `State:` or --END--");
    return hoa_advance(tokens) &&
           (tokens->kind == HOA_END_OF_FILE ||
            hoa_expected(tokens, "the end of the file after its one automaton"));
}

bool onus_read_hoa(onus_pool *pool, const char *file_name, const char *text, size_t length,
                   onus_hoa *hoa)
{
    ONUS_SCRATCH(scratch, pool->context);
    char *name = onus_copy_string(pool, file_name, strlen(file_name));
    *hoa = (onus_hoa){.body = ONUS_NEW(pool, struct onus_hoa_body, 1)};
    if (name == NULL || hoa->body == NULL)
        return false;
    *hoa->body = (struct onus_hoa_body){.file_name = name, .start = ONUS_NONE};
    hoa->name = strrchr(name, '/') == NULL ? name : strrchr(name, '/') + 1;
    hoa_reader reader = {
        .tokens = {.pool = pool,
                   .file_name = name,
                   .next = text,
                   .end = text + length,
                   .next_place = {1, 1}},
        .pool = pool,
        .scratch = &scratch,
        .hoa = hoa,
        .body = hoa->body,
        .declared_states = ONUS_NONE,
        .declared_sets = ONUS_NONE,
    };
    return read_header(&reader) && read_body(&reader) &&
           hoa_check_deterministic(pool->context, hoa);
}
