"""Model-written from the text of the exercise alone."""

import math

import numpy as np


def right_welford(g, sample_stratum, probs, counts, rng):
    estimate, parts = 0.0, []
    for j in reversed(range(len(probs))):
        mean = squares = 0.0
        for i in range(1, counts[j] + 1):
            y = float(g(sample_stratum(j, 1, rng)[0]))
            step = y - mean
            mean += step / i
            squares += step * (y - mean)
        estimate += probs[j] * mean
        parts.append(probs[j] * math.sqrt(squares / i / (i - 1)))
    return estimate, math.hypot(*parts)


def right_bincount(g, sample_stratum, probs, counts, rng):
    y = g(np.concatenate([sample_stratum(j, m, rng) for j, m in enumerate(counts)]))
    label = np.repeat(np.arange(len(counts)), counts)
    means = np.bincount(label, y) / counts
    variances = np.bincount(label, (y - means[label]) ** 2) / (counts - 1)
    return np.array([probs @ means, np.sqrt(probs**2 @ (variances / counts))], np.float32)
