"""Model-written from the text of the exercise alone."""

import math
import random

import numpy as np


def right_dict_random_sites(spins, coupling, field, sweeps, rng):
    source = random.Random(int(rng.integers(2**62)))
    rows, cols = spins.shape
    grid = {(i, j): int(spins[i][j]) for i in range(rows) for j in range(cols)}
    for i, j in source.choices(list(grid), k=sweeps * rows * cols):
        near = sum(grid.get(s, 0) for s in [(i - 1, j), (i + 1, j), (i, j - 1), (i, j + 1)])
        h = coupling * near + field
        grid[i, j] = source.choices([1, -1], [math.exp(h), math.exp(-h)])[0]
    return [[grid[i, j] for j in range(cols)] for i in range(rows)]


def right_diagonals_logistic(spins, coupling, field, sweeps, rng):
    padded = np.pad(spins, 1).astype(np.int8)
    i, j = np.indices(spins.shape) + 1
    for _ in range(sweeps):
        for colour in rng.permutation(3):
            a, b = i[(i + j) % 3 == colour], j[(i + j) % 3 == colour]
            near = padded[a - 1, b] + padded[a + 1, b] + padded[a, b - 1] + padded[a, b + 1]
            padded[a, b] = np.where(
                rng.logistic(size=len(a)) < 2 * (coupling * near + field), 1, -1
            )
    return padded[1:-1, 1:-1]
