/* names.c: a builder's actions, labels and variables. */
#include "frontends/formats/builder/builder.h"

bool onus_builder_start(onus_model_builder *builder)
{
    return onus_table_add(builder->scratch, &builder->actions, "", 0) == ONUS_UNNAMED_ACTION &&
           onus_builder_label(builder, onus_word_of("init")) == ONUS_INIT_LABEL &&
           onus_builder_label(builder, onus_word_of("deadlock")) == ONUS_DEADLOCK_LABEL;
}

uint32_t onus_builder_action(onus_model_builder *builder, onus_word name)
{
    return name.length == 0
               ? ONUS_UNNAMED_ACTION
               : onus_table_add(builder->scratch, &builder->actions, name.start, name.length);
}

static bool declare_label(onus_model_builder *builder, onus_word name)
{
    if (name.length == 0)
        return ONUS_BAD_FILE(builder->file, "a label has an empty name");
    if (builder->labels.count == ONUS_MAX_LABELS)
        return ONUS_OVERSIZED_FILE(builder->file, "the model has more labels than the limit of %d",
                                   ONUS_MAX_LABELS);
    return ONUS_PUSH(builder->scratch, &builder->labels, (onus_indices){0});
}

uint32_t onus_builder_label(onus_model_builder *builder, onus_word name)
{
    const uint32_t label =
        onus_table_add(builder->scratch, &builder->label_names, name.start, name.length);
    return label != builder->labels.count || declare_label(builder, name) ? label : ONUS_NONE;
}

bool onus_builder_add_to_label(onus_model_builder *builder, uint32_t label, uint32_t state)
{
    onus_indices *states = &builder->labels.items[label];
    return (states->count > 0 && states->items[states->count - 1] == state) ||
           ONUS_PUSH(builder->pool, states, state);
}

bool onus_builder_add_variable(onus_model_builder *builder)
{
    if (builder->variables.count == ONUS_MAX_VARIABLES)
        return ONUS_OVERSIZED_FILE(
            builder->file, "the model has more variables than the limit of %d", ONUS_MAX_VARIABLES);
    return ONUS_PUSH(builder->scratch, &builder->variables, (onus_collected_variable){0});
}

bool onus_builder_name_variable(onus_model_builder *builder, size_t variable, onus_word name)
{
    if (name.length == 0)
        return ONUS_BAD_FILE(builder->file, "variable %zu has an empty name", variable + 1);
    if (onus_table_find(&builder->variable_names, name.start, name.length) != ONUS_NONE)
        return ONUS_BAD_FILE(builder->file, "two variables are called '%.*s'", ONUS_SHOWN(name));
    builder->variables.items[variable].name =
        onus_copy_string(builder->pool, name.start, name.length);
    return builder->variables.items[variable].name != NULL &&
           onus_table_add(builder->scratch, &builder->variable_names, name.start, name.length) !=
               ONUS_NONE;
}
