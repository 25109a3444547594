"""Model-written from the text of the exercise alone."""

import bisect
import itertools
import math
import random
from collections import Counter
from fractions import Fraction

import numpy as np


def right_recursive(parents, tables, evidence, n, rng):
    source = random.Random(int(rng.integers(2**62)))

    def extend(x, w):
        i = len(x)
        if i == len(parents):
            return x, w
        if w == 0:
            return extend(x + [-1], 0.0)
        row = tables[i][tuple(x[p] for p in parents[i])].tolist()
        if i in evidence:
            return extend(x + [evidence[i]], w * row[evidence[i]])
        return extend(x + source.choices(range(len(row)), row), w)

    rows, weights = zip(*(extend([], 1.0) for _ in range(n)))
    return rows, weights


def right_gumbel_logs(parents, tables, evidence, n, rng):
    columns, log_w = [], np.zeros(n, dtype=np.float32)
    for i, table in enumerate(tables):
        with np.errstate(divide="ignore"):
            logs = np.log(table.astype(np.float32))[tuple(columns[p] for p in parents[i])]
        if i in evidence:
            columns.append(np.full(n, evidence[i]))
            log_w += logs[..., evidence[i]]
        else:
            columns.append((logs + rng.gumbel(size=(n, table.shape[-1]))).argmax(axis=1))
    return np.array(columns, dtype=float).T, np.exp(log_w)
