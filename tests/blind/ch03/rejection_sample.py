"""Model-written from the text of the exercise alone."""

import math
import numpy as np


def right_densities(log_p, sample_q, log_q, log_k, n, rng):
    def one():
        while True:
            (x,) = sample_q(1, rng)
            if rng.uniform(0, math.exp(log_k + log_q(x))) < math.exp(log_p(x)):
                return float(x)

    return [one() for _ in range(n)]


def right_refill_slots(log_p, sample_q, log_q, log_k, n, rng):
    out = np.empty(n)
    empty = np.arange(n)
    while empty.size:
        x = sample_q(empty.size, rng)
        good = rng.standard_exponential(empty.size) > log_k + log_q(x) - log_p(x)
        out[empty[good]] = x[good]
        empty = empty[~good]
    return out
