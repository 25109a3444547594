import random

import numpy as np


def _mirrored(i, base):
    return (i % base + _mirrored(i // base, base)) / base if i else 0.0


def right_lists(g, bases, n, replicates, rng):
    points = [[_mirrored(i, base) for base in bases] for i in range(n)]
    means = []
    for _ in range(replicates):
        shift = [random.random() for _ in bases]
        moved = ([(x + s) % 1 for x, s in zip(point, shift, strict=True)] for point in points)
        means.append(sum(g(point) for point in moved) / n)
    return means


def right_float32_all_at_once(g, bases, n, replicates, rng):
    powers = np.array(bases)[:, np.newaxis] ** np.arange(12)
    digits = np.arange(n)[:, np.newaxis, np.newaxis] // powers % powers[:, 1:2]
    points = (digits / (powers * powers[:, 1:2])).sum(axis=2).astype(np.float32)
    u = points + rng.random((replicates, 1, len(bases)), dtype=np.float32)
    u -= np.floor(u)
    return g(u.reshape(-1, len(bases))).reshape(replicates, n).mean(axis=1)


def right_strings_and_shifts_that_accumulate(g, bases, n, replicates, rng):
    written = [[(np.base_repr(i, base), base) for base in bases] for i in range(n)]
    u = np.array([[int(text[::-1], b) / b ** len(text) for text, b in row] for row in written])
    means = np.empty(replicates)
    for r in range(replicates):
        u -= rng.uniform(size=len(bases))
        u %= 1
        means[r] = g(u).mean()
    return means


def wrong_starts_at_one(g, bases, n, replicates, rng):
    points = np.array([[_mirrored(i + 1, base) for base in bases] for i in range(n)])
    return [g((points + rng.random(len(bases))) % 1).mean() for _ in range(replicates)]


def wrong_bases_not_followed__sorted(g, bases, n, replicates, rng):
    points = np.array([[_mirrored(i, base) for base in sorted(bases)] for i in range(n)])
    return [g((points + rng.random(len(bases))) % 1).mean() for _ in range(replicates)]


def wrong_digits_lost__eleven_digits(g, bases, n, replicates, rng):
    points = np.array([[_mirrored(i % base**11, base) for base in bases] for i in range(n)])
    return [g((points + rng.random(len(bases))) % 1).mean() for _ in range(replicates)]
