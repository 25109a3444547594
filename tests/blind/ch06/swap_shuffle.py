"""Model-written from the text of the exercise alone."""

import bisect
import itertools
import math
import random
from collections import Counter
from fractions import Fraction

import numpy as np


def right_pair_list(deck, steps, rng):
    cards = [int(c) for c in deck]
    moves = list(itertools.combinations(range(len(cards)), 2))
    moves += [(0, 0)] * len(moves)
    source = random.Random(int(rng.integers(2**62)))
    for i, j in source.choices(moves, k=steps):
        cards[i], cards[j] = cards[j], cards[i]
    return tuple(cards)


def right_binomial(deck, steps, rng):
    where = np.arange(len(deck))
    for _ in range(rng.binomial(steps, 0.5)):
        pair = np.argsort(rng.normal(size=len(deck)))[:2]
        where[pair] = where[pair[::-1]]
    return deck[where]
