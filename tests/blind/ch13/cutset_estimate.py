"""Model-written from the text of the exercise alone."""

import random

import numpy as np


def right_lists(tables, q, query, n, rng):
    source = random.Random(int(rng.integers(2**62)))
    memo = {}

    def joint(c):
        if c not in memo:
            left = right = [float(s == c) for s in range(len(q))]
            for t in tables[:query]:
                left = [sum(a * b for a, b in zip(left, column)) for column in t.T.tolist()]
            for t in reversed(tables[query:]):
                right = [sum(a * b for a, b in zip(right, row)) for row in t.tolist()]
            memo[c] = [a * b / q[c] for a, b in zip(left, right)]
        return memo[c]

    total = [sum(col) for col in zip(*map(joint, source.choices(range(len(q)), list(q), k=n)))]
    return sum(total) / n, [t / sum(total) for t in total]


def right_rotated_counts(tables, q, query, n, rng):
    counts = rng.multinomial(n, q)
    middle = np.diag(np.divide(counts / n, q, out=np.zeros(len(q)), where=q > 0))
    loop = np.linalg.multi_dot([*tables[query:], middle, *tables[:query]])
    return np.trace(loop), (np.diag(loop) / np.trace(loop)).astype(np.float32)
