"""Model-written from the text of the exercise alone."""

import random

import numpy as np


def right_stdlib(y, resp, m, rng):
    source = random.Random(int(rng.integers(2**62)))
    k = len(resp[0])
    out = [[0.0] * k for _ in range(3)]
    for point, row in zip(y, resp):
        for j in source.choices(range(k), list(row), k=m):
            for power in range(3):
                out[power][j] += float(point) ** power / m
    return out


def right_exponential_race(y, resp, m, rng):
    labels = np.argmax(resp / rng.exponential(size=(m, *resp.shape)), axis=2)
    hot = np.eye(resp.shape[1], dtype=np.float32)[labels]
    return tuple(np.einsum("mik,i->k", hot, y**p) / m for p in (0, 1, 2))
