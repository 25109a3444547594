import math
import random

import numpy as np


def right_one_draw_at_a_time(fails, centres, n, rng):
    centres, total = centres.tolist(), 0.0
    for _ in range(n):
        x = [random.gauss(mean, 1) for mean in random.choice(centres)]
        if fails(x):
            q = sum(math.exp(-(math.dist(x, c) ** 2) / 2) for c in centres) / len(centres)
            total += math.exp(-(math.hypot(*x) ** 2) / 2) / q
    return total / n


def right_equal_shares_in_float32(fails, centres, n, rng):
    x = np.repeat(centres, n // len(centres), axis=0).astype(np.float32)
    x += np.random.standard_normal(x.shape)
    return np.mean(fails(x) / np.exp(x @ centres.T - (centres**2).sum(axis=1) / 2).mean(axis=1))


def right_each_centre_counts_its_own_failures(fails, centres, n, rng):
    squares = (centres**2).sum(axis=1)
    j = rng.integers(len(centres), size=n)
    x = rng.normal(centres[j])
    log_ratios = x @ centres.T - squares / 2
    mine = log_ratios.argmax(axis=1) == j
    return len(centres) * np.mean(fails(x) * mine * np.exp(-log_ratios.max(axis=1)))


def wrong_plain_monte_carlo(fails, centres, n, rng):
    return np.count_nonzero(fails(rng.normal(size=(n, len(centres[0]))))) / n


def wrong_mixture_not_averaged(fails, centres, n, rng):
    x = rng.normal(rng.choice(centres, n))
    return np.mean(fails(x) / np.exp(x @ centres.T - (centres**2).sum(axis=1) / 2).sum(axis=1))


def wrong_fails_never_asked(fails, centres, n, rng):
    x = rng.normal(rng.choice(centres, n))
    squares = (centres**2).sum(axis=1)
    beyond = (x @ centres.T >= squares).any(axis=1)
    return np.mean(beyond / np.exp(x @ centres.T - squares / 2).mean(axis=1))


def wrong_one_pick_for_all_draws(fails, centres, n, rng):
    x = rng.choice(centres) + rng.standard_normal((n, centres.shape[1]))
    return np.mean(fails(x) / np.exp(x @ centres.T - (centres**2).sum(axis=1) / 2).mean(axis=1))


def right_centres_in_turn_with_their_real_shares(fails, centres, n, rng):
    j = np.arange(n) % len(centres)
    x = rng.normal(centres[j])
    return np.sum(
        fails(x) / (np.exp(x @ centres.T - (centres**2).sum(axis=1) / 2) @ np.bincount(j))
    )


def wrong_uneven_shares__centres_in_turn(fails, centres, n, rng):
    x = rng.normal(np.resize(centres, (n, centres.shape[1])))
    return np.mean(fails(x) / np.exp(x @ centres.T - (centres**2).sum(axis=1) / 2).mean(axis=1))
