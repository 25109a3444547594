"""Model-written from the text of the exercise alone."""

import math
import random

import numpy as np


def right_two_stage(factors, buckets, n, rng):
    r = random.Random(int(rng.integers(2**62)))
    draws, weights = [], []
    for _ in range(n):
        x, q = [None] * len(buckets), 1.0
        for j in reversed(range(len(buckets))):
            shares, rows = [], []
            for w, scope, table in buckets[j]:
                row = [
                    float(a) ** (1 / w) for a in table[(slice(None), *(x[v] for v in scope[1:]))]
                ]
                rows.append([a / sum(row) for a in row])
                shares.append(w)
            row = r.choices(rows, shares)[0]
            x[j] = r.choices(range(len(row)), row)[0]
            q *= sum(w * row[x[j]] for w, row in zip(shares, rows))
        draws.append(x)
        weights.append(math.prod(t[tuple(x[v] for v in s)] for s, t in factors) / q)
    return draws, weights


def right_enumerated(factors, buckets, n, rng):
    sizes = [len(bucket[0][2]) for bucket in buckets]
    grid = np.indices(sizes).reshape(len(sizes), -1)
    p = np.prod([t[tuple(grid[list(s)])] for s, t in factors], axis=0)
    q = np.ones(len(p))
    for bucket in buckets:
        q *= sum(
            w * (t ** (1 / w) / (t ** (1 / w)).sum(axis=0))[tuple(grid[list(s)])]
            for w, s, t in bucket
        )
    picks = rng.choice(len(q), n, p=q / q.sum())
    return grid.T[picks], (p[picks] / q[picks]).astype(np.float32)
