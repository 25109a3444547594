"""Model-written from the text of the exercise alone."""

import numpy as np


def _inverse(i, base):
    return 0.0 if i == 0 else (i % base + _inverse(i // base, base)) / base


def right_recursive(g, bases, n, replicates, rng):
    points = [[_inverse(i, b) for b in bases] for i in range(n)]
    means = []
    while len(means) < replicates:
        shift = [rng.uniform(0, 1) for _ in bases]
        means.append(sum(g(np.array([(a + s) % 1 for a, s in zip(p, shift)])) for p in points) / n)
    return means


def right_by_growth(g, bases, n, replicates, rng):
    columns = []
    for b in bases:
        column, step = np.zeros(1), 1.0
        while len(column) < n:
            step /= b
            column = np.concatenate([column + digit * step for digit in range(b)])
        columns.append(column[:n])
    moved = np.array(columns).T[:, None, :] - rng.random((replicates, len(bases)))
    moved += moved < 0
    return g(moved.reshape(-1, len(bases))).reshape(n, replicates).mean(axis=0)
