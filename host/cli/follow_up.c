#include "host/cli/follow_up.h"

#include <ctype.h>

/* In the order of FollowUp, from 1. */
static const struct {
    onus_option_id option;
    char *word;
} changes[] = {{ONUS_OPTION_ACTORS, "turns"}, {ONUS_OPTION_CHANCE, "luck"}};

static void write_quoted(onus_text *text, const char *word)
{
    bool plain = *word != '\0';
    for (const char *at = word; *at != '\0'; at++)
        plain &= isalnum((unsigned char)*at) || strchr("_-./:,=+@", *at) != NULL;
    onus_text_add(text, plain ? "" : "'");
    for (; *word != '\0'; word++)
        onus_text_append(text, *word == '\'' ? "'\\''" : word, *word == '\'' ? 4 : 1);
    onus_text_add(text, plain ? "" : "'");
}

static char *spell_command(onus_pool *pool, const onus_host_settings *settings)
{
    const char *model = settings->operands.items[0];
    onus_text text = onus_text_open(pool);
    onus_text_add(&text, model[0] == '-' && model[1] != '\0' ? "onus analyze ./" : "onus analyze ");
    write_quoted(&text, model);
    for (size_t option = 0; option < ONUS_OPTION_COUNT; option++) {
        const char *argument = settings->of[option].text;
        if (argument == NULL || (option >= ONUS_OPTION_SHARD && option != ONUS_OPTION_EXPLAIN))
            continue;
        onus_text_format(&text, " --%s", onus_options[option].name);
        if (*argument == '\0')
            continue;
        onus_text_add(&text, *argument == '-' ? "=" : " ");
        write_quoted(&text, argument);
    }
    return onus_text_finish(&text);
}

bool onus_add_follow_ups(onus_pool *pool, const onus_host_settings *settings, onus_reports *reports)
{
    for (onus_report *report = reports->items; report < reports->items + reports->count; report++) {
        for (size_t at = 0; at < ONUS_COUNT_OF(changes); at++) {
            onus_host_settings next = *settings;
            next.of[changes[at].option].text = changes[at].word;
            if (reports->count > 1)
                next.of[ONUS_OPTION_PROPERTY].text =
                    (char *)report->question.words[ONUS_ASKED_NAME];
            /* The actor of a decision problem may be none of the next question. */
            next.of[ONUS_OPTION_POSITIVE].text = next.of[ONUS_OPTION_THRESHOLD].text = NULL;
            char *command = spell_command(pool, &next);
            if (command == NULL || !ONUS_PUSH(pool, &report->follow_ups, command))
                return false;
        }
    }
    return true;
}
