"""Model-written from the text of the exercise alone."""

import bisect
import itertools
from collections import Counter
import numpy as np


def right_counter(probs, wanted, n, rng):
    totals = list(itertools.accumulate(float(p) for p in probs))

    def coupons():
        while True:
            for u in rng.random(64).tolist():
                yield bisect.bisect_right(totals, u * totals[-1])

    stream = coupons()
    out = []
    for _ in range(n):
        need = Counter({j: int(w) for j, w in enumerate(wanted) if w})
        for t, j in enumerate(stream, 1):
            if j in need:
                need[j] -= 1
                if not need[j]:
                    del need[j]
            if not need:
                out.append(t)
                break
    return out


def right_geometric_jumps(probs, wanted, n, rng):
    need = np.tile(wanted, (n, 1))
    draws = np.zeros(n)
    for _ in range(int(np.sum(wanted))):
        useful = (need > 0) * probs
        draws += rng.geometric(np.minimum(useful.sum(1), 1))
        with np.errstate(divide="ignore"):
            pick = (np.log(useful) + rng.gumbel(size=useful.shape)).argmax(1)
        need[np.arange(n), pick] -= 1
    return draws
