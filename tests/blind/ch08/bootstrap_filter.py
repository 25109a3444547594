"""Model-written from the text of the exercise alone."""

import math
import random

import numpy as np
from scipy.special import logsumexp


def right_plain_lists(sample_initial, sample_transition, log_likelihood, observations, n, rng):
    source = random.Random(int(rng.integers(2**62)))
    cloud = list(sample_initial(n, rng))
    means, total = [], 0.0
    for y in observations:
        if means:
            cloud = [sample_transition(x, rng) for x in cloud]
        logs = [float(log_likelihood(y, x)) for x in cloud]
        top = max(logs)
        weights = [math.exp(v - top) for v in logs]
        total += top + math.log(sum(weights) / n)
        cloud = source.choices(cloud, weights, k=n)
        means.append(sum(cloud) / n)
    return means, total


def right_lazy_residual(sample_initial, sample_transition, log_likelihood, observations, n, rng):
    x = sample_initial(n, rng)
    log_w = np.zeros(n)
    means = np.empty(len(observations), dtype=np.float32)
    for t, y in enumerate(observations):
        log_w = log_w + log_likelihood(y, x)
        log_total = logsumexp(log_w)
        w = np.exp(log_w - log_total)
        if 1 / (w @ w) < n / 4:
            copies = np.floor(n * w).astype(int)
            rest = n * w - copies
            if copies.sum() < n:
                copies += rng.multinomial(n - copies.sum(), rest / rest.sum())
            x, w = np.repeat(x, copies), np.full(n, 1 / n)
            log_w = np.full(n, log_total - np.log(n))
        means[t] = w @ x
        x = sample_transition(x, rng)
    return means, log_total - np.log(n)
