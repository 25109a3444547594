"""The loop that all particle filters share: resample if need be, move, reweight."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NoReturn, TypeAlias

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from course.core import Array, checks
from course.core.weights import weights_and_log_mean
from course.filtering.observations import ImpossibleObservationError, as_series
from course.filtering.resampling import Resampler, systematic_resample

#: ``move(previous, y, rng)``: the new particles, and the log of the factor that each weight gains.
#: `previous` is None at the first step, and `y` is None if the observation is missing.
Move: TypeAlias = Callable[[Any, Any, Generator], tuple[Array, Array | float]]


@dataclass(frozen=True, eq=False)
class FilterStep:
    """The belief after one observation. Particle i came from particle ``ancestors[i]``."""

    particles: Array
    weights: Array
    ancestors: Array


@dataclass(frozen=True, eq=False)
class FilterResult:
    """What a particle filter found. It unpacks as ``means, log_likelihood``.

    Attributes
    ----------
    means, variances, effective_sizes
        Of the weighted particles, with one row for each step. Variances are by coordinate.
    resampled
        Whether each step began by resampling.
    log_likelihood
        The logarithm of an unbiased estimate of p(y_{1:T}). It is itself too low on average.
    steps
        Every step if the history was kept, and otherwise only the last.
    """

    means: Array = field(repr=False)
    variances: Array = field(repr=False)
    effective_sizes: Array = field(repr=False)
    resampled: Array = field(repr=False)
    log_likelihood: float
    steps: tuple[FilterStep, ...] = field(repr=False)

    def trajectories(self) -> Array:
        """Row i is the path that led to final particle i, whose weight it shares."""
        if len(self.steps) < len(self.means):
            raise ValueError("The paths were not kept. Run the filter with keep_history=True.")
        line, states = np.arange(len(self.steps[-1].particles)), []
        for step in reversed(self.steps):
            states.append(step.particles[line])
            line = step.ancestors[line]
        return np.stack(states[::-1], axis=1)

    def __iter__(self) -> Any:
        return iter((self.means, self.log_likelihood))

    def __repr__(self) -> str:
        return (
            f"FilterResult(T = {len(self.means):,}, log-likelihood = {self.log_likelihood:.2f}, "
            f"least effective size = {self.effective_sizes.min():,.1f})"
        )


def particle_filter(
    move: Move,
    observations: ArrayLike,
    n: int,
    rng: Generator,
    *,
    resample: Resampler = systematic_resample,
    threshold: float = 0.5,
    keep_history: bool = False,
) -> FilterResult:
    """Carry n weighted particles through a series.

    Parameters
    ----------
    move
        ``move(previous, y, rng)`` gives the new particles and their log incremental weights.
        `previous` is None at the first step, and `y` is None if the observation is missing.
    resample
        One of the schemes of `course.filtering.resampling`.
    threshold
        Resample when the effective size is below ``threshold * n``: 0 is never, and 1 always.
    keep_history
        Keep every step's particles, which takes memory in proportion to n × the series.

    Examples
    --------
    >>> def count(previous, y, rng):
    ...     return (np.zeros(4) if previous is None else previous + 1), 0.0
    >>> particle_filter(count, [0, 0, 0], 4, np.random.default_rng()).means
    array([0., 1., 2.])
    """
    series, missing = as_series(observations)
    n, rng = checks.count(n), checks.generator(rng)
    if not 0 <= checks.number(threshold, "threshold") <= 1:
        raise ValueError(f"threshold is a share of n, from 0 to 1, and cannot be {threshold}.")
    if not callable(resample):
        raise ValueError(f"resample must be a function like systematic_resample, not {resample!r}.")

    themselves, log_equal = np.arange(n), -math.log(n)
    sizes, resampled = np.empty(len(series)), np.zeros(len(series), dtype=bool)
    z: Any = None
    log_weights, weights, log_likelihood = np.full(n, log_equal), np.full(n, 1 / n), 0.0
    means, variances, history = [], [], []
    for t, y in enumerate(series):
        ancestors = themselves
        if t > 0 and (threshold == 1 or sizes[t - 1] < threshold * n):
            ancestors, resampled[t] = resample(weights, rng), True
            z, log_weights[:] = z[ancestors], log_equal

        z, log_increments = move(z, None if missing[t] else y, rng)
        log_weights += log_increments
        if not math.isfinite(log_weights.max()):
            _no_weights(log_weights, t)
        weights, log_mean = weights_and_log_mean(log_weights)
        # The old weights summed to 1, so the new total estimates p(y_t | y_{1:t−1}).
        log_total = log_mean + math.log(n)
        log_weights -= log_total
        log_likelihood += log_total

        sizes[t] = 1 / (weights @ weights)
        mean, variance = _moments(z, weights, t)
        means.append(mean)
        variances.append(variance)
        if keep_history or t == len(series) - 1:
            # A copy, since the next move may change the particles in place.
            history.append(FilterStep(z.copy(), weights, ancestors))
    return FilterResult(
        np.array(means), np.array(variances), sizes, resampled, log_likelihood, tuple(history)
    )


def _no_weights(log_weights: Array, t: int) -> NoReturn:
    """Say why the weights of step t cannot be normalised."""
    remedy = "it must be finite or -inf. Look for 0/0 or inf − inf in the model's densities."
    name = f"At observations[{t}], log_weights"
    checks.refuse(~(log_weights < np.inf), log_weights, name, remedy)
    raise ImpossibleObservationError(
        f"observations[{t}] is impossible for all {len(log_weights):,} particles, so the "
        "likelihood estimate is 0. Use more particles or a guided filter, or write NaN for a "
        "reading that is wrong."
    )


def _moments(z: Array, weights: Array, t: int) -> tuple[Array, Array]:
    if z.ndim > 2 or z.shape[:1] != weights.shape:
        n = len(weights)
        raise ValueError(f"The particles must have shape ({n},) or ({n}, d), not {z.shape}.")
    mean = weights @ z
    if not math.isfinite(mean.sum()):
        checks.finite(z, f"At observations[{t}], particles")
    return mean, weights @ (z - mean) ** 2
