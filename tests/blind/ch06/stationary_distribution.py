"""Model-written from the text of the exercise alone."""

import bisect
import itertools
import math
import random
from collections import Counter
from fractions import Fraction

import numpy as np


def right_state_reduction(transition):
    a = [[Fraction(float(x)) for x in row] for row in transition]
    k = len(a)
    for m in range(k - 1, 0, -1):
        out = sum(a[m][:m])
        for i in range(m):
            a[i][m] /= out
            for j in range(m):
                a[i][j] += a[i][m] * a[m][j]
    pi = [Fraction(1)]
    for m in range(1, k):
        pi.append(sum(pi[i] * a[i][m] for i in range(m)))
    return [float(p / sum(pi)) for p in pi]


def right_cesaro(transition):
    a = np.asarray(transition, dtype=np.float32)
    v = np.eye(len(a), dtype=np.float32)[0]
    total = np.zeros(len(a))
    for _ in range(20000):
        v = v @ a
        total += v
    return total / total.sum()
