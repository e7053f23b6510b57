/* The top level of a program. */
#include "frontends/prism/syntax.h"

#include "base/spelling.h"
#include "frontends/prism/prism.h"

static const struct {
    const char *word;
    onus_model_kind kind;
} model_types[] = {
    {"mdp", ONUS_MDP},
    {"nondeterministic", ONUS_MDP},
    {"lts", ONUS_MDP},
    {"dtmc", ONUS_DTMC},
    {"probabilistic", ONUS_DTMC},
    {"ctmc", ONUS_CTMC},
    {"stochastic", ONUS_CTMC},
    {"smg", ONUS_MDP},
};

static const char *const other_model_types[] = {
    "pta", "popta", "pomdp", "csg", "tsg", "tptg", "ma", "ctmdp", "idtmc", "imdp", "ipomdp", NULL,
};

static const char *const top_level_words[] = {
    "module", "const", "formula", "label", "global", "rewards",
    "init",   "mdp",   "dtmc",    "ctmc",  "system", "player",
};

static bool parse_value(prism_reader *reader, prism_definition *definition)
{
    if (!prism_expect(reader, "="))
        return false;
    definition->first_token = reader->next;
    definition->value = prism_parse_expression(reader);
    definition->end_token = reader->next;
    return definition->value != NULL;
}

bool prism_sees_definition(const prism_reader *reader)
{
    return prism_sees_any(reader, 0,
                          (const char *const[]){"const", "rate", "prob", "formula", "label", NULL});
}

static term_type read_constant_type(prism_reader *reader)
{
    prism_accept(reader, "const");
    if (prism_accept(reader, "bool"))
        return TERM_BOOLEAN;
    /* In `const rate = 2` the word is a name. */
    const bool named_next = prism_peek(reader, 1)->kind == PRISM_TOKEN_NAME;
    if (prism_accept(reader, "double") ||
        (named_next && (prism_accept(reader, "rate") || prism_accept(reader, "prob"))))
        return TERM_REAL;
    prism_accept(reader, "int");
    return TERM_INTEGER;
}

bool prism_parse_definition(prism_reader *reader, prism_definitions *definitions)
{
    prism_definition definition = {0};
    bool parsed = false;
    if (prism_accept(reader, "label")) {
        definition.kind = PRISM_DEFINES_LABEL;
        parsed = prism_expect_string(reader, "a label's name in quotes", &definition.name) &&
                 parse_value(reader, &definition);
    } else if (prism_accept(reader, "formula")) {
        definition.kind = PRISM_DEFINES_FORMULA;
        parsed = prism_expect_name(reader, "a formula's name", &definition.name) &&
                 parse_value(reader, &definition);
    } else {
        definition.kind = PRISM_DEFINES_CONSTANT;
        definition.type = read_constant_type(reader);
        parsed = prism_expect_name(reader, "a constant's name", &definition.name) &&
                 (!prism_sees(reader, 0, "=") || parse_value(reader, &definition));
    }
    return parsed && prism_expect(reader, ";") && ONUS_PUSH(reader->pool, definitions, definition);
}

bool prism_parse_given_constants(onus_pool *pool, const char *constants, prism_reader *reader,
                                 prism_definitions *given)
{
    const char *text = constants == NULL ? "" : constants;
    if (!prism_reader_open(pool, source_new(pool, "--const", text, strlen(text)), reader))
        return false;
    onus_table names = {0};
    while (prism_peek(reader, 0)->kind != PRISM_TOKEN_END) {
        prism_definition definition = {.kind = PRISM_DEFINES_CONSTANT};
        if (!prism_expect_name(reader, "NAME=VALUE", &definition.name) ||
            !parse_value(reader, &definition))
            return false;
        const prism_name name = definition.name;
        if (onus_table_add(pool, &names, name.text, strlen(name.text)) != given->count)
            return SOURCE_FAIL(pool->context, name.place, "'%s' is given twice", name.text);
        if (!ONUS_PUSH(pool, given, definition))
            return false;
        if (!prism_accept(reader, ",") && prism_peek(reader, 0)->kind != PRISM_TOKEN_END)
            return PRISM_UNEXPECTED(reader, "','", "; give one value each, as in N=4,MAX=2");
    }
    return true;
}

static bool parse_lightning(prism_reader *reader, prism_syntax *syntax)
{
    prism_definition label = {.kind = PRISM_DEFINES_LABEL,
                              .name = {ONUS_PRISM_LIGHTNING, prism_here(reader)}};
    reader->next++;
    return parse_value(reader, &label) && prism_expect(reader, ";") &&
           ONUS_PUSH(reader->pool, &syntax->definitions, label);
}

static bool parse_reward(prism_reader *reader, prism_reward_syntax *item)
{
    *item = (prism_reward_syntax){.on_choices = prism_accept(reader, "[")};
    if (item->on_choices && !prism_sees(reader, 0, "]") &&
        !prism_expect_name(reader, "an action", &item->action))
        return false;
    if (item->on_choices && !prism_expect(reader, "]"))
        return false;
    item->guard = prism_parse_expression(reader);
    if (item->guard == NULL || !prism_expect(reader, ":"))
        return false;
    item->value = prism_parse_expression(reader);
    return item->value != NULL && prism_expect(reader, ";");
}

static bool parse_rewards(prism_reader *reader, prism_syntax *syntax)
{
    prism_rewards_syntax rewards = {.name = {"", prism_here(reader)}};
    reader->next++;
    if (prism_peek(reader, 0)->kind == PRISM_TOKEN_STRING)
        (void)prism_expect_string(reader, "a name", &rewards.name);
    while (!prism_accept(reader, "endrewards")) {
        prism_reward_syntax item;
        if (!parse_reward(reader, &item) || !ONUS_PUSH(reader->pool, &rewards.items, item))
            return false;
    }
    return ONUS_PUSH(reader->pool, &syntax->rewards, rewards);
}

static bool parse_initial(prism_reader *reader, prism_syntax *syntax)
{
    if (syntax->initial != NULL)
        return SOURCE_FAIL(reader->pool->context, prism_here(reader),
                           "there is an init block already, on line %u",
                           source_line(syntax->initial->place));
    reader->next++;
    syntax->initial = prism_parse_expression(reader);
    return syntax->initial != NULL && prism_expect(reader, "endinit");
}

static bool reject_item(const prism_reader *reader)
{
    onus_context *context = reader->pool->context;
    const char *word = prism_spelling(reader, 0);
    if (prism_sees_any(reader, 0, other_model_types))
        return SOURCE_FAIL(context, prism_here(reader),
                           "%s models are not supported, only mdp, dtmc, ctmc, lts and smg", word);

    if (prism_sees(reader, 0, "observables") || prism_sees(reader, 0, "observable"))
        return SOURCE_FAIL(context, prism_here(reader),
                           "observables (pomdp models) are not supported");

    onus_spelling spelling = {.typo = word};
    for (size_t at = 0; at < ONUS_COUNT_OF(top_level_words); at++)
        onus_spelling_offer(&spelling, top_level_words[at]);
    return PRISM_UNEXPECTED(reader, "a module or a declaration", onus_spelling_hint(&spelling));
}

static bool parse_item(prism_reader *reader, prism_syntax *syntax)
{
    if (prism_accept(reader, "module"))
        return prism_parse_module(reader, syntax);
    if (prism_sees_definition(reader))
        return prism_parse_definition(reader, &syntax->definitions);
    if (prism_accept(reader, "global"))
        return prism_parse_variable(reader, &syntax->globals);
    if (prism_sees(reader, 0, "rewards"))
        return parse_rewards(reader, syntax);
    if (prism_sees(reader, 0, "system"))
        return prism_parse_system(reader, syntax);
    if (prism_accept(reader, "player"))
        return prism_parse_player(reader, syntax);
    if (prism_sees(reader, 0, "init"))
        return parse_initial(reader, syntax);
    if (prism_sees(reader, 0, ONUS_PRISM_LIGHTNING) || prism_sees(reader, 0, "↯"))
        return parse_lightning(reader, syntax);
    for (size_t at = 0; at < ONUS_COUNT_OF(model_types); at++) {
        if (!prism_sees(reader, 0, model_types[at].word))
            continue;
        if (syntax->type.text[0] != '\0')
            return SOURCE_FAIL(reader->pool->context, prism_here(reader),
                               "the model's type is given twice");
        syntax->kind = model_types[at].kind;
        syntax->type = (prism_name){model_types[at].word, prism_here(reader)};
        reader->next++;
        return true;
    }
    return reject_item(reader);
}

bool prism_parse_program(prism_reader *reader, prism_syntax *syntax)
{
    *syntax = (prism_syntax){
        .source = reader->source, .type.text = "", .position = SOURCE_FIRST_POSITION};
    while (prism_peek(reader, 0)->kind != PRISM_TOKEN_END)
        if (!onus_poll(reader->pool->context) || !parse_item(reader, syntax))
            return false;
    return syntax->modules.count > 0 ||
           SOURCE_FAIL(reader->pool->context, prism_here(reader), "the program has no module");
}
