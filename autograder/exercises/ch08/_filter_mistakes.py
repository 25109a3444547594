"""A filter that can be made to slip, and the mistakes that are open to both filter exercises."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.exercises.ch08._filters import BOOTSTRAP, LIKELIHOOD, RESAMPLING
from autograder.properties import Mistake, mistake
from course.core import Array

ALWAYS = np.inf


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
    factor: Any = None,
    mean: Any = None,
    total: Any = sum,
) -> tuple[list[float], float]:
    """A filter on plain weights. ``move(previous, y)`` gives particles and log increments.

    ``factor(log factor, log increments, weights)`` and ``mean(x, log increments, weights)`` replace
    a step's results, and `total` combines the log factors.
    """
    equal = np.full(n, 1 / n)
    x: Any = None
    weights, means, factors = equal, [], []
    for y in observations.tolist():
        x, logs = move(x, y)
        weights = (equal if slip == "weights dropped" else weights) * np.exp(logs) + 1e-300
        mass = weights.sum()
        weights /= mass
        factors.append(factor(math.log(mass), logs, weights) if factor else math.log(mass))
        means.append(mean(x, logs, weights) if mean else weights.dot(x))
        if threshold == ALWAYS or 1 / weights.dot(weights) < threshold * n:
            ancestors = resample(weights, n, rng)
            x = x[ancestors]
            if slip == "mean afterwards":
                means[-1] = equal.dot(x)
            if slip == "mean mismatched":
                means[-1] = weights.dot(x)
            if slip == "mean weighted twice":
                means[-1] = weights[ancestors].dot(x) / weights[ancestors].sum()
            if slip == "weights copied":
                weights = weights[ancestors] / weights[ancestors].sum()
            elif slip != "weights kept":
                weights = equal
    return means, total(factors)


def _residual_by(left: Any) -> Any:
    def resample(weights: Array, n: int, rng: Generator) -> Array:
        copies = (n * weights).astype(int)
        residuals = left(weights, copies) + 1e-12
        rest = independent_draws(residuals / residuals.sum(), n - copies.sum(), rng)
        return np.concatenate([np.arange(n).repeat(copies), rest])

    return resample


def shared_mistakes(run: Callable[..., Any], degenerate: str) -> list[Mistake]:
    """`run` hands its options to `faulty_filter`. One mistake has the name `degenerate`."""

    def with_options(*arguments: Any, options: dict[str, Any]) -> Any:
        return run(*arguments, **options)

    def known(name: str, explanation: str, section: str, *forms: dict[str, Any]) -> Mistake:
        return mistake(name, explanation, section, options=forms)(with_options)

    return [
        known(
            "sum_for_mean",
            "Your log-likelihood is too high by ln n a step. Each factor is a mean of the "
            "particles' incremental weights, and you take their sum.",
            LIKELIHOOD,
            {"factor": lambda right, logs, w: right + math.log(len(w))},
        ),
        known(
            "divided_by_n_twice",
            "Your log-likelihood is too low by ln n a step. Weights that sum to 1 already hold "
            "the 1/n of the mean, so do not divide again.",
            LIKELIHOOD,
            {"factor": lambda right, logs, w: right - math.log(len(w))},
        ),
        known(
            "maximum_not_added_back",
            "You subtract the largest log weight to avoid underflow. That cancels in the means, "
            "but it must be added back to the log-likelihood.",
            BOOTSTRAP,
            {"factor": lambda right, logs, w: right - logs.max()},
            {"factor": lambda right, logs, w: right - logs.max() + math.log(len(w))},
        ),
        known(
            "total_after_normalising",
            "Your log-likelihood does not depend on the observations. Read off each factor before "
            "you normalise the weights.",
            LIKELIHOOD,
            {"factor": lambda right, logs, w: -math.log(len(w))},
            {"factor": lambda right, logs, w: 0},
        ),
        known(
            "logs_averaged",
            "You add up or average the logarithms of the particles' weights. A step's factor is "
            "the mean of the weights themselves, and its logarithm is taken afterwards.",
            LIKELIHOOD,
            {"factor": lambda right, logs, w: logs.sum() / len(w)},
            {"factor": lambda right, logs, w: logs.sum()},
        ),
        known(
            "factor_after_weighting",
            "Each factor of your likelihood is an average over particles that have already been "
            "weighted or resampled by that observation. Use the weights from before it.",
            LIKELIHOOD,
            {"factor": lambda right, logs, w: math.log(w.dot(np.exp(logs)) + 1e-300)},
        ),
        known(
            "factors_not_multiplied",
            "Your steps' factors are combined wrongly. The likelihood is the product of all of "
            "them, the first included, so its logarithm is the sum of their logarithms.",
            LIKELIHOOD,
            {"total": lambda logs: logs[-1]},
            {"total": lambda logs: sum(logs[1:])},
            {"total": np.logaddexp.reduce},
        ),
        known(
            "logarithm_not_taken",
            "Your second result is made of the factors themselves. Return the sum of their "
            "logarithms.",
            LIKELIHOOD,
            {"total": lambda logs: math.exp(sum(logs))},
            {"total": lambda logs: sum(map(math.exp, logs))},
        ),
        known(
            "mean_ignores_observation",
            "Each mean is taken without the new weights, before the observation has had its full "
            "say. Weight the particles first.",
            BOOTSTRAP,
            {"mean": lambda x, logs, w: x.sum() / len(x)},
            {"mean": lambda x, logs, w: x.sum() / len(x), "threshold": 0.5},
        ),
        known(
            "mean_not_normalised",
            "The weights in your means do not sum to 1. Normalise them, and then take the sum of "
            "weight times particle, with no further division by n.",
            BOOTSTRAP,
            {"mean": lambda x, logs, w: w.dot(x) / len(x)},
            {"mean": lambda x, logs, w: np.exp(logs).dot(x)},
        ),
        known(
            "weights_not_reset",
            "The weights survive resampling, so each observation counts more than once. The "
            "numbers of copies now carry that information, and the weights must start again from "
            "1/n.",
            BOOTSTRAP,
            {"slip": "weights copied"},
            {"slip": "weights copied", "threshold": 0.5},
        ),
        known(
            "weights_dropped",
            "On a step without resampling you lose the old weights, from the belief or from the "
            "likelihood's factor. They must multiply the new increments in both.",
            LIKELIHOOD,
            {"slip": "weights dropped", "threshold": 0.5},
            {"factor": lambda _, logs, w: math.log(np.exp(logs).sum() / len(w)), "threshold": 0.5},
        ),
        known(
            degenerate,
            "Over a long series one particle ends up with all the weight. Either you never "
            "resample, or you resample the particles and do not reset the weights to 1/n.",
            RESAMPLING,
            {"threshold": 0},
            {"slip": "weights kept"},
            {"slip": "weights kept", "resample": evenly_spaced_draws, "threshold": 0.5},
        ),
        known(
            "resampling_has_no_effect",
            "Each step forgets the weights of the one before. You start again from equal weights, "
            "but the particles that go on were not chosen by the old ones. Check that you "
            "resample by the weights, and keep the result.",
            RESAMPLING,
            {"slip": "weights dropped", "threshold": 0},
        ),
        known(
            "threshold_too_low",
            "You resample too seldom: the contract asks for it at least whenever the effective "
            "size is below n/4. Mind that n // 4 can be less than that.",
            RESAMPLING,
            {"threshold": 0.2},
        ),
        known(
            "wrong_residual",
            "Your resampling is biased: a particle must get n·w copies on average. In residual "
            "resampling that fails if the rest are drawn by anything but n·w − ⌊n·w⌋.",
            RESAMPLING,
            {"resample": _residual_by(lambda w, copies: w)},
            {"resample": _residual_by(lambda w, copies: np.maximum(copies - w, 0))},
            {"resample": _residual_by(lambda w, copies: w), "threshold": 0.5},
        ),
    ]
