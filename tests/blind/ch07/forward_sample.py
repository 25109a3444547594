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


def right_lists(parents, tables, n, rng):
    source = random.Random(int(rng.integers(2**62)))
    return [one_pass(parents, tables, source) for _ in range(n)]


def right_joint_table(parents, tables, n, rng):
    rows = list(itertools.product(*(range(t.shape[-1]) for t in tables)))
    p = [
        math.prod(t[(*(x[j] for j in parents[i]), x[i])] for i, t in enumerate(tables))
        for x in rows
    ]
    return rng.permutation(
        np.repeat(np.array(rows, dtype=np.float32), rng.multinomial(n, p), axis=0)
    )
