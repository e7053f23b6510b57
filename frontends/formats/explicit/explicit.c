#include "frontends/formats/explicit/explicit.h"

#include "frontends/formats/explicit/sections.h"
#include "frontends/formats/explicit/siblings.h"
#include "frontends/formats/files.h"
#include "frontends/formats/input/decode.h"

typedef enum part { STATES, LABELS, CHOICE_LABELS, STATE_REWARDS, TRANSITION_REWARDS } part;

static const struct {
    const char *extension;
    onus_section section;
    bool (*read)(onus_lines *lines, onus_model_builder *builder);
} parts[] = {
    [STATES] = {".sta", ONUS_STATES_SECTION, onus_read_states},
    [LABELS] = {".lab", ONUS_LABELS_SECTION, onus_read_labels},
    [CHOICE_LABELS] = {".chlab", ONUS_NO_SECTION, onus_read_choice_labels},
    [STATE_REWARDS] = {".srew", ONUS_STATE_REWARDS_SECTION, NULL},
    [TRANSITION_REWARDS] = {".trew", ONUS_TRANSITION_REWARDS_SECTION, NULL},
};

typedef struct reader {
    onus_model_builder *builder;
    const char *path;
    bool storm;
    bool found[ONUS_COUNT_OF(parts)];
    onus_word reward_name; /* For the next section of rewards. */
    bool open_structure;   /* The last structure has state rewards, and may get the others. */
} reader;

/* Keeps the name if the line is `# Reward structure "name"`. */
static bool read_reward_name(reader *file, const char *line)
{
    const char *quote = strchr(line, '"');
    if (quote == NULL || onus_section_opened_by(line) != ONUS_REWARD_NAME_SECTION)
        return true;
    const size_t length = strcspn(quote + 1, "\"");
    file->reward_name =
        (onus_word){onus_copy_string(file->builder->scratch, quote + 1, length), length};
    return file->reward_name.start != NULL;
}

static bool read_rewards(reader *file, onus_lines *lines, part which)
{
    onus_model_builder *builder = file->builder;
    const onus_word name = file->reward_name;
    /* PRISM's option "rows" leaves the name out of a .trew file. */
    const bool joins =
        which == TRANSITION_REWARDS && file->open_structure &&
        (name.length == 0 ||
         onus_word_is(name, builder->rewards.items[builder->rewards.count - 1].name));
    file->reward_name = onus_word_of("");
    file->open_structure = which == STATE_REWARDS;
    if (!joins && !onus_builder_add_rewards(builder, name))
        return false;
    return onus_read_reward_rows(lines, builder, file->storm,
                                 which == STATE_REWARDS ? ONUS_STATE_REWARD
                                                        : ONUS_TRANSITION_REWARD,
                                 builder->rewards.count - 1);
}

static bool read_part(reader *file, onus_lines *lines, part which)
{
    if (file->found[which] && which < STATE_REWARDS)
        return ONUS_BAD_LINE(lines, "the file has this section already");
    file->found[which] = true;
    return which < STATE_REWARDS ? parts[which].read(lines, file->builder)
                                 : read_rewards(file, lines, which);
}

/* The sections that follow the transitions in a combined file. */
static bool read_later_sections(reader *file, onus_lines *lines)
{
    const part end = file->builder->wants_rewards ? ONUS_COUNT_OF(parts) : STATE_REWARDS;
    for (const char *heading = NULL; (heading = onus_next_line(lines)) != NULL;) {
        const onus_section section = onus_section_opened_by(heading);
        if (section == ONUS_TRANSITIONS_SECTION)
            return ONUS_BAD_LINE(lines, "the file has this section already");
        part which = STATES;
        while (which < end && parts[which].section != section)
            which++;
        if (!(which < end ? read_part(file, lines, which) : read_reward_name(file, heading)))
            return false;
        while (onus_next_row(lines) != NULL)
            continue;
    }
    return onus_lines_ok(lines);
}

static bool read_sibling(reader *file, const char *path, part which)
{
    onus_model_builder *builder = file->builder;
    ONUS_INPUT(input, builder->pool->context);
    onus_lines lines;
    const char *name = onus_file_name(&input.pool, path);
    if (name == NULL || !onus_lines_open(&lines, &input, path, name))
        return false;
    const char *line = NULL;
    while ((line = onus_next_line(&lines)) != NULL && line[0] == '#' &&
           !onus_starts_with(line, "#DECLARATION"))
        if (!read_reward_name(file, line))
            return false;
    lines.again = line != NULL;
    const onus_stream *transitions = builder->file;
    builder->file = lines.text;
    const bool read = onus_lines_ok(&lines) && read_part(file, &lines, which);
    builder->file = transitions;
    if (!read)
        return false;
    if (lines.again)
        return ONUS_BAD_LINE(&lines, "expected no second section");
    const onus_guessed_text text = {onus_format(builder->scratch, "%s", name),
                                    onus_guessed_in(lines.text)};
    return text.file_name != NULL && ONUS_PUSH(builder->scratch, &builder->siblings, text);
}

/* Finds the file whose name has `number` and `extension` in place of the .tra's extension. */
static bool find_sibling(const reader *file, const char *number, const char *extension, char **path)
{
    const char *ending = onus_format(file->builder->scratch, "%s%s", number, extension);
    return ending != NULL && onus_find_sibling(file->builder->scratch, file->path, ending, path);
}

static bool read_if_there(reader *file, const char *number, part which)
{
    char *sibling = NULL;
    return find_sibling(file, number, parts[which].extension, &sibling) &&
           (sibling == NULL || read_sibling(file, sibling, which));
}

static bool read_reward_siblings(reader *file, const char *number)
{
    file->open_structure = false;
    return read_if_there(file, number, STATE_REWARDS) &&
           read_if_there(file, number, TRANSITION_REWARDS);
}

/* With several structures PRISM writes model1.srew, model2.srew and so on. But those belong to
 * model1.tra if there is one. */
static bool read_all_reward_siblings(reader *file)
{
    const onus_model_builder *builder = file->builder;
    if (!read_reward_siblings(file, ""))
        return false;
    if (builder->rewards.count > 0)
        return true;
    for (size_t number = 1, before = SIZE_MAX; builder->rewards.count != before; number++) {
        before = builder->rewards.count;
        const char *digits = onus_format(builder->scratch, "%zu", number);
        char *other = NULL;
        if (digits == NULL || !find_sibling(file, digits, ".tra", &other) ||
            (other == NULL && !read_reward_siblings(file, digits)))
            return false;
    }
    return true;
}

bool onus_read_explicit(onus_lines *lines, const char *path, onus_model_builder *builder)
{
    reader file = {builder, path, .reward_name = onus_word_of("")};
    if (!onus_read_transitions(lines, builder, &file.storm) || !read_later_sections(&file, lines))
        return false;
    for (part which = STATES; which < (file.storm ? STATE_REWARDS : CHOICE_LABELS); which++)
        if (!file.found[which] && !read_if_there(&file, "", which))
            return false;
    if (builder->wants_rewards && builder->rewards.count == 0 && !read_all_reward_siblings(&file))
        return false;
    if (file.found[LABELS] || builder->labels.items[ONUS_INIT_LABEL].count > 0)
        return true;
    return onus_builder_add_to_label(builder, ONUS_INIT_LABEL, 0) &&
           onus_note(
               builder->pool, &builder->loaded->notes,
               "%s has no .lab file beside it, so the model has no labels and state 0 is taken as "
               "initial, which may be wrong; PRISM writes one with -exportmodel model.tra,sta,lab",
               lines->text->name);
}
