import math
import random

import numpy as np


def right_lists_and_the_random_module(log_p, sample_q, log_q, n, m, rng):
    pool = [sample_q(1, rng)[0] for _ in range(n)]
    log_w = [log_p(x) - log_q(x) for x in pool]
    top = max(log_w)
    return random.choices(pool, [math.exp(each - top) for each in log_w], k=m)


def right_counts_in_sorted_order(log_p, sample_q, log_q, n, m, rng):
    pool = np.sort(sample_q(n, rng))
    w = np.exp(log_p(pool) - log_q(pool) - log_p(pool).max())
    return np.repeat(pool, np.random.multinomial(m, w / w.sum()))


def right_gumbel_max_in_float32(log_p, sample_q, log_q, n, m, rng):
    pool = sample_q(n + 2, rng)[:n].astype(np.float32)
    return pool[np.argmax(log_p(pool) - log_q(pool) + rng.gumbel(size=(m, n)), axis=1)]


def wrong_weights_ignored(log_p, sample_q, log_q, n, m, rng):
    return rng.choice(sample_q(n, rng), m)


def wrong_one_pick_repeated(log_p, sample_q, log_q, n, m, rng):
    pool = sample_q(n, rng)
    return np.full(m, pool[np.argmax(log_p(pool) - log_q(pool) + rng.gumbel(size=n))])


def wrong_new_pool_for_each_pick(log_p, sample_q, log_q, n, m, rng):
    pools = sample_q(m * n, rng).reshape(m, n)
    return pools[np.arange(m), np.argmax(log_p(pools) - log_q(pools) + rng.gumbel(size=(m, n)), 1)]
