"""The bootstrap filter. The scheme and its timing are free, so no test assumes either."""

from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.exercises.ch08._filters import (
    ALWAYS,
    BOOTSTRAP,
    LIKELIHOOD,
    RESAMPLING,
    evenly_spaced_draws,
    faulty_filter,
    filter_returns,
    independent_draws,
    likelihood,
    wavy_series,
)
from autograder.exercises.ch08._switch import LEVELS, Switch, log_likelihood
from autograder.properties import (
    Equals,
    Exercise,
    Experiment,
    Finite,
    FollowsLaw,
    Holds,
    Property,
    Unbiased,
    VarianceAtMost,
    mistake,
)
from course import filtering
from course.core import Array

CONTRACT = r"""
- The state is a number. `sample_initial(n, rng)` draws `n` states *at the first observation*.
  `sample_transition(x, rng)` and `log_likelihood(y, x)` take one particle or an array of them.
  `observations` is an array of $T \ge 1$ numbers, none of them missing.
- Use `n` particles. Return the pair `(means, log_likelihood)`: the $T$ estimates of
  $\mathbb{E}[z_t \mid y_{1:t}]$, and the logarithm of the unbiased estimate of $p(y_{1:T})$.
- Resample by any of the lesson's four schemes, either at every step or whenever the effective size
  is below a threshold of $n/4$ or more. `rng.choice` is allowed.
- Each mean may be taken before resampling, with the weights, or after it, when they are equal.
- The mean squared errors of both results must be within 3 times those of the reference, which
  resamples multinomially at every step. On the check's problems all the choices above achieve that.
"""

SLACK = 3

# The observations pull one way and then the other, so that every allowed threshold is crossed, and
# the particles that resampling all but removes are needed again.
SHORT = Switch(0.12, 0.05, 0.9, np.array([2.0, -1.0, 0.5, 1.5, 1.25, -0.25]))
LONG = Switch(0.15, 0.15, 0.8, wavy_series(80))
REVERSAL = Switch(0.5, 0.02, 0.97, np.array([-0.125, 2.0]))
SHARP_REVERSAL = Switch(0.35, 0.01, 0.995, np.array([1.75, -1.5]))
ZIGZAG = Switch(0.4, 0.1, 0.95, np.array([1.25, -0.25, 1.0]))
SINGLE = Switch(0.3, 0.6, 0.9, np.array([1.25]))
# One HIGH particle among six takes enough weight to cross every allowed threshold.
SHARP_SINGLE = Switch(0.25, 0.6, 0.9, np.array([2.5]))

#: The reference's mean squared errors, of the means and of the log-likelihood, for each n. Its
#: number of HIGH particles is a Markov chain, from which the tests compute these exactly.
REFERENCE_ERRORS = {
    SHORT: {30: (0.33314, 0.18007), 2000: (0.0031156, 0.0026425)},
    LONG: {100: (0.029655, 0.55879)},
}

SHORT_RUNS = {30: SHORT.experiment(30, calls=40), 2000: SHORT.experiment(2000, calls=24)}
LONG_RUNS = {100: LONG.experiment(100, calls=22)}


def _small_error(problem: Switch, runs: dict[int, Experiment], name: str) -> VarianceAtMost:
    which = ("filtering means", "log-likelihood").index(name)
    sizes = {n: (run[name], SLACK * REFERENCE_ERRORS[problem][n][which]) for n, run in runs.items()}
    return VarianceAtMost(sizes, problem.exact.log_likelihood if which else problem.means)


def _unbiased(problem: Switch, n: int, calls: int) -> Unbiased:
    estimates = problem.experiment(n, calls).values("likelihood estimate", likelihood)
    truth = float(np.exp(problem.exact.log_likelihood))
    return Unbiased(estimates, truth, bounds=problem.likelihood_bounds)


def _mean_of_n_likelihoods(n: int, calls: int) -> FollowsLaw:
    low, high = np.exp(log_likelihood(SINGLE.observations[0], LEVELS))
    law = Finite.of_count(n, SINGLE.first, lambda k: low + (high - low) * k / n)
    return FollowsLaw(SINGLE.experiment(n, calls).values("likelihood estimate", likelihood), law)


def _mean_of_the_particles(n: int, calls: int) -> Holds:
    """With k of the n particles HIGH, the mean is one number with weights and another without."""
    low, high = np.exp(log_likelihood(SHARP_SINGLE.observations[0], LEVELS))
    k = np.arange(n + 1)
    shares = np.concatenate([k * high / (k * high + (n - k) * low), k / n])
    possible = LEVELS[0] + shares * (LEVELS[1] - LEVELS[0])
    fits = SHARP_SINGLE.experiment(n, calls).values(
        "result is the particles' weighted mean, or their plain mean after resampling",
        lambda means, _: np.abs(means - possible).min(axis=1) < 2e-3,
    )
    return Holds(fits, lambda means, _: f"One was {means[0]:.4g}, which neither can be.")


# With no randomness in the state all particles agree, and every scheme gives the exact answer.
PATH = np.array([0.5, 1.375, 2.03125, 2.5234375, 2.892578125])
READINGS = np.array([1.0, -0.5, 2.0, 1.25, 0.5])
CERTAIN = Experiment(
    "n = 7 and a state that is certain, being 0.5 at first and then 0.75·x + 1",
    (
        lambda n, rng: np.full(n, PATH[0]),
        lambda x, rng: np.multiply(0.75, x) + 1,
        log_likelihood,
        READINGS,
        7,
    ),
    filter_returns(len(PATH)),
)


def _run(initial: Any, transition: Any, log_fit: Any, *rest: Any, **options: Any) -> Any:
    _, n, rng = rest

    def move(previous: Array | None, y: float) -> tuple[Array, Array]:
        x = initial(n, rng) if previous is None else transition(previous, rng)
        return x, log_fit(y, x)

    return faulty_filter(move, *rest, **options)


@mistake(
    "transition_before_first_observation",
    "You move the particles before the first observation. sample_initial already draws the state "
    "at that time.",
    BOOTSTRAP,
)
def transition_first(initial: Any, transition: Any, *rest: Any) -> Any:
    return _run(lambda n, rng: transition(initial(n, rng), rng), transition, *rest)


@mistake(
    "sum_for_mean",
    "Your log-likelihood is too high by ln n a step. Each factor is a mean of the particles' "
    "likelihoods, and you take their sum.",
    LIKELIHOOD,
)
def sum_for_mean(*arguments: Any) -> Any:
    means, total = _run(*arguments)
    return means, total + len(means) * np.log(arguments[4])


@mistake(
    "weights_not_reset",
    "The weights survive resampling, so each observation counts more than once. The numbers of "
    "copies now carry that information, and the weights must start again from 1/n.",
    BOOTSTRAP,
    threshold=(ALWAYS, 0.5),
)
def weights_not_reset(*arguments: Any, threshold: float) -> Any:
    return _run(*arguments, slip="weights copied", threshold=threshold)


@mistake(
    "weights_dropped",
    "On a step without resampling you lose the old weights, from the belief or from the "
    "likelihood's factor. They must multiply the new likelihoods in both.",
    LIKELIHOOD,
    slip=("weights dropped", "plain mean"),
)
def weights_dropped(*arguments: Any, slip: str) -> Any:
    return _run(*arguments, slip=slip, threshold=0.5)


@mistake(
    "weights_degenerate",
    "Over a long series one particle ends up with all the weight. Either you never resample, or "
    "you resample the particles and do not reset the weights to 1/n.",
    RESAMPLING,
    how=(
        {"threshold": 0},
        {"slip": "weights kept"},
        {"slip": "weights kept", "resample": evenly_spaced_draws, "threshold": 0.5},
    ),
)
def weights_degenerate(*arguments: Any, how: dict[str, Any]) -> Any:
    return _run(*arguments, **how)


@mistake(
    "wrong_residual",
    "Your resampling favours heavy particles, as residual resampling does when the rest are drawn "
    "by anything but n·w − ⌊n·w⌋.",
    RESAMPLING,
    left=(lambda w, copies: w, lambda w, copies: np.maximum(copies - w, 0)),
    threshold=(ALWAYS, 0.5),
)
def wrong_residual(*arguments: Any, left: Any, threshold: float) -> Any:
    def resample(weights: Array, n: int, rng: Generator) -> Array:
        copies = (n * weights).astype(int)
        residuals = left(weights, copies) + 1e-12
        rest = independent_draws(residuals / residuals.sum(), n - copies.sum(), rng)
        return np.concatenate([np.arange(n).repeat(copies), rest])

    return _run(*arguments, resample=resample, threshold=threshold)


@mistake(
    "mean_ignores_observation",
    "Each mean is taken before the new observation has had its say, so it is a prediction. Use the "
    "new weights, or the particles after resampling.",
    BOOTSTRAP,
)
def mean_ignores_observation(*arguments: Any) -> Any:
    return _run(*arguments, slip="mean too early")


@mistake(
    "old_weights_on_new_particles",
    "You take the mean of the resampled particles with the weights from before resampling, which "
    "belong to other particles. Take it before resampling, or leave the weights out.",
    BOOTSTRAP,
    resample=(independent_draws, evenly_spaced_draws),
)
def old_weights_on_new_particles(*arguments: Any, resample: Any) -> Any:
    return _run(*arguments, slip="mean mismatched", resample=resample)


@mistake(
    "maximum_not_added_back",
    "You subtract the largest log weight to avoid underflow. That cancels in the means, but it "
    "must be added back to the log-likelihood.",
    BOOTSTRAP,
)
def maximum_not_added_back(*arguments: Any) -> Any:
    return _run(*arguments, slip="maximum lost")


@mistake(
    "total_after_normalising",
    "Your log-likelihood does not depend on the observations. Read off each factor before you "
    "normalise the weights.",
    LIKELIHOOD,
    mean=(True, False),
)
def total_after_normalising(*arguments: Any, mean: bool) -> Any:
    means, _ = _run(*arguments)
    return means, -len(means) * np.log(arguments[4]) * mean


EXERCISE = Exercise(
    name="bootstrap_filter",
    chapter=8,
    parameters="sample_initial, sample_transition, log_likelihood, observations, n, rng",
    contract=CONTRACT,
    reference=partial(
        filtering.bootstrap_filter, resample=filtering.multinomial_resample, threshold=1
    ),
    properties=[
        Property(
            "Exact when the state is certain",
            [
                Equals(CERTAIN.values("filtering mean", lambda means, _: means), PATH, atol=1e-3),
                Equals(
                    CERTAIN["log-likelihood"],
                    sum(map(log_likelihood, READINGS, PATH)),
                    atol=1e-3,
                ),
            ],
        ),
        Property(
            "The likelihood estimate is unbiased",
            [
                _unbiased(REVERSAL, n=2, calls=600),
                _unbiased(SHARP_REVERSAL, n=3, calls=1200),
                _unbiased(ZIGZAG, n=5, calls=200),
                _mean_of_n_likelihoods(n=3, calls=200),
            ],
        ),
        Property(
            "The means are the particles', and their squared error falls as 1/n",
            [
                _small_error(SHORT, SHORT_RUNS, "filtering means"),
                _mean_of_the_particles(n=6, calls=150),
            ],
        ),
        Property(
            "The log-likelihood's squared error falls as 1/n",
            [_small_error(SHORT, SHORT_RUNS, "log-likelihood")],
        ),
        Property(
            "The error stays bounded over 80 steps",
            [_small_error(LONG, LONG_RUNS, name) for name in ("filtering means", "log-likelihood")],
        ),
    ],
    mistakes=[
        transition_first,
        sum_for_mean,
        weights_not_reset,
        weights_dropped,
        weights_degenerate,
        wrong_residual,
        mean_ignores_observation,
        old_weights_on_new_particles,
        maximum_not_added_back,
        total_after_normalising,
    ],
    time_limit=120,
)
