import math

import numpy as np


def right_one_pass(g, log_p, sample_q, log_q, n, rng):
    top, above, below = -math.inf, 0.0, 0.0
    for _ in range(n):
        (x,) = sample_q(1, rng)
        log_w = log_p(x) - log_q(x)
        if log_w == -math.inf:
            continue
        if log_w > top:
            above, below, top = above * math.exp(top - log_w), below * math.exp(top - log_w), log_w
        above += math.exp(log_w - top) * g(x)
        below += math.exp(log_w - top)
    return above / below


def right_float32_with_an_epsilon(g, log_p, sample_q, log_q, n, rng):
    x = sample_q(2 * n, rng)[::2]
    log_w = log_p(x).astype(np.float32) - log_q(x).astype(np.float32)
    w = np.exp(log_w - log_w.max())
    return (w * g(x)).sum() / (w.sum() + 1e-8)


def right_float32_log_sum_exp(g, log_p, sample_q, log_q, n, rng):
    x = sample_q(n, rng)
    log_w = (log_p(x) - log_q(x)).astype(np.float32)
    return np.exp(log_w - np.logaddexp.reduce(log_w)) @ g(x)


def right_plain_densities(g, log_p, sample_q, log_q, n, rng):
    x = sample_q(n, np.random.default_rng())
    return np.average(g(x), weights=np.exp(log_p(x) - max(log_p(x))) / np.exp(log_q(x)))


def wrong_largest_not_subtracted(g, log_p, sample_q, log_q, n, rng):
    x = sample_q(n, rng)
    w = np.array([math.exp(each) for each in log_p(x) - log_q(x)])
    return np.sum(w * g(x)) / np.sum(w)


def wrong_largest_not_subtracted__clipped_logs(g, log_p, sample_q, log_q, n, rng):
    x = sample_q(n, rng)
    return np.average(g(x), weights=np.exp(np.clip(log_p(x) - log_q(x), -700, 700)))
