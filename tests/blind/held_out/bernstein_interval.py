"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import math

import numpy as np


def right_rescale_and_clip(values, upper, delta):
    z = np.asarray(values, dtype=float) / upper
    n = z.size
    centre = math.fsum(z) / n
    var = math.fsum((z - centre) ** 2) / (n - 1)
    log = math.log(4) - math.log(delta)
    half = math.sqrt(2 * var * log / n) + 7 * log / (3 * (n - 1))
    return tuple(upper * min(1.0, max(0.0, centre + s * half)) for s in (-1, 1))


def wrong_biased_variance__variance_over_n(values, upper, delta):
    """Uses np.var's default, dividing by n instead of n - 1."""
    n = len(values)
    L = np.log(4 / delta)
    h = np.sqrt(2 * np.var(values) * L / n) + 7 * upper * L / (3 * (n - 1))
    return np.mean(values) - h, np.mean(values) + h


def wrong_upper_not_used__no_upper(values, upper, delta):
    """Leaves the factor U out of the second term."""
    n = len(values)
    mean = sum(values) / n
    var = sum((v - mean) ** 2 for v in values) / (n - 1)
    first = math.sqrt(2 * var * math.log(4 / delta) / n)
    second = 7 * math.log(4 / delta) / (3 * (n - 1))
    return mean - first - second, mean + first + second


def wrong_delta_not_shared__log_two_over_delta(values, upper, delta):
    """Uses the one-sided ln(2/delta) instead of ln(4/delta)."""
    x = np.asarray(values)
    c = math.log(2 / delta)
    radius = x.std(ddof=1) * math.sqrt(2 * c / x.size)
    radius += 7 / 3 * upper * c / (x.size - 1)
    return max(0, x.mean() - radius), min(upper, x.mean() + radius)


def wrong_deviation_for_variance__sd_for_variance(values, upper, delta):
    """Puts the standard deviation under the root where the variance belongs."""

    def half_width(s, n, t):
        return (2 * s * t / n) ** 0.5 + (7 * upper * t) / (3 * n - 3)

    m = np.average(values)
    h = half_width(np.std(values, ddof=1), len(values), np.log(4 / delta))
    return (m - h, m + h)
