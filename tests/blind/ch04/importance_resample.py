"""Model-written from the text of the exercise alone."""

import numpy as np


def right_gumbel(log_p, sample_q, log_q, n, m, rng):
    pool = [sample_q(1, rng)[0] for _ in range(n)]
    scores = np.array([log_p(x) - log_q(x) for x in pool])
    return [pool[int(np.argmax(scores + rng.gumbel(size=n)))] for _ in range(m)]


def right_multinomial(log_p, sample_q, log_q, n, m, rng):
    pool = np.sort(sample_q(n, rng))
    lw = log_p(pool) - log_q(pool)
    w = np.exp(lw - lw.max())
    return np.repeat(pool, rng.multinomial(m, w / w.sum()))
