"""Model-written from the text of the exercise alone."""

import math
import random
from fractions import Fraction

import numpy as np


def right_fractions_shuffled(weights, rng):
    source = random.Random(int(rng.integers(2**62)))
    order = list(range(len(weights)))
    source.shuffle(order)
    exact = [Fraction(float(w)) for w in weights]
    scale = len(order) / sum(exact)
    position = Fraction(source.random())
    chosen = []
    for i in order:
        after = position + exact[i] * scale
        chosen += [i] * (math.floor(after) - math.floor(position))
        position = after
    return chosen


def right_wheel(weights, rng):
    n = len(weights)
    spokes = (rng.random() + np.arange(n) / n) % 1
    edges = np.cumsum(weights)
    return (spokes[:, None] >= edges[None, :-1] / edges[-1]).sum(axis=1)
