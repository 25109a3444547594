import math

import numpy as np


def right_one_draw_at_a_time(g, log_p, sample_q, log_q, n, rng):
    mean = 0.0
    for i in range(n):
        x = sample_q(1, rng)[0]
        mean += (math.exp(log_p(x)) / math.exp(log_q(x)) * g(x) - mean) / (i + 1)
    return mean


def right_float32_with_spare_draws(g, log_p, sample_q, log_q, n, rng):
    x = sample_q(n + 3, rng)[3:].astype(np.float32)
    w = (np.exp(log_p(x)) / (np.exp(log_q(x)) + 1e-9)).astype(np.float32)
    return np.mean(w * g(x).astype(np.float32))


def right_shifted_and_restored_with_own_generator(g, log_p, sample_q, log_q, n, rng):
    x = list(sample_q(n, np.random.default_rng()))
    log_w = log_p(x)
    log_w -= log_q(x)
    top = log_w.max()
    return math.exp(top) * np.dot(np.exp(log_w - top), g(x)) / n


def wrong_self_normalised(g, log_p, sample_q, log_q, n, rng):
    x = sample_q(n, rng)
    return np.average(g(x), weights=np.exp(log_p(x) - log_q(x)))


def wrong_sign_lost(g, log_p, sample_q, log_q, n, rng):
    x = sample_q(n, rng)
    return np.exp(np.logaddexp.reduce(np.log(np.abs(g(x))) + log_p(x) - log_q(x))) / n


def wrong_weights_guarded__clipped(g, log_p, sample_q, log_q, n, rng):
    x = sample_q(n, rng)
    return np.mean(np.minimum(np.exp(log_p(x) - log_q(x)), 100) * g(x))
