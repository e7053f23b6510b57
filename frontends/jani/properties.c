/* From the file's properties to formulas, and to text in PRISM's notation.
 *
 * A plain expression in a property is translated here, since it may call functions, and becomes a
 * name in the network that its own text spells. */
#include "frontends/jani/reader.h"
#include "frontends/properties/question.h"

/* Of operators within one another, counted from the file's root. Each takes much stack. */
enum { MOST_LEVELS = 200 };

typedef struct converter {
    jani_reader *reader;
    source_file *source; /* Gets its text at the end. */
    onus_text text;
    /* The first reason why the property is unsupported. The rest is still read, for its text. */
    const char *reason;
    source_place refused; /* Has a source if the reason still needs its place. */
} converter;

static prism_expression *convert(converter *converter, const jani_node *node, bool bracketed);

static source_place here(const converter *converter)
{
    return (source_place){converter->source, (uint32_t)converter->text.bytes.count};
}

static void refuse(converter *converter, source_place place, const char *reason)
{
    if (converter->reason != NULL)
        return;
    converter->reason = reason;
    converter->refused = place;
}

/* Makes the context's fault a reason, if there is one. False if work cannot go on. */
static bool absorb_fault(converter *converter)
{
    if (converter->reader->context->status != ONUS_OK)
        refuse(converter, (source_place){0}, source_take_fault(converter->reader->pool));
    return onus_poll(converter->reader->context);
}

static const char *operator_of(const json_t *json)
{
    const char *name = json_string_value(json_object_get(json, "op"));
    return name == NULL ? "" : name;
}

static bool has_operator(const json_t *json)
{
    static const char *const keys[] = {"left", "right", "exp", "if", "then", "else"};
    if (!json_is_object(json))
        return false;
    if (jani_is_among(operator_of(json),
                      "filter Pmin Pmax Emin Emax Smin Smax ∀ ∃ U W R F G initial deadlock"))
        return true;
    for (size_t at = 0; at < ONUS_COUNT_OF(keys); at++)
        if (has_operator(json_object_get(json, keys[at])))
            return true;
    return false;
}

/* -------------------------------------------------------------------------- plain expressions */

static prism_expression *write_leaf(converter *converter, term_operator operation, const char *name)
{
    onus_pool *pool = converter->reader->pool;
    prism_expression *leaf = prism_expression_new(pool, operation, here(converter));
    if (leaf != NULL)
        leaf->name = onus_format(pool, "%s", name);
    onus_text_format(&converter->text, operation == TERM_LABEL ? "\"%s\"" : "%s", name);
    return leaf == NULL || leaf->name == NULL ? NULL : leaf;
}

static bool is_label(const onus_network *network, const char *name)
{
    for (size_t at = 0; at < network->label_names.count; at++)
        if (strcmp(network->label_names.items[at], name) == 0)
            return true;
    return false;
}

static prism_expression *convert_plain(converter *converter, const jani_node *node, term_type type)
{
    jani_reader *reader = converter->reader;
    const prism_expression *parsed = jani_parse(reader, node);
    const onus_term *term =
        parsed == NULL ? NULL : prism_translate(&reader->scope, parsed, type, "this");
    if (!absorb_fault(converter))
        return NULL;
    const char *text = parsed == NULL ? "?" : parsed->place.source->text;
    prism_expression *leaf =
        write_leaf(converter, is_label(reader->network, text) ? TERM_LABEL : TERM_NAME, text);
    if (leaf == NULL || term == NULL)
        return leaf;
    if (parsed->operation == TERM_CONSTANT) {
        *leaf = (prism_expression){TERM_CONSTANT, parsed->type, leaf->place,
                                   .integer = parsed->integer};
        return leaf;
    }
    if (parsed->operation != TERM_NAME) {
        /* A variable may have any name, but not this one. */
        leaf->name =
            jani_unique_name(reader, &reader->taken, onus_format(reader->scratch, "(%s)", text));
        if (leaf->name == NULL || !network_define(reader->pool, reader->network, leaf->name, term))
            return NULL;
    }
    if (parsed->first == NULL || type != TERM_BOOLEAN)
        return leaf;
    /* With an operand, it gets brackets when it becomes part of another text. */
    return prism_expression_add(prism_expression_new(reader->pool, TERM_AND, leaf->place), leaf,
                                false);
}

static prism_expression *finish(const converter *converter, source_place start,
                                prism_expression *formula)
{
    if (formula != NULL) {
        formula->start = start.offset;
        formula->end = here(converter).offset;
    }
    return formula;
}

/* NULL if the member is absent, and on failure. */
static prism_expression *convert_number(converter *converter, const jani_node *object,
                                        const char *key)
{
    const jani_node member = jani_member(object, key);
    const bool bracketed = json_is_object(member.json);
    if (member.json == NULL)
        return NULL;
    onus_text_add(&converter->text, bracketed ? "(" : "");
    const source_place start = here(converter);
    prism_expression *number =
        finish(converter, start, convert_plain(converter, &member, TERM_REAL));
    onus_text_add(&converter->text, bracketed ? ")" : "");
    return number;
}

static prism_expression *convert_member(converter *converter, const jani_node *object,
                                        const char *key, bool bracketed)
{
    const jani_node member = jani_member(object, key);
    return convert(converter, &member, bracketed);
}

/* ----------------------------------------------------------------------- rewards and windows */

static unsigned read_accumulation(converter *converter, const jani_node *node)
{
    onus_context *context = converter->reader->context;
    unsigned ways = 0;
    jani_node list;
    jani_list(context, node, "accumulate", &list);
    for (JANI_EACH(item, &list)) {
        const char *way = jani_name(context, &item);
        if (way != NULL && jani_is_among(way, "steps exit time"))
            ways |= *way == 's' ? JANI_STEPS : *way == 'e' ? JANI_EXIT : JANI_TIME;
        else
            jani_report(context, &item, "expected \"steps\", \"exit\" or \"time\"");
    }
    return ways;
}

/* Writes `{"name"}`. */
static bool convert_rewards(converter *converter, const jani_node *node, unsigned ways,
                            property_rewards *rewards)
{
    jani_reader *reader = converter->reader;
    const jani_node member = jani_member(node, "exp");
    if (ways == JANI_TIME && reader->network->kind != ONUS_CTMC)
        jani_report(reader->context, node, "in discrete time, accumulate \"steps\" or \"exit\"");
    const prism_expression *parsed = absorb_fault(converter) ? jani_parse(reader, &member) : NULL;
    *rewards = (property_rewards){parsed == NULL ? NULL : jani_find_rewards(reader, parsed, ways),
                                  .place = here(converter)};
    onus_text_format(&converter->text, "{\"%s\"}",
                     rewards->name != NULL ? rewards->name
                     : parsed != NULL      ? parsed->place.source->text
                                           : "?");
    return absorb_fault(converter);
}

/* Before its value is read, whose constant nobody should have to give in vain. */
static void refuse_time_bound(converter *converter, const property_operator *head)
{
    if (converter->reader->network->kind == ONUS_CTMC)
        refuse(converter, head->place,
               onus_format(converter->reader->pool, PROPERTY_TIME_BOUND_REFUSAL, head->name));
}

/* Adds a window for each end that the interval has. */
static bool add_windows(converter *converter, const jani_node *interval, const jani_node *rewards,
                        property_counter counter, property_operator *head)
{
    jani_reader *reader = converter->reader;
    if (interval->json != NULL || rewards != NULL)
        jani_object(reader->context, interval, "lower lower-exclusive upper upper-exclusive");
    for (int upper = 0; upper < 2; upper++) {
        const char *key = upper ? "upper" : "lower";
        property_window window = {.counter = counter};
        bool strict = false;
        jani_flag(reader->context, interval, upper ? "upper-exclusive" : "lower-exclusive",
                  &strict);
        if (!absorb_fault(converter))
            return false;
        if (jani_member(interval, key).json == NULL)
            continue;
        if (counter == PROPERTY_TIME && upper)
            refuse_time_bound(converter, head);
        onus_text_add(&converter->text, head->windows.count > 0 ? "," : "");
        if (counter == PROPERTY_STEPS && reader->network->kind == ONUS_CTMC)
            onus_text_add(&converter->text, "steps");
        if (rewards != NULL &&
            !convert_rewards(converter, rewards, read_accumulation(converter, rewards),
                             &window.rewards))
            return false;
        onus_text_format(&converter->text, "%s%s", upper ? "<" : ">", strict ? "" : "=");
        *(upper ? &window.most_strict : &window.least_strict) = strict;
        *(upper ? &window.most : &window.least) = convert_number(converter, interval, key);
        if (!ONUS_PUSH(reader->pool, &head->windows, window))
            return false;
    }
    return true;
}

/* ---------------------------------------------------------------------------------- operators */

static prism_expression *convert_temporal(converter *converter, const jani_node *node,
                                          const char *name)
{
    static const char *const letters[] = {
        [ONUS_LTL_EVENTUALLY] = "F", [ONUS_LTL_ALWAYS] = "G",  [ONUS_LTL_UNTIL] = "U",
        [ONUS_LTL_WEAK_UNTIL] = "W", [ONUS_LTL_RELEASE] = "R",
    };
    onus_context *context = converter->reader->context;
    const bool binary = !jani_is_among(name, "F G");
    const bool eventually = *name == 'U' && json_is_true(json_object_get(node->json, "left"));
    const prism_expression *left =
        binary && !eventually ? convert_member(converter, node, "left", false) : NULL;
    onus_text_add(&converter->text, left == NULL ? "" : " ");
    property_operator head = {PROPERTY_TEMPORAL, .place = here(converter)};
    while (letters[head.temporal] == NULL || *letters[head.temporal] != (eventually ? 'F' : *name))
        head.temporal++;
    head.name = letters[head.temporal];
    onus_text_add(&converter->text, head.name);
    const jani_node steps = jani_member(node, "step-bounds");
    const jani_node time = jani_member(node, "time-bounds");
    jani_node rewards;
    jani_object(context, node, "op left right exp step-bounds time-bounds reward-bounds");
    jani_list(context, node, "reward-bounds", &rewards);
    if (!add_windows(converter, &steps, NULL, PROPERTY_STEPS, &head) ||
        !add_windows(converter, &time, NULL, PROPERTY_TIME, &head))
        return NULL;
    for (JANI_EACH(item, &rewards)) {
        const jani_node bounds = jani_member(&item, "bounds");
        if (!add_windows(converter, &bounds, &item, PROPERTY_REWARDS, &head))
            return NULL;
    }
    onus_text_add(&converter->text, " ");
    const prism_expression *right =
        convert_member(converter, node, binary ? "right" : "exp", false);
    return property_node(converter->reader->pool, head, left, right);
}

/* What the brackets of an expected value hold. */
static prism_expression *convert_horizon(converter *converter, const jani_node *node, unsigned ways)
{
    onus_pool *pool = converter->reader->pool;
    const source_place start = here(converter);
    const bool reach = jani_member(node, "reach").json != NULL;
    const bool steps = jani_member(node, "step-instant").json != NULL;
    const bool time = jani_member(node, "time-instant").json != NULL;
    if (reach + steps + time != 1 || (reach && ways == 0))
        refuse(converter, start,
               reach + steps + time == 0  ? "without a bound, the total reward 'C' is not supported"
               : reach + steps + time > 1 ? "only one of \"reach\" and the instants is supported"
                                          : "\"reach\" is supported only with \"accumulate\"");
    if (reach) {
        onus_text_add(&converter->text, "F ");
        const property_operator head = {PROPERTY_TEMPORAL, "F", start,
                                        .temporal = ONUS_LTL_EVENTUALLY};
        return finish(
            converter, start,
            property_node(pool, head, convert_member(converter, node, "reach", false), NULL));
    }
    property_operator head = {ways == 0 ? PROPERTY_INSTANT : PROPERTY_CUMULATIVE,
                              ways == 0 ? "I" : "C", .place = start};
    if (time)
        refuse_time_bound(converter, &head);
    onus_text_add(&converter->text, !steps && !time ? "C" : ways == 0 ? "I=" : "C<=");
    const property_window window = {
        steps ? PROPERTY_STEPS : PROPERTY_TIME,
        .most = convert_number(converter, node, steps ? "step-instant" : "time-instant")};
    return ONUS_PUSH(pool, &head.windows, window)
               ? finish(converter, start, property_node(pool, head, NULL, NULL))
               : NULL;
}

/* Writes `min=? [ `. JANI has no operator without an optimum, which means nothing in a chain. */
static void write_question(converter *converter, const char *name, property_operator *head)
{
    const bool chain = converter->reader->network->kind != ONUS_MDP;
    if (!chain)
        head->optimum = name[2] == 'i' ? ONUS__OPTIMUM__OPTIMUM_MIN : ONUS__OPTIMUM__OPTIMUM_MAX;
    onus_text_format(&converter->text, "%s=? [ ", chain ? "" : name + 1);
}

static prism_expression *convert_expectation(converter *converter, const jani_node *node,
                                             const char *name)
{
    jani_reader *reader = converter->reader;
    const bool continuous = reader->network->kind == ONUS_CTMC;
    jani_object(reader->context, node, "op exp accumulate reach step-instant time-instant");
    const unsigned ways = read_accumulation(converter, node);
    const bool time =
        json_number_value(json_object_get(node->json, "exp")) == 1 &&
        (ways == JANI_TIME || (!continuous && (ways == JANI_STEPS || ways == JANI_EXIT)));
    property_operator head = {PROPERTY_MEASURE, time ? "T" : "R", here(converter),
                              .measure = time ? ONUS__MEASURE__MEASURE_TIME
                                              : ONUS__MEASURE__MEASURE_REWARD};
    onus_text_add(&converter->text, head.name);
    const unsigned in_state = continuous ? JANI_TIME : JANI_EXIT;
    if (!absorb_fault(converter) ||
        (!time && !convert_rewards(converter, node, ways == 0 ? in_state : ways, &head.rewards)))
        return NULL;
    write_question(converter, name, &head);
    const prism_expression *path = convert_horizon(converter, node, ways);
    onus_text_add(&converter->text, " ]");
    return property_node(reader->pool, head, path, NULL);
}

static prism_expression *convert_measure(converter *converter, const jani_node *node,
                                         const char *name)
{
    property_operator head = {PROPERTY_MEASURE, *name == 'S' ? "S" : "P", here(converter),
                              .measure = ONUS__MEASURE__MEASURE_PROBABILITY};
    if (*name == 'S')
        refuse(converter, head.place, "the steady-state operator 'S' is not supported");
    if (jani_is_among(name, "∀ ∃")) {
        const bool all = strcmp(name, "∀") == 0;
        head.name = all ? "A" : "E";
        head.measure = all ? ONUS__MEASURE__MEASURE_ALL_PATHS : ONUS__MEASURE__MEASURE_SOME_PATH;
        onus_text_format(&converter->text, "%s [ ", head.name);
    } else {
        onus_text_add(&converter->text, head.name);
        write_question(converter, name, &head);
    }
    const prism_expression *path = convert_member(converter, node, "exp", false);
    onus_text_add(&converter->text, " ]");
    return property_node(converter->reader->pool, head, path, NULL);
}

static bool has_one_initial_state(const onus_network *network)
{
    for (size_t at = 0; at < network->variables.count; at++)
        if (network->variables.items[at].initial.low < network->variables.items[at].initial.high)
            return false;
    return true;
}

/* Every property must have a filter, so one that changes nothing is left out. */
static prism_expression *convert_filter(converter *converter, const jani_node *node)
{
    jani_reader *reader = converter->reader;
    const char *function = jani_name_at(reader->context, node, "fun");
    if (!absorb_fault(converter))
        return NULL;
    if (function == NULL)
        function = "values";
    if (strcmp(operator_of(json_object_get(node->json, "states")), "initial") == 0 &&
        (strcmp(function, "values") == 0 || (jani_is_among(function, "min max avg sum ∀ ∃") &&
                                             has_one_initial_state(reader->network))))
        return convert_member(converter, node, "values", false);
    if (jani_is_among(function, "∀ ∃"))
        function = strcmp(function, "∀") == 0 ? "forall" : "exists";
    const property_operator head = {PROPERTY_FILTER, onus_format(reader->pool, "%s", function),
                                    .place = here(converter)};
    onus_text_format(&converter->text, "filter(%s, ", function);
    const prism_expression *values = convert_member(converter, node, "values", false);
    onus_text_add(&converter->text, ", ");
    const prism_expression *states = convert_member(converter, node, "states", false);
    onus_text_add(&converter->text, ")");
    return property_node(reader->pool, head, values, states);
}

/* An operator of plain expressions, with a property's operator among its operands. */
static prism_expression *convert_connective(converter *converter, const jani_node *node,
                                            const char *name)
{
    onus_pool *pool = converter->reader->pool;
    const jani_node sides[] = {jani_member(node, "left"), jani_member(node, "right")};
    prism_expression *whole = prism_expression_new(pool, TERM_SUM, here(converter));
    if (whole == NULL)
        return NULL;
    const char *spelling = jani_become_operator(node->json, whole);
    const bool numeric = whole->operation > TERM_IFF;
    if (spelling == NULL || sides[0].json == NULL || sides[1].json == NULL) {
        refuse(converter, whole->place,
               onus_format(pool, "'%.80s' of a property is not supported", name));
        onus_text_format(&converter->text, "%s(...)", name);
        return whole;
    }
    for (size_t at = 0; at < 2; at++) {
        if (at > 0)
            onus_text_format(&converter->text, numeric ? " %s " : "%s", spelling);
        prism_expression *side = numeric && !has_operator(sides[at].json)
                                     ? convert_number(converter, node, sides[at].key)
                                     : convert(converter, &sides[at], !numeric);
        if (at == 0 && side != NULL && strcmp(name, "⇒") == 0)
            side = prism_expression_add(prism_expression_new(pool, TERM_NOT, side->place), side,
                                        false);
        if (prism_expression_add(whole, side, false) == NULL)
            return NULL;
    }
    return whole;
}

static prism_expression *convert_operator(converter *converter, const jani_node *node,
                                          const char *name)
{
    if (strcmp(name, "¬") == 0) {
        prism_expression *whole =
            prism_expression_new(converter->reader->pool, TERM_NOT, here(converter));
        onus_text_add(&converter->text, "!");
        return prism_expression_add(whole, convert_member(converter, node, "exp", true), false);
    }
    if (!has_operator(node->json))
        return convert_plain(converter, node, TERM_BOOLEAN);
    if (jani_is_among(name, "initial deadlock"))
        return write_leaf(converter, TERM_LABEL, *name == 'i' ? "init" : name);
    if (strcmp(name, "filter") == 0)
        return convert_filter(converter, node);
    if (jani_is_among(name, "Emin Emax"))
        return convert_expectation(converter, node, name);
    if (jani_is_among(name, "Pmin Pmax Smin Smax ∀ ∃"))
        return convert_measure(converter, node, name);
    if (jani_is_among(name, "U W R F G"))
        return convert_temporal(converter, node, name);
    return convert_connective(converter, node, name);
}

static prism_expression *convert(converter *converter, const jani_node *node, bool bracketed)
{
    jani_reader *reader = converter->reader;
    const char *name = operator_of(node->json);
    size_t depth = 0;
    for (const jani_node *above = node->parent; above->parent != NULL; above = above->parent)
        depth++;
    if (depth > MOST_LEVELS)
        refuse(converter, here(converter), "operators that are nested so deeply are not supported");
    if (!absorb_fault(converter) || depth > MOST_LEVELS)
        return write_leaf(converter, TERM_NAME, "...");
    /* An until within another operator always needs brackets. */
    bracketed |=
        jani_is_among(name, "U W R") && jani_is_among(operator_of(node->parent->json), "U W R F G");
    bracketed &= !jani_is_among(name, "¬ initial deadlock call") && *name != '\0';
    onus_text_add(&converter->text, bracketed ? "(" : "");
    const source_place start = here(converter);
    prism_expression *formula = finish(converter, start, convert_operator(converter, node, name));
    onus_text_add(&converter->text, bracketed ? ")" : "");
    return onus_poll(reader->context) ? formula : NULL;
}

static bool read_property(jani_reader *reader, const jani_node *node, onus_property *property)
{
    static const property_file no_definitions;
    const char *name = jani_name_at(reader->context, node, "name");
    converter converter = {reader, jani_source(reader, node, ""),
                           .text = onus_text_open(reader->pool)};
    if (name == NULL || converter.source == NULL)
        return false;
    const prism_expression *formula = convert_member(&converter, node, "expression", false);
    *property = (onus_property){onus_format(reader->pool, "%s", name), (uint32_t)node->index + 1,
                                .text = onus_text_finish(&converter.text)};
    if (formula == NULL || !onus_poll(reader->context))
        return false;
    converter.source->text = property->text;
    converter.source->length = (uint32_t)converter.text.bytes.count;
    if (converter.reason == NULL)
        return property_understand(reader->pool, &no_definitions, formula, property);
    property->unsupported = converter.reason;
    if (converter.refused.source == NULL)
        return true;
    source_report(reader->context, ONUS_INVALID, converter.refused, "%s", converter.reason);
    return property_give_up(reader->pool, property);
}

bool jani_add_properties(jani_reader *reader, onus_properties *properties)
{
    jani_node list;
    if (!jani_list(reader->context, &reader->root, "properties", &list))
        return false;
    const size_t count = json_array_size(list.json);
    if (count > PROPERTY_MAX_COUNT)
        return ONUS_FAIL(reader->context, ONUS_TOO_LARGE, "%s: a file is limited to %d properties",
                         reader->root.key, PROPERTY_MAX_COUNT);
    *properties = (onus_properties){reader->network->source->name,
                                    ONUS_NEW(reader->pool, onus_property, count), .count = count};
    for (JANI_EACH(item, &list))
        if (properties->items == NULL ||
            !read_property(reader, &item, &properties->items[item.index]))
            return false;
    return onus_poll(reader->context);
}
