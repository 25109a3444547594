import math
import random

import numpy as np


def _summary(z, a, b):
    means = (z + a) / (z + a + b)
    return z, means.mean(), np.sqrt(np.mean(means * (1 - means) / (z + a + b + 1)) + means.var())


def right_lists(counts, prior, start, m, steps, rng):
    y1, y2, y3, y4 = map(int, counts)
    a, b, thetas = prior[0] + y4, prior[1] + y2 + y3, [start] * m
    for _ in range(steps):
        z = [int(np.random.binomial(y1, theta / (2 + theta))) for theta in thetas]
        thetas = [random.betavariate(a + random.choice(z), b) for _ in range(m)]
    mean = sum((a + k) / (a + k + b) for k in z) / m
    square = sum((a + k) * (a + k + 1) / (a + k + b) / (a + k + b + 1) for k in z) / m
    return z, mean, math.sqrt(square - mean**2)


def right_offspring_counts_sorted(counts, prior, start, m, steps, rng):
    a, b = prior[0] + counts[3], prior[1] + counts[1] + counts[2]
    z = rng.binomial(counts[0], start / (2 + start), m)
    for _ in range(steps - 1):
        theta = rng.beta(a + z.repeat(rng.multinomial(m, np.ones(m) / m)), b)
        z = rng.binomial(counts[0], theta / (2 + theta))
    return _summary(np.sort(z), a, b)


def right_gammas_float32(counts, prior, start, m, steps, rng):
    a, b, theta = prior[0] + counts[3], prior[1] + counts[1] + counts[2], np.full(m, start)
    for _ in range(steps):
        z = (rng.random((counts[0], m)) < theta / (2 + theta)).sum(axis=0)
        good = rng.standard_gamma(a + z[rng.integers(m, size=m)])
        theta = good / (good + rng.standard_gamma(b, m))
    return _summary(z.astype(np.float32), np.float32(a), np.float32(b))


def wrong_prior_ignored(counts, prior, start, m, steps, rng):
    return right_lists(counts, (1, 1), start, m, steps, rng)


def wrong_variance_for_sd(counts, prior, start, m, steps, rng):
    z, mean, sd = right_lists(counts, prior, start, m, steps, rng)
    return z, mean, sd**2


def wrong_one_round_too_few(counts, prior, start, m, steps, rng):
    return right_lists(counts, prior, start, m, max(steps - 1, 1), rng)


def wrong_one_never_picked(counts, prior, start, m, steps, rng):
    a, b, theta = prior[0] + counts[3], prior[1] + counts[1] + counts[2], np.full(m, start)
    for _ in range(steps):
        z = rng.binomial(counts[0], theta / (2 + theta))
        theta = rng.beta(a + z[rng.integers(0, max(m - 1, 1), size=m)], b)
    return _summary(z, a, b)
