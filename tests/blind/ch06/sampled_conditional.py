"""Model-written from the text of the exercise alone."""

import bisect
import itertools
import math
import random
from collections import Counter
from fractions import Fraction

import numpy as np


def right_counter(initial, transition, query, evidence, n, rng):
    source = random.Random(int(rng.integers(2**62)))
    states = range(len(initial))
    rows = transition.tolist()

    def follow(t, law, seen):
        if t > max(query, *evidence):
            return seen
        x = source.choices(states, law)[0]
        if evidence.get(t, x) != x:
            return None
        return follow(t + 1, rows[x], x if t == query else seen)

    tally = Counter(follow(0, list(initial), None) for _ in range(n))
    kept = n - tally[None]
    return [tally[j] / max(kept, 1) for j in states], kept


def right_population(initial, transition, query, evidence, n, rng):
    k = len(initial)
    crowd = rng.multinomial(n, initial)[None, :]
    for t in range(max(query, *evidence) + 1):
        if t:
            crowd = np.array(
                [sum(rng.multinomial(c, transition[i]) for i, c in enumerate(row)) for row in crowd]
            )
        if t in evidence:
            crowd = crowd * (np.arange(k) == evidence[t])
        if t == query:
            crowd = np.diag(crowd[0])
    counts = crowd.sum(axis=1)
    return (counts / max(counts.sum(), 1)).astype(np.float32), counts.sum()
