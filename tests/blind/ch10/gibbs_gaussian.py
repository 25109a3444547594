"""Model-written from the text of the exercise alone."""

import random
from statistics import NormalDist

import numpy as np


def right_stdlib_generator(mean, cov, x0, n, rng):
    source = random.Random(int(rng.integers(2**62)))

    def states(x):
        while True:
            for i, j in ((0, 1), (1, 0)):
                centre = mean[i] + cov[i][j] / cov[j][j] * (x[j] - mean[j])
                spread = (cov[i][i] - cov[i][j] ** 2 / cov[j][j]) ** 0.5
                x[i] = NormalDist(centre, spread).inv_cdf(source.random() or 0.5)
            yield list(x)

    chain = states([float(v) for v in x0])
    return np.array([next(chain) for _ in range(n)]).reshape(n, 2)


def right_precision_float32(mean, cov, x0, n, rng):
    precision = np.linalg.inv(cov)
    radius = np.sqrt(2 * rng.exponential(size=n))
    angle = rng.uniform(0, 2 * np.pi, n)
    noise = np.column_stack([radius * np.cos(angle), radius * np.sin(angle)])
    out = np.empty((n, 2), dtype=np.float32)
    x0 -= mean
    for t in range(n):
        for i in (0, 1):
            x0[i] = 0
            x0[i] = -(precision[i] @ x0) / precision[i, i] + noise[t, i] / precision[i, i] ** 0.5
        out[t] = x0 + mean
    return out
