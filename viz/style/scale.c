#include "viz/style/scale.h"

#include "base/sort.h"

#include <math.h>
#include <stdio.h>

enum { LONGEST_FRACTION = 7, STOP_COUNT = 5, MOST_DIGITS = 8 };

/* Relative differences below this come from writing values down. */
static const double rounding_error = 1e-12;
/* Relative to its value, a bracket this narrow leaves three digits right. */
static const double widest_silent_bracket = 1e-3;

/* From Cynthia Brewer's ColorBrewer schemes Blues and PuOr, which are colour-blind safe. None
 * starts at white, so that the least value differs from 0. */
static const uint32_t value_stops[STOP_COUNT] = {0xdeebf7, 0xb2d2e8, 0x6baed6, 0x3182bd, 0x08519c};
static const uint32_t rise_stops[STOP_COUNT] = {0xfeeed8, 0xfed7a1, 0xfdb863, 0xe08214, 0xb35806};
static const uint32_t fall_stops[STOP_COUNT] = {0xe8e9f1, 0xcecde4, 0xb2abd2, 0x8073ac, 0x542788};

uint32_t onus_unranked_count(const onus_scene *scene)
{
    uint32_t count = 0;
    for (uint32_t actor = 0; actor < scene->game->arena.actor_count; actor++)
        count += scene->ranks[actor] == ONUS_NONE;
    return count;
}

double onus_shown_value(const onus_scene *scene, uint32_t rank)
{
    if (rank == ONUS_NONE)
        return 0;
    const onus_ranked_actor *actor = &scene->ranked[rank];
    if (!scene->show_change)
        return actor->value;
    const bool same = actor->earlier >= fmin(actor->low, actor->value) * (1 - rounding_error) &&
                      actor->earlier <= fmax(actor->high, actor->value) * (1 + rounding_error);
    return same ? 0 : actor->value - actor->earlier;
}

double onus_importance(const onus_scene *scene, uint32_t rank)
{
    /* Among actors that changed alike, or not at all, the value decides. */
    return rank == ONUS_NONE
               ? 0
               : fabs(onus_shown_value(scene, rank)) + scene->ranked[rank].value / 1e6;
}

static int by_importance(const void *scene, uint32_t left, uint32_t right)
{
    const double difference = onus_importance(scene, right) - onus_importance(scene, left);
    return (difference > 0) - (difference < 0);
}

bool onus_make_scale(onus_pool *pool, const onus_scene *scene, onus_scale *scale)
{
    *scale = (onus_scale){scene, 0, ONUS_NEW(pool, uint32_t, scene->ranked_count)};
    if (scale->ranks == NULL)
        return false;
    for (uint32_t rank = 0; rank < scene->ranked_count; rank++) {
        scale->ranks[rank] = rank;
        scale->top = fmax(scale->top, fabs(onus_shown_value(scene, rank)));
        if (!onus_tick(pool->context, rank))
            return false;
    }
    if (scale->top == 0)
        scale->top = 1;
    return onus_sort(pool->context, scale->ranks, scene->ranked_count, by_importance, scene);
}

onus_shade onus_shade_at(const onus_scale *scale, double measure)
{
    onus_shade shade = {"#ffffff", "#000000"};
    if (measure == 0)
        return shade;
    const uint32_t *stops = !scale->scene->show_change ? value_stops
                            : measure > 0              ? rise_stops
                                                       : fall_stops;
    const double place = fmin(fabs(measure) / scale->top, 1) * (STOP_COUNT - 1);
    const int stop = (int)fmin(place, STOP_COUNT - 2);
    static const double brightness[] = {0.0722, 0.7152, 0.2126}; /* Of blue, green and red. */
    uint32_t colour = 0;
    double luminance = 0;
    for (int channel = 0; channel < 3; channel++) {
        const double from = stops[stop] >> 8 * channel & 0xff;
        const double to = stops[stop + 1] >> 8 * channel & 0xff;
        const double level = round(from + (to - from) * (place - stop));
        colour |= (uint32_t)level << 8 * channel;
        luminance += brightness[channel] * pow((level / 255 + 0.055) / 1.055, 2.4);
    }
    snprintf(shade.fill, sizeof shade.fill, "#%06x", colour & 0xffffff);
    /* Here black and white have the same contrast with the fill: over 4.5 to 1. */
    if (luminance < 0.179)
        shade.ink = "#ffffff";
    return shade;
}

/* A sample's, or a value whose bracket is too wide to go unmentioned. */
static bool is_estimate(const onus_scene *scene, const onus_ranked_actor *actor)
{
    const double size = actor->value > 0 ? actor->value : scene->ranked[0].value;
    return scene->estimated || actor->high - actor->low > widest_silent_bracket * size;
}

static void write_value(onus_text *text, const onus_scene *scene, const onus_ranked_actor *actor)
{
    if (actor->exact[0] != '\0' && strnlen(actor->exact, LONGEST_FRACTION + 1) <= LONGEST_FRACTION)
        onus_text_add(text, actor->exact);
    else
        onus_text_format(text, "%s%.3g", is_estimate(scene, actor) ? "≈ " : "", actor->value);
}

void onus_write_measure(onus_text *text, const onus_scene *scene, uint32_t rank)
{
    const onus_ranked_actor *actor = &scene->ranked[rank];
    const double measure = onus_shown_value(scene, rank);
    if (!scene->show_change)
        write_value(text, scene, actor);
    else if (measure == 0)
        onus_text_add(text, "±0");
    else
        onus_text_format(text, "%s%s%.3g", is_estimate(scene, actor) ? "≈ " : "",
                         measure > 0 ? "+" : "−", fabs(measure));
}

void onus_write_finding(onus_text *text, const onus_scene *scene, uint32_t rank)
{
    onus_ranked_actor actor = scene->ranked[rank];
    if (scene->show_change) {
        onus_text_format(text, "%.3g → ", actor.earlier);
        actor.exact = ""; /* Both as decimals, to compare them. */
    }
    write_value(text, scene, &actor);
    if (is_estimate(scene, &actor))
        onus_text_format(text, " (%.3g to %.3g)", actor.low, actor.high);
}

static void write_bracket(onus_text *text, onus_bracket bracket, int digits)
{
    const double middle = bracket.low == 0 ? 0 : bracket.low / 2 + bracket.high / 2;
    if (isinf(bracket.low))
        onus_text_add(text, "∞");
    else if (isinf(bracket.high))
        onus_text_format(text, "≥ %.*g", digits, bracket.low);
    else
        onus_text_format(text, "%s%.*g",
                         bracket.high - bracket.low > widest_silent_bracket * middle ? "≈" : "",
                         digits, middle);
}

void onus_write_range(onus_text *text, onus_bracket from, onus_bracket to)
{
    const double gap = fmax(from.low - to.high, to.low - from.high);
    int digits = 3;
    while (gap > 0 && isfinite(gap) && digits < MOST_DIGITS &&
           gap * pow(10, digits - 1) < fmax(from.low, to.low))
        digits++;
    write_bracket(text, from, digits);
    if (!(gap > 0))
        return;
    onus_text_add(text, " → ");
    write_bracket(text, to, digits);
}
