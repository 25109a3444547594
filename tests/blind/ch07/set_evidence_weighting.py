"""Model-written from the text of the exercise alone."""

import bisect
import itertools
import math
import random
from collections import Counter
from fractions import Fraction

import numpy as np


def right_ratio(parents, tables, allowed, n, rng):
    source = random.Random(int(rng.integers(2**62)))

    def one():
        x, p, q = {}, 1.0, 1.0
        for i, table in enumerate(tables):
            row = table[tuple(x[j] for j in parents[i])].tolist()
            options = {s: row[s] for s in allowed.get(i, range(len(row))) if row[s] > 0}
            if not options:
                return [99] * len(tables), 0
            x[i] = source.choices(list(options), list(options.values()))[0]
            p *= row[x[i]]
            q *= row[x[i]] / sum(options.values())
        return list(x.values()), p / q

    passes = [one() for _ in range(n)]
    return [x for x, _ in passes], [w for _, w in passes]


def right_race(parents, tables, allowed, n, rng):
    x, w = np.zeros((len(tables), n), dtype=np.uint8), np.ones(n, dtype=np.float32)
    for i, table in enumerate(tables):
        k = table.shape[-1]
        cut = (table * np.isin(np.arange(k), allowed.get(i, range(k))))[tuple(x[list(parents[i])])]
        x[i] = (cut / rng.exponential(size=(n, k))).argmax(axis=1)
        w *= cut.sum(axis=-1)
    return x.T, w
