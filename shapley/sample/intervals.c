#include "shapley/sample/intervals.h"

#include "shapley/values.h"

#include <math.h>

enum { BISECTIONS = 52 };

/* Minus the logarithm of the probability that each tail may have. */
static double tail_exponent(uint32_t actor_count)
{
    return log(2 * fmax(actor_count, 1) / (1 - ONUS_CONFIDENCE));
}

static double relative_entropy(double mean, double expectation)
{
    return (mean > 0 ? mean * log(mean / expectation) : 0) +
           (mean < 1 ? (1 - mean) * (log1p(-mean) - log1p(-expectation)) : 0);
}

/* Between the mean and `outside`, the nearest expectation that the samples rule out. */
static double find_end(double mean, double outside, double entropy)
{
    double inside = mean;
    for (int step = 0; step < BISECTIONS; step++) {
        const double middle = (inside + outside) / 2;
        if (middle == outside)
            break;
        if (relative_entropy(mean, middle) > entropy)
            outside = middle;
        else
            inside = middle;
    }
    return outside;
}

onus_interval onus_confidence_interval(double mean, uint64_t samples, uint32_t actor_count)
{
    if (samples == 0)
        return (onus_interval){0, 1};
    const double entropy = tail_exponent(actor_count) / (double)samples;
    return (onus_interval){find_end(mean, 0, entropy), find_end(mean, 1, entropy)};
}

uint64_t onus_samples_for(double epsilon, uint32_t actor_count)
{
    return (uint64_t)fmin(ceil(tail_exponent(actor_count) / (2 * epsilon * epsilon)),
                          ONUS_MAX_SAMPLES);
}
