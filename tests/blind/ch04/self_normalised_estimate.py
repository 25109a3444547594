"""Model-written from the text of the exercise alone."""

import math

import numpy as np
from scipy.special import softmax


def right_streaming(g, log_p, sample_q, log_q, n, rng):
    top, mass, total = -math.inf, 0.0, 0.0
    for x in sample_q(n, rng):
        lw = float(log_p(x) - log_q(x))
        if lw == -math.inf:
            continue
        if lw > top:
            scale = math.exp(top - lw)
            top, mass, total = lw, mass * scale, total * scale
        mass += math.exp(lw - top)
        total += math.exp(lw - top) * float(g(x))
    return total / mass


def right_two_batches(g, log_p, sample_q, log_q, n, rng):
    x = rng.permutation(np.concatenate([sample_q(1, rng), sample_q(n - 1, rng)]))
    return np.average(g(x), weights=softmax(log_p(x) - log_q(x)).astype(np.float32))
