"""Model-written from the text of the exercise alone, and model-labelled."""

import math
import numpy as np


def right_block_growth(g, bases, n, replicates, rng):
    columns = []
    for b in bases:
        seq = np.zeros(1)
        while len(seq) < n:
            seq = ((seq[:, None] + np.arange(b)) / b).ravel()
        columns.append(seq[:n])
    points = np.column_stack(columns)
    return [
        float(np.mean(g(np.modf(points + s)[0]))) for s in rng.random((len(bases), replicates)).T
    ]


def wrong_starts_at_one__starts_at_one(g, bases, n, replicates, rng):
    """Uses the points 1 to n rather than 0 to n - 1."""

    def phi(i, b):
        return 0.0 if i == 0 else (i % b + phi(i // b, b)) / b

    pts = np.array([[phi(i, b) for b in bases] for i in range(1, n + 1)])
    return np.array([g((pts + rng.random(len(bases))) % 1).mean() for _ in range(replicates)])


def wrong_shift_for_each_point__shift_per_point(g, bases, n, replicates, rng):
    """Gives each point its own shift, which is plain Monte Carlo."""
    H = np.zeros((n, len(bases)))
    for k, b in enumerate(bases):
        idx, scale = np.arange(n), 1.0
        while idx.any():
            scale /= b
            idx, digit = np.divmod(idx, b)
            H[:, k] += digit * scale
    out = np.empty(replicates)
    for r in range(replicates):
        out[r] = np.mean(g(np.mod(H + rng.random(H.shape), 1)))
    return out


def wrong_one_shift_for_all_axes__scalar_shift(g, bases, n, replicates, rng):
    """Shifts every axis by the same single uniform."""
    points = []
    for i in range(n):
        row = []
        for base in bases:
            rest, f, value = i, 1 / base, 0.0
            while rest > 0:
                value += f * (rest % base)
                rest //= base
                f /= base
            row.append(value)
        points.append(row)
    means = []
    for _ in range(replicates):
        u = rng.random()
        means.append(math.fsum(g((np.array(points) + u) % 1.0)) / n)
    return means


def wrong_not_halton_points__digits_not_mirrored(g, bases, n, replicates, rng):
    """Puts the digits after the point in their usual order instead of mirroring them."""

    def radical_inverse(i, base):
        digits = []
        while i:
            digits.insert(0, i % base)
            i //= base
        return sum(a / base ** (k + 1) for k, a in enumerate(digits))

    d = len(bases)
    grid = np.array([[radical_inverse(i, b) for i in range(n)] for b in bases], float).T
    moved = (grid[None] + rng.random((replicates, 1, d))) % 1
    return g(moved.reshape(-1, d)).reshape(replicates, n).mean(axis=1)
