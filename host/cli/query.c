#include "host/cli/query.h"

#include "frontends/formats/files.h"
#include "wire/message.h"

static const char *const objective_words[] = {"avoid", "reach", "recur"};
static const char *const direction_words[] = {"forward", "backward", "optimistic"};

static bool read_property(onus_pool *pool, const onus_settings *settings,
                          onus_prism_property *property)
{
    char *given = settings->of[ONUS_OPTION_PROPERTY].text;
    const char *path = settings->of[ONUS_OPTION_PROPS].text;
    const char *constants = settings->of[ONUS_OPTION_CONST].text;
    if (path != NULL) {
        onus_file file;
        return onus_read_text(pool, path, &file) &&
               onus_prism_read_property(pool, file.name, file.bytes, file.size, given, constants,
                                        property);
    }
    if (strchr(given, '[') == NULL && (strstr(given, ".props") || strstr(given, ".pctl")))
        return ONUS_FAIL(pool->context, ONUS_INVALID,
                         "a file of properties is given as --props FILE --property NAME");
    return onus_prism_read_property(pool, "--property", given, strlen(given), NULL, constants,
                                    property);
}

static bool draft_property(onus_pool *pool, const onus_settings *settings, onus_draft *draft)
{
    onus_prism_property property;
    if (!read_property(pool, settings, &property))
        return false;
    Onus__Query *query = &draft->query;
    if (property.probabilistic && onus_given(settings, ONUS_OPTION_CHANCE) &&
        query->chance != ONUS__CHANCE__CHANCE_PROBABILITY)
        return ONUS_FAIL(pool->context, ONUS_INVALID,
                         "--chance %s does not go with a property that asks for a probability",
                         settings->of[ONUS_OPTION_CHANCE].text);
    if ((property.probabilistic || property.objective != ONUS_PRISM_AVOID) &&
        onus_is_backward(settings))
        return ONUS_FAIL(
            pool->context, ONUS_INVALID,
            "backward responsibility needs a safety property without probabilities; %s",
            property.reading);
    if (property.probabilistic)
        query->chance = ONUS__CHANCE__CHANCE_PROBABILITY;
    query->objective = (Onus__Objective)property.objective;
    draft->target_option = "--property";
    draft->constants = property.model_constants;
    draft->question.words[ONUS_ASKED_TARGET] = property.target;
    draft->question.words[ONUS_ASKED_READING] = property.reading;
    return true;
}

static bool draft_objective(onus_pool *pool, const onus_settings *settings, onus_draft *draft)
{
    static const char *const options[] = {"--bad", "--reach", "--recur"};
    if (onus_given(settings, ONUS_OPTION_PROPERTY) || onus_given(settings, ONUS_OPTION_PROPS))
        return draft_property(pool, settings, draft);
    draft->constants = settings->of[ONUS_OPTION_CONST].text;
    draft->question.words[ONUS_ASKED_TARGET] = ONUS_PRISM_LIGHTNING;
    for (size_t objective = 0; objective < ONUS_COUNT_OF(options); objective++) {
        if (onus_given(settings, ONUS_OPTION_BAD + objective)) {
            draft->query.objective = (Onus__Objective)objective;
            draft->target_option = options[objective];
            draft->question.words[ONUS_ASKED_TARGET] =
                settings->of[ONUS_OPTION_BAD + objective].text;
        }
    }
    return true;
}

static bool draft_scheme(onus_pool *pool, const onus_setting *actors, Onus__Query *query)
{
    query->scheme = (Onus__Scheme)actors->count;
    onus_strings names = {0};
    const char *separator = actors->text == NULL ? NULL : strchr(actors->text, ':');
    for (; separator != NULL; separator = strchr(separator + 1, ',')) {
        char *name = onus_trimmed_copy(pool, separator + 1, strcspn(separator + 1, ","));
        if (name == NULL || !ONUS_PUSH(pool, &names, name))
            return false;
        if (*name == '\0')
            return ONUS_FAIL(pool->context, ONUS_INVALID, "--actors %s has an empty name",
                             actors->text);
    }
    query->n_scheme_names = names.count;
    query->scheme_names = names.items;
    return true;
}

static bool draft_goal(onus_pool *pool, const onus_settings *settings, onus_draft *draft)
{
    Onus__Query *query = &draft->query;
    const char **words = draft->question.words;
    const char *threshold = settings->of[ONUS_OPTION_THRESHOLD].text;
    if (onus_given(settings, ONUS_OPTION_POSITIVE)) {
        query->goal = ONUS__GOAL__GOAL_POSITIVE;
        query->actor = settings->of[ONUS_OPTION_POSITIVE].text;
        words[ONUS_ASKED_GOAL] = "positive";
    } else if (threshold != NULL) {
        const char *sign = strrchr(threshold, '>');
        const bool split = sign != NULL && sign[1] == '=';
        query->goal = ONUS__GOAL__GOAL_THRESHOLD;
        query->actor = onus_trimmed_copy(pool, threshold, split ? (size_t)(sign - threshold) : 0);
        query->threshold =
            onus_trimmed_copy(pool, split ? sign + 2 : "", split ? strlen(sign + 2) : 0);
        if (query->actor == NULL || query->threshold == NULL)
            return false;
        if (*query->actor == '\0' || *query->threshold == '\0')
            return ONUS_FAIL(pool->context, ONUS_INVALID,
                             "--threshold takes 'ACTOR>=Q', in quotes for the shell, not '%s'",
                             threshold);
        words[ONUS_ASKED_GOAL] = "threshold";
        words[ONUS_ASKED_THRESHOLD] = query->threshold;
    }
    words[ONUS_ASKED_ACTOR] = *query->actor != '\0' ? query->actor : NULL;
    return true;
}

static void copy_plain_settings(const onus_settings *settings, Onus__Query *query)
{
    const onus_setting *of = settings->of;
    if (onus_is_backward(settings))
        query->direction = onus_given(settings, ONUS_OPTION_OPTIMISTIC)
                               ? ONUS__DIRECTION__DIRECTION_OPTIMISTIC
                               : ONUS__DIRECTION__DIRECTION_BACKWARD;
    if (onus_given(settings, ONUS_OPTION_CHANCE))
        query->chance = (Onus__Chance)(ONUS__CHANCE__CHANCE_CHOICE + of[ONUS_OPTION_CHANCE].count);
    query->index = (Onus__Index)of[ONUS_OPTION_INDEX].count;
    query->engine = (Onus__Engine)of[ONUS_OPTION_ENGINE].count;
    query->samples = of[ONUS_OPTION_SAMPLES].count;
    query->epsilon = of[ONUS_OPTION_EPSILON].number;
    query->seed = of[ONUS_OPTION_SEED].count;
    query->precision = of[ONUS_OPTION_PRECISION].number;
    query->explain = onus_given(settings, ONUS_OPTION_EXPLAIN);
}

static void put_in_words(const onus_settings *settings, onus_draft *draft)
{
    const Onus__Query *query = &draft->query;
    const char **words = draft->question.words;
    const char *actors = settings->of[ONUS_OPTION_ACTORS].text;
    const size_t chance = query->chance == ONUS__CHANCE__CHANCE_UNSPECIFIED ? 0 : query->chance - 1;
    words[ONUS_ASKED_OBJECTIVE] = objective_words[query->objective];
    words[ONUS_ASKED_ACTORS] = actors != NULL ? actors : onus_options[ONUS_OPTION_ACTORS].words[0];
    words[ONUS_ASKED_DIRECTION] = direction_words[query->direction];
    words[ONUS_ASKED_CHANCE] = onus_options[ONUS_OPTION_CHANCE].words[chance];
    words[ONUS_ASKED_INDEX] = onus_options[ONUS_OPTION_INDEX].words[query->index];
    words[ONUS_ASKED_HELPERS] = settings->of[ONUS_OPTION_HELPERS].text;
    words[ONUS_ASKED_ADVERSARY] = settings->of[ONUS_OPTION_ADVERSARY].text;
}

bool onus_draft_query(onus_pool *pool, const onus_settings *settings, onus_draft *draft)
{
    *draft = (onus_draft){.query = ONUS__QUERY__INIT};
    copy_plain_settings(settings, &draft->query);
    if (!draft_objective(pool, settings, draft) || !draft_goal(pool, settings, draft) ||
        !draft_scheme(pool, &settings->of[ONUS_OPTION_ACTORS], &draft->query))
        return false;
    put_in_words(settings, draft);
    return draft->query.precision == 0 || draft->query.chance == ONUS__CHANCE__CHANCE_PROBABILITY ||
           ONUS_FAIL(pool->context, ONUS_INVALID,
                     "--precision does nothing without --chance probability");
}

/* Leaves `*set` alone if there is no expression. */
static bool select_set(onus_pool *pool, const onus_loaded *loaded, const char *option,
                       const char *expression, Onus__StateSet **set)
{
    const onus_model *model = &loaded->model;
    if (expression == NULL)
        return true;
    *set = onus_new_message(pool, &onus__state_set__descriptor);
    if (*set == NULL)
        return false;
    (*set)->text = (char *)expression;
    if (onus_find_label(model, expression) != ONUS_NONE) {
        (*set)->label = (char *)expression;
        return true;
    }
    ONUS_SCRATCH(scratch, pool->context);
    onus_bits *members = NULL;
    if (!onus_prism_select(&scratch, loaded->program, model, option, expression, &members))
        return false;
    uint32_t *states = ONUS_NEW(pool, uint32_t, onus_bits_count(members, model->state_count));
    if (states == NULL)
        return false;
    for (size_t word = 0; word < onus_bits_words(model->state_count); word++)
        for (onus_bits rest = members[word]; rest != 0; rest &= rest - 1)
            states[(*set)->n_states++] = (uint32_t)(word * 64 + (size_t)__builtin_ctzll(rest));
    (*set)->states = states;
    return true;
}

static bool ask_for_objective(onus_pool *pool, const onus_model *model)
{
    enum { MOST_NAMED = 12 };
    onus_text labels = onus_text_open(pool);
    for (uint32_t at = 0; at < model->label_count && at <= MOST_NAMED; at++)
        onus_text_format(&labels, "%s%s", at == 0 ? "; the model has the labels " : ", ",
                         at == MOST_NAMED ? "..." : model->labels[at].name);
    return onus_text_finish(&labels) != NULL &&
           ONUS_FAIL(
               pool->context, ONUS_INVALID,
               "name the bad states with --bad EXPR, or give --reach, --recur or --property%s",
               labels.bytes.items);
}

bool onus_select_states(onus_pool *pool, const onus_settings *settings, const onus_loaded *loaded,
                        onus_draft *draft)
{
    Onus__Query *query = &draft->query;
    const char *target = draft->question.words[ONUS_ASKED_TARGET];
    if (draft->target_option == NULL && onus_find_label(&loaded->model, target) == ONUS_NONE)
        return ask_for_objective(pool, &loaded->model);
    return select_set(pool, loaded, draft->target_option, target, &query->target) &&
           select_set(pool, loaded, "--helpers", settings->of[ONUS_OPTION_HELPERS].text,
                      &query->helpers) &&
           select_set(pool, loaded, "--adversary", settings->of[ONUS_OPTION_ADVERSARY].text,
                      &query->adversary);
}
