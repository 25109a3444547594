"""Model-written from the text of the exercise alone."""

import bisect
import itertools
import math
import random
from collections import Counter
from fractions import Fraction

import numpy as np


def one_pass(parents, tables, source):
    x = []
    for family, table in zip(parents, tables):
        for p in family:
            table = table[x[p]]
        x += source.choices(range(len(table)), table.tolist())
    return x


def right_stream(parents, tables, evidence, n, rng):
    source = random.Random(int(rng.integers(2**62)))
    stream = ((t, one_pass(parents, tables, source)) for t in itertools.count(1))
    good = list(
        itertools.islice(
            ((t, x) for t, x in stream if all(x[v] == s for v, s in evidence.items())), n
        )
    )
    return [x for _, x in good], good[-1][0]


def right_shrinking_batches(parents, tables, evidence, n, rng):
    kept, tries = np.zeros((0, len(parents))), 0
    while len(kept) < n:
        x = np.zeros((n - len(kept), len(parents)), dtype=int)
        tries += len(x)
        for i, table in enumerate(tables):
            rows = table[tuple(x[:, list(parents[i])].T)]
            x[:, i] = (rows / rng.exponential(size=(len(x), table.shape[-1]))).argmax(axis=1)
            if i in evidence:
                x = x[x[:, i] == evidence[i]]
        kept = np.vstack([x, kept])
    return kept, float(tries)
