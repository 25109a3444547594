"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import math

import numpy as np


def right_wrap_around(rate, low, high, n, rng):
    # By memorylessness, an exponential modulo the length is a truncated exponential.
    return low + np.mod(-np.log1p(-rng.random(n)) / rate, high - low)


def wrong_underflow__underflow(rate, low, high, n, rng):
    """Uses exp(-rate*low) itself, which rounds to 0 far out in the tail."""
    a, b = np.exp(-rate * low), np.exp(-rate * high)
    u = rng.random(n)
    return -np.log(a - u * (a - b)) / rate


def wrong_not_moved_back__no_shift_back(rate, low, high, n, rng):
    """Forgets to add low back."""
    mass = 1 - math.exp(-rate * (high - low))
    return [-math.log(1 - rng.random() * mass) / rate for _ in range(n)]


def wrong_high_for_width__high_for_length(rate, low, high, n, rng):
    """Shrinks u by the CDF at high instead of at high - low."""

    def cdf(x):
        return -np.expm1(-rate * x)

    def quantile(u):
        return -np.log1p(-u) / rate

    return low + quantile(rng.uniform(0, cdf(high), n))


def wrong_clipped__clamped(rate, low, high, n, rng):
    """Clamps a shifted exponential at high instead of renormalising."""
    samples = []
    for _ in range(n):
        x = low - math.log(1 - rng.random()) / rate
        if x > high:
            x = high
        samples.append(x)
    return samples
