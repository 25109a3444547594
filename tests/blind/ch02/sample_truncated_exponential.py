"""Model-written from the text of the exercise alone."""

import math
import numpy as np


def right_wrapped(rate, low, high, n, rng):
    return [low + math.fmod(-math.log(1 - rng.random()) / rate, high - low) for _ in range(n)]


def right_log_mixture(rate, low, high, n, rng):
    u = rng.uniform(size=n)
    return -np.logaddexp(np.log(u) - rate * low, np.log1p(-u) - rate * high) / rate
