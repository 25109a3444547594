"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import itertools
import math

import numpy as np


def right_scalar_best_is_zero(
    particles, log_weights, y, sample_q, log_q, log_transition, log_likelihood, rng
):
    moved = [float(sample_q(z, y, rng)) for z in particles]
    logs = [
        math.fsum([w, log_likelihood(y, b), log_transition(b, a), -log_q(b, a, y)])
        for a, b, w in zip(particles, moved, log_weights)
    ]
    return np.array(moved), np.array(logs) - max(logs)


def wrong_old_weights_dropped__old_weight_forgotten(
    particles, log_weights, y, sample_q, log_q, log_transition, log_likelihood, rng
):
    """Returns only the incremental log weight."""
    z = sample_q(particles, y, rng)
    return z, log_likelihood(y, z) + log_transition(z, particles) - log_q(z, particles, y)


def wrong_proposal_not_corrected__bootstrap_weight(
    particles, log_weights, y, sample_q, log_q, log_transition, log_likelihood, rng
):
    """Adds only the log likelihood, with no transition over proposal correction."""
    zs, ws = [], []
    for old, lw in zip(particles, log_weights):
        zs.append(sample_q(old, y, rng))
        ws.append(lw + log_likelihood(y, zs[-1]))
    return np.array(zs), np.array(ws)


def wrong_previous_overwritten__old_particles_aliased(
    particles, log_weights, y, sample_q, log_q, log_transition, log_likelihood, rng
):
    """The new array aliases the old, so the densities get the new state as the previous one."""
    old = np.array(particles, dtype=float)
    new = old
    out = np.zeros(len(old))
    for i in range(len(old)):
        new[i] = sample_q(old[i], y, rng)
        out[i] = (
            log_weights[i]
            + log_transition(new[i], old[i])
            + log_likelihood(y, new[i])
            - log_q(new[i], old[i], y)
        )
    return new, out


def wrong_arguments_swapped__transition_arguments_swapped(
    particles, log_weights, y, sample_q, log_q, log_transition, log_likelihood, rng
):
    """Calls log_transition(previous, z)."""
    proposed = sample_q(particles, y, rng)
    top = log_transition(particles, proposed) + log_likelihood(y, proposed)
    bottom = log_q(proposed, particles, y)
    lw = log_weights + (top - bottom)
    return proposed, lw - np.logaddexp.reduce(lw)
