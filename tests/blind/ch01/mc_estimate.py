"""Model-written from the text of the exercise alone."""

import math
import numpy as np
from scipy import stats


def right_welford(g, sample, n, rng):
    mean = squares = 0.0
    for i in range(1, n + 1):
        value = float(g(sample(1, rng)[0]))
        step = value - mean
        mean += step / i
        squares += step * (value - mean)
    return [mean, math.sqrt(squares) / n]


def right_chunks_scipy(g, sample, n, rng):
    rng.random(3)
    parts = [g(sample(min(7, n - i), rng)) for i in range(0, n, 7)]
    values = np.concatenate(parts).astype(float)
    return np.float32(values.mean()), np.float32(stats.sem(values))
