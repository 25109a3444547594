"""Model-written from the text of the exercise alone."""

import random

import numpy as np
from scipy import special


def right_coins_and_order_statistics(counts, start, steps, rng):
    source = random.Random(int(rng.integers(2**62)))
    a, b, c, d = map(int, counts)
    path = [start]
    for _ in range(steps):
        z = sum(source.random() * (2 + path[-1]) > 2 for _ in range(a))
        path.append(sorted(source.random() for _ in range(z + b + c + d + 1))[z + d])
    return path[1:]


def right_other_cell_inverse_cdf(counts, start, steps, rng):
    out = np.zeros(steps, dtype=np.float32)
    for t, u in enumerate(rng.random(steps)):
        plain = rng.binomial(counts[0], 2 / (2 + start))
        start = 1 - special.betaincinv(
            counts[1] + counts[2] + 1, counts[0] - plain + counts[3] + 1, u
        )
        out[t] = start
    return out
