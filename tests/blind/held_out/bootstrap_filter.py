"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import itertools
import math

import numpy as np


def right_adaptive_residual_unnormalised(
    sample_initial, sample_transition, log_likelihood, observations, n, rng
):
    x, lw, means = np.asarray(sample_initial(n, rng)), np.zeros(n), []
    for t, y in enumerate(observations):
        if t:
            if 1 / (w @ w) < 0.6 * n:
                copies = np.floor(n * w).astype(int)
                if copies.sum() < n:
                    rest = n * w - copies
                    copies += rng.multinomial(n - copies.sum(), rest / rest.sum())
                x, lw = np.repeat(x, copies), np.full(n, total - math.log(n))
            x = sample_transition(x, rng)
        lw = lw + log_likelihood(y, x)
        total = np.logaddexp.reduce(lw)
        w = np.exp(lw - total)
        means.append(float(w @ x))
    return means, total - math.log(n)


def wrong_transition_before_first_observation__moves_before_first(
    sample_initial, sample_transition, log_likelihood, observations, n, rng
):
    """Applies the transition before the first observation too."""
    x = sample_initial(n, rng)
    means, ll = [], 0.0
    for y in observations:
        x = sample_transition(x, rng)
        lw = log_likelihood(y, x)
        w = np.exp(lw - lw.max())
        ll += lw.max() + np.log(w.mean())
        w /= w.sum()
        means.append(w @ x)
        x = rng.choice(x, size=n, p=w)
    return np.array(means), ll


def wrong_sum_for_mean__sum_not_mean(
    sample_initial, sample_transition, log_likelihood, observations, n, rng
):
    """Each likelihood factor is the sum of the weights rather than their mean."""
    T = len(observations)
    means, terms = np.zeros(T), np.zeros(T)
    for t in range(T):
        z = sample_initial(n, rng) if t == 0 else sample_transition(z, rng)
        logw = log_likelihood(observations[t], z)
        terms[t] = np.logaddexp.reduce(logw)
        w = np.exp(logw - terms[t])
        means[t] = np.sum(w * z)
        z = z[np.searchsorted(np.cumsum(w)[:-1], (rng.random() + np.arange(n)) / n)]
    return means, terms.sum()


def wrong_old_weights_on_new_particles__old_weights_on_resampled(
    sample_initial, sample_transition, log_likelihood, observations, n, rng
):
    """Takes the mean of the resampled particles with the weights from before resampling."""
    particles = sample_initial(n, rng)
    estimates = []
    total = 0
    for obs in observations:
        logs = log_likelihood(obs, particles)
        top = np.max(logs)
        weights = np.exp(logs - top)
        total += top + math.log(weights.sum() / n)
        particles = particles[rng.choice(n, n, p=weights / weights.sum())]
        estimates.append(np.average(particles, weights=weights))
        particles = sample_transition(particles, rng)
    return np.array(estimates), total


def wrong_weights_dropped__weights_not_carried(
    sample_initial, sample_transition, log_likelihood, observations, n, rng
):
    """Resamples below n/2, but forgets the old weights on steps without resampling."""

    def weigh(y, x):
        a = log_likelihood(y, x)
        s = np.logaddexp.reduce(a)
        return np.exp(a - s), s - np.log(n)

    x, out, log_z = sample_initial(n, rng), [], 0.0
    for t, y in enumerate(observations):
        if t > 0:
            x = sample_transition(x, rng)
        w, step = weigh(y, x)
        log_z += step
        out.append(np.dot(w, x))
        if 1 / np.sum(w**2) < n / 2:
            x = np.repeat(x, rng.multinomial(n, w))
    return np.array(out), log_z
