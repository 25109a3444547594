"""Model-written from the text of the exercise alone, and model-labelled."""

import math
import numpy as np


def right_antidiagonal_logistic(spins, coupling, field, sweeps, rng):
    g = np.pad(spins, 1)
    r, c = np.indices(spins.shape) + 1
    waves = [(r[r + c == k], c[r + c == k]) for k in range(sum(spins.shape), 1, -1)]
    for _ in range(sweeps):
        noise = rng.logistic(size=g.shape)
        for i, j in waves:
            local = coupling * (g[i - 1, j] + g[i + 1, j] + g[i, j - 1] + g[i, j + 1]) + field
            g[i, j] = np.where(noise[i, j] < 2 * local, 1, -1)
    return g[1:-1, 1:-1]


def wrong_missing_factor_two__missing_two(spins, coupling, field, sweeps, rng):
    """Uses sigmoid(local field) in place of sigmoid(2 * local field)."""
    R, C = spins.shape
    for _ in range(sweeps):
        for i in range(R):
            for j in range(C):
                s = sum(
                    spins[a, b]
                    for a, b in [(i - 1, j), (i + 1, j), (i, j - 1), (i, j + 1)]
                    if 0 <= a < R and 0 <= b < C
                )
                spins[i, j] = (
                    1 if rng.random() < 1 / (1 + math.exp(-(coupling * s + field))) else -1
                )
    return spins


def wrong_negative_index__negative_index_wraps(spins, coupling, field, sweeps, rng):
    """Relies on IndexError at the edges, so the top row and left column see the opposite edge."""
    grid = spins.tolist()

    def at(i, j):
        try:
            return grid[i][j]
        except IndexError:
            return 0

    for _ in range(sweeps):
        for i, row in enumerate(grid):
            for j in range(len(row)):
                h = field + coupling * (at(i - 1, j) + at(i + 1, j) + at(i, j - 1) + at(i, j + 1))
                row[j] = 1 if rng.uniform() < math.exp(h) / (math.exp(h) + math.exp(-h)) else -1
    return np.array(grid)


def wrong_stale_neighbours__stale_padding(spins, coupling, field, sweeps, rng):
    """Reads neighbours from a padded copy made once a sweep, so all sites update at once."""
    for _ in range(sweeps):
        p = np.pad(spins, 1)
        total = p[:-2, 1:-1] + p[2:, 1:-1] + p[1:-1, :-2] + p[1:-1, 2:]
        spins = 2 * (rng.random(spins.shape) < (1 + np.tanh(coupling * total + field)) / 2) - 1
    return spins


def wrong_field_misplaced__field_not_doubled(spins, coupling, field, sweeps, rng):
    """The log odds are 2 * coupling * neighbours + field: the field is not doubled."""
    n, m = spins.shape
    board = np.zeros((n + 2, m + 2), int)
    board[1:-1, 1:-1] = spins
    for _ in range(sweeps * n * m):
        i, j = rng.integers(1, n + 1), rng.integers(1, m + 1)
        near = board[i + 1, j] + board[i - 1, j] + board[i, j + 1] + board[i, j - 1]
        odds = np.exp(2 * coupling * near + field)
        board[i, j] = 1 if rng.random() < odds / (1 + odds) else -1
    return board[1:-1, 1:-1]
