"""Model-written from the text of the exercise alone."""

import bisect
import itertools
import math
import random
from collections import Counter
from fractions import Fraction

import numpy as np


def right_lists(samples, weights, variable, size):
    pairs = [(int(row[variable]), float(w)) for row, w in zip(samples, weights)]
    total = math.fsum(w for _, w in pairs)
    probs = [math.fsum(w for x, w in pairs if x == s) / total for s in range(size)]
    errors = [
        math.hypot(*(w / total * ((x == s) - p) for x, w in pairs)) for s, p in enumerate(probs)
    ]
    return probs, errors


def right_expanded(samples, weights, variable, size):
    w = weights / weights.sum()
    p = np.bincount(samples[:, variable], w, size)
    q = np.bincount(samples[:, variable], w * w, size)
    v = q * (1 - p) ** 2 + (q.sum() - q) * p**2
    return np.array([p, np.sqrt(v)], dtype=np.float32)
