#include "frontends/formats/explicit/layout.h"

#include "frontends/formats/builder/types.h"

enum { MOST_COUNTS = 4, SAMPLED_ROWS = 1000 };

/* Whether the rows at hand are those of an LTS from PRISM 4.8, whose first line has two counts like
 * that of a chain: choices count from 0 in each state, and not every "probability" is 1. */
static bool looks_like_old_lts(const onus_stream *text, uint64_t state_count)
{
    bool all_ones = true;
    uint64_t source = UINT64_MAX;
    uint64_t choice = 0;
    const char *cursor = onus_stream_bytes(text);
    for (size_t row = 0; row < SAMPLED_ROWS && strchr(cursor, '\n') != NULL; row++) {
        char line[80] = "";
        const size_t length = strcspn(cursor, "\n");
        const char *field = onus_skip_blanks(memcpy(line, cursor, length < 79 ? length : 79));
        cursor += length + 1;
        uint64_t numbers[3];
        if (!onus_take_number(&field, &numbers[0]))
            continue;
        choice = numbers[0] == source ? choice + 1 : 0;
        source = numbers[0];
        if (!onus_take_number(&field, &numbers[1]) || numbers[1] != choice ||
            !onus_take_number(&field, &numbers[2]) || numbers[2] >= state_count)
            return false;
        all_ones &= numbers[2] == 1;
    }
    return !all_ones;
}

/* Whether the first row is `source choice target [action]`. */
static bool lacks_weights(onus_lines *lines)
{
    const char *cursor = onus_next_row(lines);
    if (cursor == NULL)
        return false;
    lines->again = true;
    uint64_t number = 0;
    for (int field = 0; field < 3; field++)
        if (!onus_take_number(&cursor, &number))
            return false;
    const onus_word action = onus_take_word(&cursor);
    return *cursor == '\0' && (action.length == 0 || onus_is_letter(action.start[0]));
}

static bool guess_type(onus_lines *lines, onus_model_builder *builder, size_t count,
                       onus_layout *layout)
{
    if (count == 3) {
        layout->weighted = layout->choice_count != layout->row_count || !lacks_weights(lines);
        return onus_lines_ok(lines);
    }
    if (!onus_stream_fill(lines->text, ONUS_STREAM_CHUNK))
        return false;
    layout->weighted = !looks_like_old_lts(lines->text, layout->state_count);
    builder->kind = layout->weighted ? ONUS_DTMC : ONUS_MDP;
    return layout->weighted ||
           onus_note(builder->pool, &builder->loaded->notes,
                     "%s is read as an LTS; if it is a CTMC, start it with the line "
                     "'# Transitions (CTMC)'",
                     lines->text->name);
}

static bool read_counts(onus_lines *lines, onus_model_builder *builder, onus_layout *layout)
{
    const char *cursor = lines->line;
    uint64_t counts[MOST_COUNTS] = {0};
    size_t count = 0;
    while (count < MOST_COUNTS && onus_take_number(&cursor, &counts[count]))
        count++;
    if (count < 2 || *cursor != '\0')
        return ONUS_BAD_LINE(lines,
                             "expected the numbers of states, choices and transitions, not '%.80s'",
                             lines->line);
    if (count == MOST_COUNTS)
        return ONUS_BAD_LINE(lines,
                             "four counts mean a POMDP, which Onus does not read (export the "
                             "model as an mdp), or that the line with the counts is missing");
    layout->state_count = counts[0];
    layout->choice_count = count == 3 ? counts[1] : ONUS_UNCOUNTED;
    layout->row_count = counts[count - 1];
    return onus_builder_check_size(builder, layout->state_count, layout->row_count) &&
           (layout->typed || guess_type(lines, builder, count, layout));
}

static bool read_heading(const char *line, onus_model_builder *builder, onus_layout *layout)
{
    const onus_word type = onus_word_between(strchr(line, '(') + 1, strrchr(line, ')'));
    layout->typed = true;
    layout->weighted = !onus_word_is(type, "LTS");
    return onus_builder_set_type(builder, type);
}

bool onus_read_layout(onus_lines *lines, onus_model_builder *builder, onus_layout *layout)
{
    *layout = (onus_layout){.weighted = true,
                            .state_count = ONUS_UNCOUNTED,
                            .choice_count = ONUS_UNCOUNTED,
                            .row_count = ONUS_UNCOUNTED};
    const char *row = onus_next_row(lines);
    if (row == NULL && lines->again &&
        onus_section_opened_by(lines->line) == ONUS_TRANSITIONS_SECTION) {
        if (!read_heading(onus_next_line(lines), builder, layout))
            return false;
        row = onus_next_row(lines);
    }
    if (row == NULL)
        return ONUS_BAD_LINE(lines, "expected transitions, as in a .tra file");
    layout->storm = onus_is_letter(row[0]);
    layout->typed |= layout->storm;
    if (layout->storm ? !onus_builder_set_type(builder, onus_word_of(row))
                      : !read_counts(lines, builder, layout))
        return false;
    layout->choices = builder->kind == ONUS_MDP;
    return true;
}
