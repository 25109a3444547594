import math
import random

import numpy as np


def right_one_at_a_time_with_plain_densities(log_p, sample_q, log_q, log_k, n, rng):
    draws = []
    while len(draws) < n:
        x = float(sample_q(1, rng)[0])
        if random.random() <= math.exp(log_p(x)) / (math.exp(log_k + log_q(x)) + 1e-12):
            draws.append(x)
    return draws


def right_rejected_slots_refilled(log_p, sample_q, log_q, log_k, n, rng):
    x, todo = sample_q(n, rng), np.ones(n, dtype=bool)
    while True:
        todo[todo] = np.log(rng.random(todo.sum())) > log_p(x[todo]) - log_q(x[todo]) - log_k
        if not todo.any():
            return x
        x[todo] = sample_q(todo.sum(), rng)


def right_recursive_float32_batches(log_p, sample_q, log_q, log_k, n, rng):
    x = sample_q(4 * n, rng).astype(np.float32)
    kept = x[np.random.exponential(size=4 * n) > log_k + log_q(x) - log_p(x)]
    if len(kept) >= n:
        return kept[-n:]
    rest = right_recursive_float32_batches(log_p, sample_q, log_q, log_k, n - len(kept), rng)
    return np.concatenate([rest, kept])


def wrong_k_mishandled(log_p, sample_q, log_q, log_k, n, rng):
    draws = []
    while len(draws) < n:
        x = sample_q(n + 50, rng)
        draws += list(x[np.log(rng.random(n + 50)) < log_p(x) - log_q(x)])
    return draws[:n]


def wrong_n_proposals_for_n_draws(log_p, sample_q, log_q, log_k, n, rng):
    return [x for x in sample_q(n, rng) if rng.random() < np.exp(log_p(x) - log_q(x) - log_k)]


def wrong_low_acceptance_mishandled__gives_up_after_80_tries(log_p, sample_q, log_q, log_k, n, rng):
    x = sample_q(80 * n, rng)
    accepted = (rng.random(80 * n) < np.exp(log_p(x) - log_q(x) - log_k)).reshape(n, 80)
    accepted[:, -1] = True
    return x.reshape(n, 80)[np.arange(n), accepted.argmax(axis=1)]
