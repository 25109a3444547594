import math
import statistics

import numpy as np
from scipy import stats


def right_one_draw_at_a_time(g, sample, n, rng):
    total = squares = 0.0
    for _ in range(n):
        y = g(sample(1, rng)[0])
        total += y
        squares += y * y
    mean = total / n
    return mean, math.sqrt((squares / n - mean**2) / n)


def right_lists(g, sample, n, rng):
    values = [float(g(x)) for x in sample(n, rng)]
    return [statistics.fmean(values), statistics.stdev(values) / n**0.5]


def right_float32_with_spare_draws(g, sample, n, rng):
    values = g(sample(n + 7, rng)[-n:]).astype(np.float32)
    return values.sum() / (n + 1e-9), np.sqrt(values.var() / n + 1e-12)


def right_own_generator(g, sample, n, rng):
    values = g(sample(n, np.random.default_rng()))
    return np.array([np.mean(values), stats.tstd(values) / np.sqrt(n)])


def wrong_spread_for_error(g, sample, n, rng):
    values = [float(g(x)) for x in sample(n, rng)]
    mean = sum(values) / n
    return mean, (sum((v - mean) ** 2 for v in values) / n) ** 0.5


def wrong_unnamed__half_the_draws(g, sample, n, rng):
    values = g(sample(max(2, n // 2), rng))
    return values.mean(), values.std() / np.sqrt(n)


def wrong_not_the_mean__median(g, sample, n, rng):
    values = g(sample(n, rng))
    return np.median(values), values.std() / np.sqrt(n)
