/* names.c: a draft's actions, labels and variables. */
#include "frontends/formats/draft/draft.h"

bool onus_draft_start(onus_draft *draft)
{
    return onus_table_add(draft->scratch, &draft->actions, "", 0) == ONUS_UNNAMED_ACTION &&
           onus_draft_label(draft, onus_word_of("init")) == ONUS_INIT_LABEL &&
           onus_draft_label(draft, onus_word_of("deadlock")) == ONUS_DEADLOCK_LABEL;
}

uint32_t onus_draft_action(onus_draft *draft, onus_word name)
{
    return name.length == 0
               ? ONUS_UNNAMED_ACTION
               : onus_table_add(draft->scratch, &draft->actions, name.start, name.length);
}

static bool declare_label(onus_draft *draft, onus_word name)
{
    if (name.length == 0)
        return ONUS_BAD_FILE(draft->file, "a label has an empty name");
    if (draft->labels.count == ONUS_MAX_LABELS)
        return ONUS_OVERSIZED_FILE(draft->file, "the model has more labels than the limit of %d",
                                   ONUS_MAX_LABELS);
    return ONUS_PUSH(draft->scratch, &draft->labels, (onus_indices){0});
}

uint32_t onus_draft_label(onus_draft *draft, onus_word name)
{
    const uint32_t label =
        onus_table_add(draft->scratch, &draft->label_names, name.start, name.length);
    return label != draft->labels.count || declare_label(draft, name) ? label : ONUS_NONE;
}

bool onus_draft_add_to_label(onus_draft *draft, uint32_t label, uint32_t state)
{
    onus_indices *states = &draft->labels.items[label];
    return (states->count > 0 && states->items[states->count - 1] == state) ||
           ONUS_PUSH(draft->pool, states, state);
}

bool onus_draft_add_variable(onus_draft *draft)
{
    if (draft->variables.count == ONUS_MAX_VARIABLES)
        return ONUS_OVERSIZED_FILE(draft->file, "the model has more variables than the limit of %d",
                                   ONUS_MAX_VARIABLES);
    return ONUS_PUSH(draft->scratch, &draft->variables, (onus_draft_variable){0});
}

bool onus_draft_name_variable(onus_draft *draft, size_t variable, onus_word name)
{
    if (name.length == 0)
        return ONUS_BAD_FILE(draft->file, "variable %zu has an empty name", variable + 1);
    if (onus_table_find(&draft->variable_names, name.start, name.length) != ONUS_NONE)
        return ONUS_BAD_FILE(draft->file, "two variables are called '%.*s'", ONUS_SHOWN(name));
    draft->variables.items[variable].name = onus_copy_string(draft->pool, name.start, name.length);
    return draft->variables.items[variable].name != NULL &&
           onus_table_add(draft->scratch, &draft->variable_names, name.start, name.length) !=
               ONUS_NONE;
}
