"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import math

import numpy as np


def right_exponential_generator(log_p, sample_q, log_q, log_k, n, rng):
    def stream():
        m = max(n, 16)
        while True:
            x = np.asarray(sample_q(m, rng))
            yield from x[rng.standard_exponential(m) > log_k + log_q(x) - log_p(x)]
            m = min(2 * m, 100_000)

    draws = stream()
    return [next(draws) for _ in range(n)]


def wrong_n_proposals_for_n_draws__n_proposals(log_p, sample_q, log_q, log_k, n, rng):
    """Makes n proposals rather than n acceptances, so returns too few draws."""
    x = sample_q(n, rng)
    accept = np.log(rng.random(n)) < log_p(x) - log_q(x) - log_k
    return x[accept]


def wrong_q_left_out__no_q(log_p, sample_q, log_q, log_k, n, rng):
    """Leaves q out of the acceptance ratio."""
    out = []
    while len(out) < n:
        x = sample_q(1, rng)[0]
        if math.log(1 - rng.random()) <= log_p(x) - log_k:
            out.append(x)
    return out


def wrong_k_mishandled__plus_log_k(log_p, sample_q, log_q, log_k, n, rng):
    """Adds log_k to the log ratio instead of subtracting it (missing brackets)."""
    kept = np.empty(0)
    while kept.size < n:
        xs = sample_q(2 * n + 10, rng)
        chance = np.exp(log_p(xs) - log_q(xs) + log_k)
        kept = np.append(kept, xs[rng.uniform(size=xs.size) < chance])
    return kept[:n]


def wrong_uniform_shared__shared_uniform(log_p, sample_q, log_q, log_k, n, rng):
    """Uses one uniform for a whole batch of proposals."""

    def batch():
        proposals = sample_q(n, rng)
        height = log_k + log_q(proposals) + np.log(rng.random())
        return proposals[height < log_p(proposals)].tolist()

    samples = []
    while len(samples) < n:
        samples.extend(batch())
    return np.array(samples[:n])
