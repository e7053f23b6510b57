/* How modules are put together: system blocks, and the players of a game. */
#include "frontends/prism/syntax.h"

static prism_process *parse_level(prism_reader *reader, prism_process_kind kind);

/* A process with one operand so far, or NULL. */
static prism_process *wrap(prism_reader *reader, prism_process_kind kind, prism_process *operand)
{
    prism_process *process = operand == NULL ? NULL : ONUS_NEW(reader->pool, prism_process, 1);
    if (process != NULL)
        *process = (prism_process){kind, {"", prism_here(reader)}, .first = operand};
    return process;
}

/* "a, b" or "a<-b, c<-d", and then `closing`. */
static bool parse_actions(prism_reader *reader, prism_process *process, const char *closing)
{
    do {
        prism_name action;
        if (!prism_expect_name(reader, "an action", &action))
            return false;
        prism_name result = action;
        if (process->kind == PRISM_RENAMED && !prism_accept_joined(reader, "<-"))
            return PRISM_UNEXPECTED(reader, "'<-'", "");
        if (process->kind == PRISM_RENAMED && !prism_expect_name(reader, "a new name", &result))
            return false;
        if (onus_table_add(reader->pool, &process->actions, action.text, strlen(action.text)) !=
            process->results.count)
            return SOURCE_FAIL(reader->pool->context, action.place, "'%s' is listed twice",
                               action.text);
        if (!ONUS_PUSH(reader->pool, &process->results, (prism_name){result.text, action.place}))
            return false;
    } while (prism_accept(reader, ","));
    return prism_expect(reader, closing);
}

static prism_process *parse_atom(prism_reader *reader)
{
    if (prism_accept(reader, "(")) {
        if (!source_check_nesting(reader->pool->context, prism_here(reader), reader->depth += 5))
            return NULL;
        prism_process *inner = parse_level(reader, PRISM_INTERLEAVED);
        reader->depth -= 5;
        return inner != NULL && prism_expect(reader, ")") ? inner : NULL;
    }
    prism_process *atom = ONUS_NEW(reader->pool, prism_process, 1);
    if (atom == NULL)
        return NULL;
    atom->kind = prism_peek(reader, 0)->kind == PRISM_TOKEN_STRING ? PRISM_SUBSYSTEM : PRISM_MODULE;
    const bool named = (atom->kind == PRISM_MODULE ? prism_expect_name : prism_expect_string)(
        reader, "a module's name", &atom->name);
    return named ? atom : NULL;
}

static prism_process *parse_postfixes(prism_reader *reader)
{
    prism_process *process = parse_atom(reader);
    while (process != NULL && (prism_sees(reader, 0, "/") || prism_sees(reader, 0, "{"))) {
        process = wrap(reader, prism_accept(reader, "/") ? PRISM_HIDDEN : PRISM_RENAMED, process);
        if (process == NULL || !prism_expect(reader, "{") || !parse_actions(reader, process, "}"))
            return NULL;
    }
    return process;
}

static bool accept_operator(prism_reader *reader, prism_process_kind kind)
{
    if (kind == PRISM_INTERLEAVED)
        return prism_accept_joined(reader, "|||");
    if (kind == PRISM_PARALLEL)
        return !prism_sees_joined(reader, 0, "|||") && prism_accept(reader, "||");
    return prism_accept(reader, "|");
}

/* A run of `|||` or `||` is one process with many operands. */
static prism_process *parse_level(prism_reader *reader, prism_process_kind kind)
{
    if (kind > PRISM_RESTRICTED)
        return parse_postfixes(reader);
    prism_process *process = parse_level(reader, kind + 1);
    for (prism_process *last = NULL; process != NULL && accept_operator(reader, kind);
         last = last->next) {
        if (last == NULL || kind == PRISM_RESTRICTED) {
            last = process;
            process = wrap(reader, kind, last);
        }
        if (process == NULL || !onus_poll(reader->pool->context))
            return NULL;
        if (kind == PRISM_RESTRICTED &&
            !(prism_expect(reader, "[") && parse_actions(reader, process, "]") &&
              prism_expect(reader, "|")))
            return NULL;
        last->next = parse_level(reader, kind + 1);
        if (last->next == NULL)
            return NULL;
    }
    return process;
}

bool prism_parse_system(prism_reader *reader, prism_syntax *syntax)
{
    prism_name name = {"", prism_here(reader)};
    reader->next++;
    /* In `system "a" || B` the string is an operand. */
    const prism_token_kind after = prism_peek(reader, 1)->kind;
    if (prism_peek(reader, 0)->kind == PRISM_TOKEN_STRING && !prism_sees(reader, 1, "endsystem") &&
        (after != PRISM_TOKEN_SYMBOL || prism_sees(reader, 1, "(")))
        (void)prism_expect_string(reader, "a name", &name);
    if (onus_table_add(reader->pool, &syntax->system_names, name.text, strlen(name.text)) !=
        syntax->systems.count)
        return SOURCE_FAIL(reader->pool->context, name.place, "there is a system block %s already",
                           name.text[0] == '\0' ? "without a name" : "with this name");
    const prism_process *process = parse_level(reader, PRISM_INTERLEAVED);
    return process != NULL && prism_expect(reader, "endsystem") &&
           ONUS_PUSH(reader->pool, &syntax->systems, process);
}

bool prism_parse_player(prism_reader *reader, prism_syntax *syntax)
{
    prism_player_syntax player = {0};
    if (!prism_expect_name(reader, "a player's name", &player.name))
        return false;
    for (bool first = true; !prism_accept(reader, "endplayer"); first = false) {
        if (!first && !prism_accept(reader, ","))
            return PRISM_UNEXPECTED(reader, "',' or 'endplayer'", "");
        const bool action = prism_accept(reader, "[");
        prism_name name;
        if (!prism_expect_name(reader, action ? "an action" : "a module or an [action]", &name) ||
            (action && !prism_expect(reader, "]")) ||
            !ONUS_PUSH(reader->pool, action ? &player.actions : &player.modules, name))
            return false;
    }
    return ONUS_PUSH(reader->pool, &syntax->players, player);
}
