"""Model-written from the text of the exercise alone."""

import random

import numpy as np


def right_recursive(buckets, n, rng):
    r = random.Random(int(rng.integers(2**62)))

    def draw(j):
        if j == len(buckets):
            return {}
        state = draw(j + 1)
        scope, table = buckets[j]
        row = [table[(a, *(state[v] for v in scope[1:]))] for a in range(len(table))]
        state[j] = r.choices(range(len(row)), row)[0]
        return state

    return [[s[j] for j in sorted(s)] for s in (draw(0) for _ in range(n))]


def right_race(buckets, n, rng):
    x = np.zeros((len(buckets), n), np.int8)
    for scope, table in buckets[::-1]:
        rows = np.moveaxis(table, 0, -1)[tuple(x[v] for v in scope[1:])]
        x[scope[0]] = np.argmax(rows / rng.exponential(size=(n, len(table))), axis=1)
    return x.T.astype(float)
