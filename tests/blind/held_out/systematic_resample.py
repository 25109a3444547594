"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import itertools
import math

import numpy as np


def right_shuffled_floor_counts(weights, rng):
    n = len(weights)
    order = rng.permutation(n)
    c = np.cumsum(np.asarray(weights)[order])
    edges = np.minimum(np.floor(n * (c / c[-1]) + rng.random()), n).astype(int)
    return np.repeat(order, np.diff(edges, prepend=0))


def wrong_stratified__stratified(weights, rng):
    """Draws a separate uniform for every point."""
    n = len(weights)
    return np.searchsorted(
        np.cumsum(weights)[:-1], (np.arange(n) + rng.random(n)) / n, side="right"
    )


def wrong_one_particle_at_a_time__if_for_while(weights, rng):
    """Advances at most one particle per point, so cannot skip several light ones."""
    n = len(weights)
    u = rng.uniform(0, 1 / n)
    j, total, out = 0, weights[0], []
    for i in range(n):
        if u + i / n >= total and j < n - 1:
            j += 1
            total += weights[j]
        out.append(j)
    return out


def wrong_offset_too_large__offset_not_scaled(weights, rng):
    """The offset is uniform on [0, 1) rather than [0, 1/n)."""
    sums = list(itertools.accumulate(weights))[:-1]
    start = rng.random()
    return np.array(
        [bisect.bisect_right(sums, start + i / len(weights)) for i in range(len(weights))]
    )


def wrong_offset_too_small__offset_scaled_twice(weights, rng):
    """Divides the offset by n twice, so it lies in [0, 1/n^2)."""
    N = weights.size
    u0 = rng.uniform(0, 1 / N)
    points = (u0 + np.arange(N)) / N
    cdf = weights.cumsum()
    cdf[-1] = 1.0
    return (points[:, None] >= cdf).sum(axis=1)
