"""What the two filter exercises share, above all a filter that can be made to slip."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import Returns
from course.core import Array

SIS = "8.3 Sequential importance sampling"
RESAMPLING = "8.4 Resampling"
BOOTSTRAP = "8.5 The bootstrap filter"
LIKELIHOOD = "8.6 The likelihood estimate"
GUIDED = "8.8 The guided filter"

ALWAYS = np.inf
# With fewer particles the results show the resampling scheme, which is free.
MANY_PARTICLES = 50


def filter_returns(steps: int) -> tuple[Returns, Returns]:
    return Returns("filtering means", (steps,)), Returns("log-likelihood")


def likelihood(means: Array, log_likelihood: Array) -> Array:
    return np.exp(np.minimum(log_likelihood, 100))


def wavy_series(steps: int) -> Array:
    t = np.arange(steps)
    return np.round(0.5 + 0.9 * np.sin(0.9 * t) + 0.5 * np.sin(2.3 * t), 2)


def independent_draws(weights: Array, size: int, rng: Generator) -> Array:
    return weights.cumsum()[:-1].searchsorted(rng.random(size))


def evenly_spaced_draws(weights: Array, size: int, rng: Generator) -> Array:
    return weights.cumsum()[:-1].searchsorted((np.arange(size) + rng.random()) / size)


def faulty_filter(
    move: Callable[[Any, float], tuple[Array, Array]],
    observations: Array,
    n: int,
    rng: Generator,
    threshold: float = ALWAYS,
    slip: str = "",
    resample: Callable[[Array, int, Generator], Array] = independent_draws,
) -> tuple[list[float], float]:
    """A filter on plain weights. ``move(previous, y)`` gives particles and log increments."""
    equal = np.full(n, 1 / n)
    x: Any = None
    weights, means, total = equal, [], 0.0
    for y in observations:
        x, log_increments = move(x, y)
        increments = np.exp(log_increments)
        before = equal if slip == "weights dropped" else weights
        weights = before * increments
        total += np.log((equal if slip == "plain mean" else before) @ increments + 1e-300)
        if slip == "maximum lost":
            total -= log_increments.max()
        weights = (weights + 1e-300) / (weights + 1e-300).sum()
        means.append((before if slip == "mean too early" else weights) @ x)
        if 1 / (weights @ weights) < threshold * n:
            ancestors = resample(weights, n, rng)
            x = x[ancestors]
            if slip == "mean mismatched":
                means[-1] = weights @ x
            if slip == "weights copied":
                weights = weights[ancestors] / weights[ancestors].sum()
            elif slip != "weights kept":
                weights = equal
    return means, total
