"""A control variate whose coefficient is fitted on a pilot. Small runs are enumerated."""

from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.exercises.ch05._control_mistakes import (
    moments,
    ratio,
    slope_and_correction_mistakes,
)
from autograder.exercises.ch05._controls import (
    ALLOWANCE,
    CURVED,
    FAR,
    SECTION,
    STRAIGHT,
    Population,
)
from autograder.properties import (
    Exercise,
    Experiment,
    Finite,
    FollowsLaw,
    Property,
    Returns,
    Unbiased,
    VarianceAtMost,
    mistake,
)
from course import variance
from course.core import Array, Function, Sampler

CONTRACT = r"""
- `sample(m, rng)` returns an array of `m` independent draws of $X$. `g` and `h` take one draw or an
  array of them, and `h_mean` is exactly $\mathbb{E}[h(X)]$. `pilot` and `n` are at least 2.
- Fit $\hat\beta$ on `pilot` draws: the sample covariance of `g` and `h` over the sample variance of
  `h`, both with the same divisor. If `h` has one value on all of them, $\hat\beta = 0$.
- Return one number: the mean of $g - \hat\beta\,(h - \mathbb{E}[h])$ over `n` *further* draws. The
  pilot's draws are not in this mean.
- The variance test allows 1.5 times the exact mean squared error of this estimator.
"""


def reference(
    g: Function, h: Function, h_mean: float, sample: Sampler, pilot: int, n: int, rng: Generator
) -> float:
    return variance.control_variate_estimate(g, h, h_mean, sample, n, rng, pilot=pilot).value


def _runs(population: Population, pilot: int, n: int, calls: int) -> Experiment:
    description = f"pilot = {pilot}, n = {n} and {population}"
    return Experiment(description, (*population.arguments, pilot, n), Returns("estimate"), calls)


def _law(population: Population, pilot: int, n: int) -> Finite:
    (pilots, pilot_probs), (mains, main_probs) = population.tallies(pilot), population.tallies(n)
    estimates = population.corrected(mains, population.slope(pilots)[:, np.newaxis])
    return Finite(estimates, np.outer(pilot_probs, main_probs))


def _cap(pilot: int, n: int) -> float:
    one_draw = _law(STRAIGHT, pilot, 1)
    return ALLOWANCE * float(one_draw.atom_probs @ (one_draw.atoms - STRAIGHT.truth) ** 2) / n


TINY = _runs(CURVED, pilot=2, n=3, calls=1500)
SMALL = _runs(STRAIGHT, pilot=4, n=2, calls=700)
# With room for wrong slopes, which need not bias the estimate.
ROOMY = (STRAIGHT.bounds[0] - 15, STRAIGHT.bounds[1] + 15)
MAGNIFIED = _runs(FAR, pilot=3, n=2, calls=200)
BY_SIZE = {n: _runs(STRAIGHT, 12, n, calls=120) for n in (5, 25, 125)}


def _batches(sample: Population, pilot: int, n: int, rng: Generator) -> tuple[Array, Array]:
    return rng.multinomial(pilot, sample.probs), rng.multinomial(n, sample.probs)


def _from_tallies(sample: Population, fit: Array, main: Array) -> Array:
    return sample.corrected(main, sample.slope(fit))


@mistake(
    "fitted_on_the_same_draws",
    "You fit the coefficient on draws that it then corrects, which biases the estimate. The pilot "
    "must be a batch of its own, and stay out of the final mean.",
    SECTION,
    # From the pilot and the main batch, those that fit and those that are corrected.
    uses=(
        lambda a, b: (b, b),
        lambda a, b: (a + b, a + b),
        lambda a, b: (a, a),
        lambda a, b: (a, a + b),
        lambda a, b: (a + b, b),
    ),
)
def fitted_on_the_same_draws(*arguments: Any, uses: Any) -> Any:
    return _from_tallies(arguments[3], *uses(*_batches(*arguments[3:])))


@mistake(
    "separate_draws",
    "You evaluate g and h on different draws, so h says nothing about the error in g. Within a "
    "batch, both must see the same draws.",
    SECTION,
)
def separate_draws(g: Any, h: Any, h_mean: float, *arguments: Any) -> Any:
    sample, _, n, rng = arguments
    pilot, main = _batches(*arguments)
    return moments(sample, main).g - sample.slope(pilot) * (h(sample(n, rng)).mean() - h_mean)


@mistake(
    "corrected_by_the_pilot",
    "Your correction uses the pilot's values of h. It must use those of the draws that it "
    "corrects: the pilot gives the slope and nothing else.",
    SECTION,
)
def corrected_by_the_pilot(g: Any, h: Any, h_mean: float, *arguments: Any) -> Any:
    fit, main = (moments(arguments[0], each) for each in _batches(*arguments))
    return main.g - ratio(fit.cov, fit.var_h) * (fit.h - h_mean)


@mistake(
    "sizes_confused",
    "A batch has the wrong size. The slope is fitted on `pilot` draws, and the mean is over `n` "
    "more: the pilot does not come out of the n.",
    SECTION,
    sizes=(
        lambda pilot, n: (n, pilot),
        lambda pilot, n: (n, n),
        lambda pilot, n: (pilot, pilot),
        lambda pilot, n: (pilot, n - pilot),
        lambda pilot, n: (pilot, max(n - pilot, 0)),
        lambda pilot, n: (pilot, max(n - pilot, 1)),
    ),
)
def sizes_confused(*arguments: Any, sizes: Any) -> Any:
    sample, pilot, n, rng = arguments[3:]
    pilot, n = sizes(pilot, n)
    return _from_tallies(sample, *_batches(sample, pilot, n, rng))


@mistake(
    "wrong_divisor",
    "Your corrected values are right, but their sum is not divided by n, the number of them.",
    SECTION,
    divisor=(lambda pilot, n: 1, lambda pilot, n: pilot + n),
)
def wrong_divisor(*arguments: Any, divisor: Any) -> Any:
    sample, pilot, n, rng = arguments[3:]
    return _from_tallies(sample, *_batches(sample, pilot, n, rng)) * n / divisor(pilot, n)


EXERCISE = Exercise(
    name="control_variate_estimate",
    chapter=5,
    parameters="g, h, h_mean, sample, pilot, n, rng",
    contract=CONTRACT,
    reference=reference,
    properties=[
        Property(
            "Unbiased",
            [
                Unbiased(TINY["estimate"], CURVED.truth, bounds=CURVED.bounds),
                Unbiased(SMALL["estimate"], STRAIGHT.truth, bounds=ROOMY),
            ],
        ),
        Property(
            "Variance is near (1 − ρ²)σ²/n",
            [
                VarianceAtMost(
                    {n: (runs["estimate"], _cap(12, n)) for n, runs in BY_SIZE.items()},
                    STRAIGHT.truth,
                )
            ],
        ),
        Property(
            "The coefficient is the pilot's slope",
            [
                FollowsLaw(TINY["estimate"], _law(CURVED, 2, 3)),
                FollowsLaw(SMALL["estimate"], _law(STRAIGHT, 4, 2)),
                FollowsLaw(MAGNIFIED["estimate"], _law(FAR, 3, 2)),
            ],
        ),
    ],
    mistakes=[
        fitted_on_the_same_draws,
        *slope_and_correction_mistakes(_batches),
        separate_draws,
        corrected_by_the_pilot,
        sizes_confused,
        wrong_divisor,
    ],
    time_limit=30,
)
