/* intervals.h: confidence intervals that hold for all actors at once. Nothing here can fail. */
#ifndef ONUS_SHAPLEY_SAMPLE_INTERVALS_H
#define ONUS_SHAPLEY_SAMPLE_INTERVALS_H

#include <stdint.h>

typedef struct onus_interval {
    double low, high;
} onus_interval;

/** Bounds the expectation of independent samples in [0, 1] with that `mean`. The intervals of
 *  `actor_count` actors all hold with ONUS_CONFIDENCE, by Hoeffding's relative-entropy bound on
 *  each tail and a union bound over the tails. Takes about 100 logarithms. */
onus_interval onus_confidence_interval(double mean, uint64_t samples, uint32_t actor_count);

/** How many samples put each end of every such interval within `epsilon` of its mean:
 *  ln(2 actor_count / (1 - ONUS_CONFIDENCE)) / (2 epsilon^2), and at most ONUS_MAX_SAMPLES. */
uint64_t onus_samples_for(double epsilon, uint32_t actor_count);

#endif
