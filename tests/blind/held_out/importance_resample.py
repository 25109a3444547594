"""Model-written from the text of the exercise alone, and model-labelled."""

import math
import numpy as np


def right_multinomial_counts(log_p, sample_q, log_q, n, m, rng):
    pool = np.asarray(sample_q(n, rng))
    lw = log_p(pool) - log_q(pool)
    alive = lw > -np.inf
    w = np.exp(lw[alive] - lw.max())
    return np.repeat(pool[alive], rng.multinomial(m, w / w.sum()), axis=0)


def wrong_proposal_left_out__forgets_q(log_p, sample_q, log_q, n, m, rng):
    """Weights the pool by p alone, without dividing by q."""
    pool = sample_q(n, rng)
    scores = log_p(pool)
    probs = np.exp(scores - np.max(scores))
    return pool[rng.choice(n, size=m, p=probs / probs.sum())]


def wrong_new_pool_for_each_pick__pool_per_pick(log_p, sample_q, log_q, n, m, rng):
    """Makes a new pool for every pick."""

    def one():
        x = sample_q(n, rng)
        lw = log_p(x) - log_q(x)
        w = np.exp(lw - lw.max())
        return x[rng.choice(n, p=w / w.sum())]

    return np.array([one() for _ in range(m)])


def wrong_largest_not_subtracted__no_shift(log_p, sample_q, log_q, n, m, rng):
    """Does not shift the log weights, so at +-1000 the scan always ends on one end of the pool."""
    xs = sample_q(n, rng)
    weights = list(np.exp(log_p(xs) - log_q(xs)))
    total = sum(weights)
    picks = []
    for _ in range(m):
        u = rng.random() * total
        i, running = 0, weights[0]
        while running < u and i < n - 1:
            i += 1
            running += weights[i]
        picks.append(xs[i])
    return picks


def wrong_sizes_confused__pool_of_m(log_p, sample_q, log_q, n, m, rng):
    """Draws a pool of m rather than n."""
    candidates = sample_q(m, rng)
    log_w = log_p(candidates) - log_q(candidates)
    cdf = np.cumsum(np.exp(log_w - max(log_w)))
    return candidates[np.searchsorted(cdf, cdf[-1] * rng.random(m))]
