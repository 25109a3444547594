"""Model-written from the text of the exercise alone."""

import math

import numpy as np


def right_backwards_lists(
    particles, log_weights, y, sample_q, log_q, log_transition, log_likelihood, rng
):
    moved, weights = [], []
    for old, weight in reversed(list(zip(particles, log_weights))):
        new = float(sample_q(float(old), y, rng))
        terms = [weight, log_likelihood(y, new), log_transition(new, old), -log_q(new, old, y)]
        moved.insert(0, new)
        weights.insert(0, math.fsum(terms))
    return moved, weights


def right_in_place_normalised(
    particles, log_weights, y, sample_q, log_q, log_transition, log_likelihood, rng
):
    rng.random(3)
    old = particles.copy()
    particles[:] = sample_q(old, y, rng)
    log_weights -= log_weights.max()
    log_weights += log_likelihood(y, particles) - log_q(particles, old, y)
    log_weights += log_transition(particles, old)
    log_weights -= np.logaddexp.reduce(log_weights)
    return particles.astype(np.float32), log_weights.astype(np.float32)
