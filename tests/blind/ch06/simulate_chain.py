"""Model-written from the text of the exercise alone."""

import bisect
import itertools
import math
import random
from collections import Counter
from fractions import Fraction

import numpy as np


def right_generator(initial, transition, n, rng):
    source = random.Random(int(rng.integers(2**62)))

    def walk():
        law = list(initial)
        while True:
            state = source.choices(range(len(law)), weights=law)[0]
            yield state
            law = list(transition[state])

    return list(itertools.islice(walk(), n))


def right_random_maps(initial, transition, n, rng):
    k = len(initial)
    rows = np.vstack([transition, initial]).astype(np.float32)
    maps = (rows / rng.exponential(size=(n, k + 1, k))).argmax(axis=2)
    path = np.zeros(n)
    state = k
    for t in range(n):
        state = maps[t, state]
        path[t] = state
    return path
