"""Model-written from the text of the exercise alone."""

import math

import numpy as np
from scipy.special import logsumexp


def right_running_mean(g, log_p, sample_q, log_q, n, rng):
    mean = 0.0
    for i in range(1, n + 1):
        x = sample_q(1, rng)[0]
        mean += (math.exp(log_p(x) - log_q(x)) * float(g(x)) - mean) / i
    return mean


def right_signed_logsumexp(g, log_p, sample_q, log_q, n, rng):
    x = sample_q(n + 3, rng)[3:]
    log_w, values = log_p(x) - log_q(x), np.asarray(g(x), float)
    total = 0.0
    for sign in (1, -1):
        side = (sign * values > 0) & np.isfinite(log_w)
        if side.any():
            total += sign * np.exp(logsumexp(log_w[side] + np.log(sign * values[side])))
    return np.float32(total / n)
