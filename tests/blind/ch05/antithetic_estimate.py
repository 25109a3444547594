"""Model-written from the text of the exercise alone."""

import math
import statistics

import numpy as np


def right_statistics(g, d, pairs, rng):
    means = []
    for _ in range(pairs):
        u = [rng.uniform() for _ in range(d)]
        means.append(float(g(np.array(u)) + g(np.array([1 - a for a in u]))) / 2)
    return statistics.fmean(means), statistics.pstdev(means) / math.sqrt(pairs)


def right_covariance(g, d, pairs, rng):
    offset = rng.uniform(-0.5, 0.5, (d, pairs)).T
    values = g(np.vstack([0.5 + offset, 0.5 - offset]))
    return [values.mean(), np.sqrt(max(np.cov(values.reshape(2, pairs)).sum(), 0) / (4 * pairs))]
