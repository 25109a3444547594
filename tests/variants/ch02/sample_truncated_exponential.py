import math

import numpy as np


def right_loop(rate, low, high, n, rng):
    mass = 1 - math.exp(-rate * (high - low))
    return [low - math.log(1 - mass * rng.uniform()) / rate for _ in range(n)]


def right_log_space(rate, low, high, n, rng):
    u = 1 - np.random.rand(n)
    return -np.logaddexp(np.log(u) - rate * low, np.log1p(-u) - rate * high) / rate


def right_float32(rate, low, high, n, rng):
    u = rng.uniform(np.exp(-rate * (high - low)), 1, n).astype(np.float32)
    return low - np.log(u) / (rate + 1e-12)


def right_retries(rate, low, high, n, rng):
    kept = []
    while len(kept) < n:
        x = low - np.log(1 - rng.random(n)) / rate
        kept.extend(x[x < high])
    return kept[:n]


def wrong_underflow(rate, low, high, n, rng):
    at_low, at_high = 1 - np.exp(-rate * low), 1 - np.exp(-rate * high)
    return -np.log(1 - rng.uniform(at_low, at_high, n)) / rate


def wrong_rate_as_scale(rate, low, high, n, rng):
    return low - rate * np.log(1 - rng.random(n) * (1 - np.exp(-(high - low) / rate)))


def wrong_not_inverted__uniform(rate, low, high, n, rng):
    return rng.uniform(low, high, n)
