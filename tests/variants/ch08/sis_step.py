import numpy as np
from scipy.special import logsumexp


def right_in_place_loop(particles, log_weights, y, sample_q, log_q, log_transition, log_lik, rng):
    for i in range(len(particles)):
        old = particles[i]
        new = sample_q(old, y, rng)
        log_weights[i] += log_lik(y, new) + log_transition(new, old) - log_q(new, old, y)
        particles[i] = new
    return particles, log_weights


def right_normalised_float32(particles, log_w, y, sample_q, log_q, log_transition, log_lik, rng):
    z = sample_q(particles, y, rng).astype(np.float32)
    log_w = log_w.astype(np.float32) - log_q(z, particles, y).astype(np.float32)
    log_w += log_transition(z, particles) + log_lik(y, z)
    return z, log_w - logsumexp(log_w)


def right_lists_and_plain_ratio(old, log_w, y, sample_q, log_q, log_transition, log_lik, rng):
    old = list(old)
    new = list(sample_q(old, y, np.random.default_rng()))
    top = np.exp(log_lik(y, new)) * np.exp(log_transition(new, old))
    return [new, list(log_w + np.log(top / np.exp(log_q(new, old, y))))]


def wrong_previous_overwritten(x, log_w, y, sample_q, log_q, log_transition, log_lik, rng):
    x = sample_q(x, y, rng)
    return x, log_w + log_transition(x, x) + log_lik(y, x) - log_q(x, x, y)


def wrong_weights_underflow(x, log_w, y, sample_q, log_q, log_transition, log_lik, rng):
    z = sample_q(x, y, rng)
    return z, np.log(np.exp(log_w + log_transition(z, x) + log_lik(y, z) - log_q(z, x, y)))


def wrong_arguments_swapped(x, log_w, y, sample_q, log_q, log_transition, log_lik, rng):
    z = sample_q(x, y, rng)
    return z, log_w + log_transition(x, z) + log_lik(y, z) - log_q(z, x, y)
