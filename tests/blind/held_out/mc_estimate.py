"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import math

import numpy as np


def right_welford_chunks(g, sample, n, rng):
    count, mean, m2 = 0, 0.0, 0.0
    while count < n:
        y = np.asarray(g(sample(min(256, n - count), rng)), dtype=float)
        m, gap = len(y), y.mean() - mean
        m2 += m * y.var() + gap**2 * count * m / (count + m)
        count += m
        mean += gap * m / count
    return mean, math.sqrt(m2 / (n - 1) / n)


def wrong_spread_for_error__sd_not_se(g, sample, n, rng):
    """Returns the values' standard deviation, not divided by sqrt(n)."""
    values = g(sample(n, rng))
    return np.mean(values), np.std(values, ddof=1)


def wrong_error_of_the_draws__se_of_x(g, sample, n, rng):
    """Takes the standard error from the draws x instead of from g(x)."""
    x = sample(n, rng)
    estimate = g(x).mean()
    se = x.std(ddof=1) / np.sqrt(n)
    return estimate, se


def wrong_error_divides_by_n__sd_over_n(g, sample, n, rng):
    """Divides the standard deviation by n instead of sqrt(n)."""
    ys = [float(g(x)) for x in sample(n, rng)]
    mu = sum(ys) / n
    ss = 0.0
    for y in ys:
        ss += (y - mu) ** 2
    return mu, math.sqrt(ss / (n - 1)) / n


def wrong_error_from_new_draws__second_sample(g, sample, n, rng):
    """Computes the standard error from a second, fresh set of draws."""

    def values():
        return np.array(g(sample(n, rng)))

    return float(values().mean()), math.sqrt(values().var() / n)
