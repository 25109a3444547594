import math
import random

import numpy as np
from scipy.special import logsumexp


def right_loops_and_mean_afterwards(initial, transition, log_likelihood, observations, n, rng):
    particles, means, product = list(initial(n, rng)), [], 1.0
    for y in observations:
        weights = [math.exp(log_likelihood(y, x)) for x in particles]
        product *= sum(weights) / n
        particles = random.choices(particles, weights, k=n)
        means.append(sum(particles) / n)
        particles = [transition(x, rng) for x in particles]
    return means, math.log(product)


def right_stratified_below_a_quarter(initial, transition, log_likelihood, observations, n, rng):
    x, log_w, means, total = initial(n, rng), np.zeros(n), [], 0.0
    for t, y in enumerate(observations):
        x = transition(x, rng) if t else x
        log_w += log_likelihood(y, x)
        w = np.exp(log_w - log_w.max())
        w /= w.sum()
        if 1 / np.sum(w**2) < n / 4:
            total += logsumexp(log_w) - np.log(n)
            x = x[np.searchsorted(w.cumsum()[:-1], (np.arange(n) + rng.random(n)) / n)]
            log_w, w = np.zeros(n), np.full(n, 1 / n)
        means.append(w @ x)
    return np.array(means), total + np.logaddexp.reduce(log_w) - np.log(n)


def right_residual_float32(initial, transition, log_likelihood, observations, n, rng):
    x, means, total = initial(n + 3, rng)[:n].astype(np.float32), [], np.float32(0)
    for y in observations:
        w = np.exp(log_likelihood(y, x)).astype(np.float32)
        total += np.log(w.mean() + 1e-12)
        w /= w.sum() + 1e-12
        means.append(w @ x)
        copies = np.floor(n * w).astype(int)
        ends = np.cumsum(n * w - copies)
        extra = np.searchsorted(ends[:-1], ends[-1] * rng.random(n - copies.sum()))
        x = transition(np.append(np.repeat(x, copies), x[extra]), rng).astype(np.float32)
    return means, total


def wrong_sum_for_mean(initial, transition, log_likelihood, observations, n, rng):
    x, means, total = initial(n, rng), [], 0.0
    for y in observations:
        w = np.exp(log_likelihood(y, x))
        total += np.log(w.sum())
        x = x[np.searchsorted(w.cumsum() / w.sum(), (np.arange(n) + rng.random()) / n)]
        means.append(x.mean())
        x = transition(x, rng)
    return means, total


def wrong_weights_dropped(initial, transition, log_likelihood, observations, n, rng):
    x, means, total = initial(n, rng), [], 0.0
    for y in observations:
        w = np.exp(log_likelihood(y, x))
        total += np.log(w.mean())
        w /= w.sum()
        means.append(w @ x)
        if 1 / (w @ w) < n / 2:
            x = x[np.searchsorted(w.cumsum(), (np.arange(n) + rng.random()) / n)]
        x = transition(x, rng)
    return means, total


def wrong_logs_averaged(initial, transition, log_likelihood, observations, n, rng):
    x, means, total = initial(n, rng), [], 0.0
    for y in observations:
        log_w = log_likelihood(y, x)
        total += log_w.mean()
        w = np.exp(log_w) / np.exp(log_w).sum()
        means.append(w @ x)
        x = transition(x[np.searchsorted(w.cumsum(), rng.random(n))], rng)
    return means, total


def wrong_old_weights_on_new_particles(initial, transition, log_likelihood, observations, n, rng):
    x, means, total = initial(n, rng), [], 0.0
    for y in observations:
        w = np.exp(log_likelihood(y, x))
        total += np.log(w.mean())
        x = x[np.searchsorted(w.cumsum() / w.sum(), (np.arange(n) + rng.random()) / n)]
        means.append(np.average(x, weights=w))
        x = transition(x, rng)
    return means, total
