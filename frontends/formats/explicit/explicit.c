#include "frontends/formats/explicit/explicit.h"

#include "frontends/formats/explicit/sections.h"
#include "frontends/formats/explicit/siblings.h"
#include "frontends/formats/files.h"

typedef struct companion {
    const char *extension;
    onus_section section;
    bool (*read)(onus_lines *lines, onus_model_builder *builder);
} companion;

enum { STATES, LABELS, CHOICE_LABELS, COMPANION_COUNT };

static const companion companions[COMPANION_COUNT] = {
    [STATES] = {".sta", ONUS_STATES_SECTION, onus_read_states},
    [LABELS] = {".lab", ONUS_LABELS_SECTION, onus_read_labels},
    [CHOICE_LABELS] = {".chlab", ONUS_NO_SECTION, onus_read_choice_labels},
};

/* The sections that follow the transitions in a combined file. */
static bool read_later_sections(onus_lines *lines, onus_model_builder *builder, bool *found)
{
    for (const char *heading = NULL; (heading = onus_next_line(lines)) != NULL;) {
        const onus_section section = onus_section_opened_by(heading);
        const size_t at = section == ONUS_STATES_SECTION ? STATES : LABELS;
        if (section == ONUS_UNUSED_SECTION) {
            while (onus_next_row(lines) != NULL)
                continue;
        } else if (section != companions[at].section || found[at]) {
            return ONUS_BAD_LINE(lines, "the file has this section already");
        } else {
            found[at] = true;
            if (!companions[at].read(lines, builder))
                return false;
        }
    }
    return onus_lines_ok(lines);
}

static bool read_sibling(const char *path, const companion *kind, onus_model_builder *builder)
{
    ONUS_INPUT(input, builder->pool->context);
    onus_lines lines;
    const char *name = onus_file_name(&input.pool, path);
    if (name == NULL || !onus_lines_open(&lines, &input, path, name))
        return false;
    const char *line = NULL;
    do
        line = onus_next_line(&lines);
    while (line != NULL && line[0] == '#' && !onus_starts_with(line, "#DECLARATION"));
    lines.again = line != NULL;
    const onus_stream *transitions = builder->file;
    builder->file = lines.text;
    const bool read = onus_lines_ok(&lines) && kind->read(&lines, builder);
    builder->file = transitions;
    return read && (!lines.again || ONUS_BAD_LINE(&lines, "expected no second section"));
}

bool onus_read_explicit(onus_lines *lines, const char *path, onus_model_builder *builder)
{
    bool storm = false;
    bool found[COMPANION_COUNT] = {false};
    if (!onus_read_transitions(lines, builder, &storm) ||
        !read_later_sections(lines, builder, found))
        return false;
    for (size_t at = 0; at < COMPANION_COUNT; at++) {
        char *sibling = NULL;
        if (found[at] || (at == CHOICE_LABELS && !storm))
            continue;
        if (!onus_find_sibling(builder->scratch, path, companions[at].extension, &sibling) ||
            (sibling != NULL && !read_sibling(sibling, &companions[at], builder)))
            return false;
        found[at] = sibling != NULL;
    }
    if (found[LABELS] || builder->labels.items[ONUS_INIT_LABEL].count > 0)
        return true;
    return onus_builder_add_to_label(builder, ONUS_INIT_LABEL, 0) &&
           onus_note(
               builder->pool, builder->notes,
               "%s has no .lab file beside it, so the model has no labels and state 0 is taken as "
               "initial, which may be wrong; PRISM writes one with -exportmodel model.tra,sta,lab",
               lines->text->name);
}
