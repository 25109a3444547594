"""Model-written from the text of the exercise alone."""

import bisect
import itertools
import math
import random
from collections import Counter
from fractions import Fraction

import numpy as np


def right_bisection(transition, start, end, length, n, rng):
    powers = [np.linalg.matrix_power(transition, t) for t in range(length)]
    paths = np.empty((n, length), dtype=np.int8)
    paths[:, 0], paths[:, -1] = start, end

    def fill(a, b):
        if b - a > 1:
            m = (a + b) // 2
            w = powers[m - a][paths[:, a]] * powers[b - m].T[paths[:, b]]
            paths[:, m] = (w / rng.exponential(size=w.shape)).argmax(axis=1)
            fill(a, m)
            fill(m, b)

    fill(0, length - 1)
    return paths


def right_backwards_lists(transition, start, end, length, n, rng):
    a = transition.tolist()
    states = range(len(a))
    laws = [[float(j == start) for j in states]]
    while len(laws) < length - 1:
        laws.append([math.fsum(laws[-1][i] * a[i][j] for i in states) for j in states])
    source = random.Random(int(rng.integers(2**62)))
    paths = []
    for _ in range(n):
        path = [end]
        for law in reversed(laws):
            path += source.choices(states, [law[i] * a[i][path[-1]] for i in states])
        paths.append(path[::-1])
    return paths
