#include "frontends/formats/explicit/sections.h"

#include <inttypes.h>

onus_section onus_section_opened_by(const char *line)
{
    if (!onus_take(&line, '#'))
        return ONUS_NO_SECTION;
    if (onus_starts_with(line, "Transitions (") && line[strlen(line) - 1] == ')')
        return ONUS_TRANSITIONS_SECTION;
    if (strcmp(line, "States") == 0)
        return ONUS_STATES_SECTION;
    if (strcmp(line, "Labels") == 0)
        return ONUS_LABELS_SECTION;
    if (strcmp(line, "State rewards") == 0)
        return ONUS_STATE_REWARDS_SECTION;
    if (strcmp(line, "Transition rewards") == 0)
        return ONUS_TRANSITION_REWARDS_SECTION;
    if (onus_take_keyword(&line, "Reward structure") && (*line == '\0' || *line == '"'))
        return ONUS_REWARD_NAME_SECTION;
    return strcmp(line, "Observations") == 0 ? ONUS_UNUSED_SECTION : ONUS_NO_SECTION;
}

const char *onus_next_row(onus_lines *lines)
{
    for (const char *line = NULL; (line = onus_next_line(lines)) != NULL;) {
        if (line[0] != '#' && !(line[0] == '/' && line[1] == '/'))
            return line;
        if (onus_section_opened_by(line) != ONUS_NO_SECTION) {
            lines->again = true;
            break;
        }
    }
    return NULL;
}

bool onus_take_state(const onus_lines *lines, const char **cursor, uint64_t count, const char *role,
                     uint32_t *state)
{
    const char *start = *cursor;
    uint64_t number = 0;
    if (!onus_take_number(cursor, &number))
        return ONUS_BAD_LINE(lines, "expected the number of a %s in '%.80s'", role, lines->line);
    *state = (uint32_t)number;
    return number < count ||
           ONUS_BAD_LINE(lines, "there is no %s %.*s: the model has %" PRIu64 " states, from 0",
                         role, ONUS_SHOWN(onus_word_between(start, *cursor)), count);
}
