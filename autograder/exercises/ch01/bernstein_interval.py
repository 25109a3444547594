"""The empirical Bernstein interval: exact on fixed data, and tested for coverage on random data."""

import math
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import (
    EqualsReference,
    Exercise,
    Experiment,
    Property,
    RateAtLeast,
    Returns,
    Values,
    mistake,
)
from course import intervals
from course.core import Array

CONTRACT = r"""
- `values` is an array of $n \ge 2$ independent values that lie in $[0, U]$, where $U$ is `upper`.
- Return the pair `(low, high)`: the lesson's empirical Bernstein interval, which misses the true
  mean with probability at most `delta`.
- You may cut the interval off at $0$ and $U$, or leave it as it is.
"""

SECTION = "1.6 Guarantees that hold at every n"
ENDS = (Returns("lower end"), Returns("upper end"))


def _ends(description: str, values: Array, upper: float, delta: float) -> list[Values]:
    setting = f"{len(values):,} {description}, upper = {upper:g} and delta = {delta:g}"
    run = Experiment(setting, (values, upper, delta), ENDS)
    return [
        run.values("lower end", lambda low, high: np.maximum(low, 0)),
        run.values("upper end", lambda low, high: np.minimum(high, upper)),
    ]


def _covers(n: int, p: float, upper: float, delta: float) -> RateAtLeast:
    def arguments(rng: Generator) -> tuple[Array, float, float]:
        return upper * (rng.random(n) < p), upper, delta

    setting = f"{n:,} values that are {upper:g} with probability {p:g} and otherwise 0"
    run = Experiment(f"{setting}, and delta = {delta:g}", arguments, ENDS, calls=1000)
    mean = p * upper
    held = run.values("interval holds the mean", lambda low, high: (low <= mean) & (mean <= high))
    return RateAtLeast(held, 1 - delta)


def _spread(n: int, upper: float, power: float) -> Array:
    return upper * ((np.arange(n) * 0.618) % 1) ** power


UNIT = [
    *_ends("values", _spread(61, 1.0, 1.0), 1.0, 0.3),
    *_ends("skewed values", _spread(1500, 1.0, 3.0), 1.0, 0.001),
    *_ends("equal values", np.full(100, 0.5), 1.0, 0.05),
    *_ends("values", np.array([0.25, 0.75]), 1.0, 0.05),
]
SCALED = [
    *_ends("values", _spread(80, 20.0, 0.8), 20.0, 0.1),
    *_ends("values", _spread(400, 0.125, 2.0), 0.25, 0.02),
]
RARE_AND_LARGE = _covers(60, 0.02, 10.0, 0.05)


def _interval(values: Array, variance: float, reach: float, log_term: float) -> Any:
    n = len(values)
    epsilon = math.sqrt(2 * variance * log_term / n) + 7 * reach * log_term / (3 * (n - 1))
    return values.mean() - epsilon, values.mean() + epsilon


@mistake(
    "confidence_for_delta",
    "You use 1 − delta where delta belongs. The interval misses with probability at most delta, "
    "so a smaller delta must make it wider.",
    SECTION,
)
def confidence_for_delta(values: Array, upper: float, delta: float) -> Any:
    return _interval(values, values.var(ddof=1), upper, math.log(4 / (1 - delta)))


@mistake(
    "delta_not_shared",
    "The constant in your logarithm is too small. The bound spends delta on four things that can "
    "go wrong.",
    SECTION,
    shares=(1, 2),
)
def delta_not_shared(values: Array, upper: float, delta: float, shares: int) -> Any:
    return _interval(values, values.var(ddof=1), upper, math.log(shares / delta))


@mistake(
    "second_term_dropped",
    "Your half-width has only the variance term. When the values happen to agree, nothing then "
    "allows for a rare value that has not come up yet.",
    SECTION,
)
def second_term_dropped(values: Array, upper: float, delta: float) -> Any:
    return _interval(values, values.var(ddof=1), 0.0, math.log(4 / delta))


@mistake(
    "biased_variance",
    "Your sample variance divides by n, as numpy's does by default. The bound needs the unbiased "
    "one.",
    SECTION,
)
def biased_variance(values: Array, upper: float, delta: float) -> Any:
    return _interval(values, values.var(), upper, math.log(4 / delta))


@mistake(
    "deviation_for_variance",
    "You put the standard deviation under the square root, where the variance belongs.",
    SECTION,
)
def deviation_for_variance(values: Array, upper: float, delta: float) -> Any:
    return _interval(values, values.std(ddof=1), upper, math.log(4 / delta))


@mistake(
    "upper_not_used",
    "Your second term does not grow with upper. It must allow for the largest value that could "
    "occur, whether or not that has been seen.",
    SECTION,
    reach=(lambda values: 1.0, np.max, np.ptp),
)
def upper_not_used(values: Array, upper: float, delta: float, reach: Any) -> Any:
    return _interval(values, values.var(ddof=1), reach(values), math.log(4 / delta))


def _adjusted(problem: tuple[Any, ...], first: float = 1, second: float = 1) -> Any:
    """The interval with each term of its half-width multiplied by a factor."""
    values, upper, delta = problem
    return _interval(values, first**2 * values.var(ddof=1), second * upper, math.log(4 / delta))


@mistake(
    "logarithm_too_large_or_small",
    "Your logarithm is not the lesson's. It is the natural one, of 4/delta, and the same in both "
    "terms.",
    SECTION,
    log_term=(
        lambda delta: math.log10(4 / delta),
        lambda delta: math.log2(4 / delta),
        lambda delta: math.log(3 / delta),
        lambda delta: math.log(8 / delta),
    ),
)
def logarithm_too_large_or_small(values: Array, upper: float, delta: float, log_term: Any) -> Any:
    return _interval(values, values.var(ddof=1), upper, log_term(delta))


@mistake(
    "first_term_wrong",
    "Your second term is right, but the first is not. Compare it with the lesson's, factor by "
    "factor: what stands under the square root, and whether it divides by n or by n − 1.",
    SECTION,
    factor=(
        lambda values, log_term: 0,
        lambda values, log_term: 2**-0.5,
        lambda values, log_term: 2**0.5,
        lambda values, log_term: log_term**0.5,
        lambda values, log_term: log_term**-0.5,
        lambda values, log_term: len(values) ** 0.5,
        lambda values, log_term: len(values) ** -0.5,
        lambda values, log_term: (len(values) - 1) ** 0.5,
        lambda values, log_term: (1 - 1 / len(values)) ** -0.5,
        lambda values, log_term: values.std(ddof=1),
        lambda values, log_term: (2 * values.var(ddof=1) * log_term / len(values)) ** 0.5,
    ),
)
def first_term_wrong(*problem: Any, factor: Any) -> Any:
    return _adjusted(problem, first=factor(problem[0], math.log(4 / problem[2])))


@mistake(
    "second_term_wrong",
    "Your first term is right, but the second is not. Compare it with the lesson's, factor by "
    "factor. Mind the brackets around its denominator, and the sign.",
    SECTION,
    factor=(
        lambda n, log_term: (n - 1) / n,
        lambda n, log_term: (n - 1) / (n - 1 / 3),
        lambda n, log_term: (n - 1) ** 0.5,
        lambda n, log_term: 1 / log_term,
        lambda n, log_term: 3,
        lambda n, log_term: 1 / 7,
        lambda n, log_term: 3 / 7,
        lambda n, log_term: -1,
    ),
)
def second_term_wrong(*problem: Any, factor: Any) -> Any:
    return _adjusted(problem, second=factor(len(problem[0]), math.log(4 / problem[2])))


@mistake(
    "covers_everything",
    "Your interval always holds all of [0, upper], so it says nothing. Both terms of the "
    "half-width must shrink as n grows, and delta enters only through a logarithm. Mind that "
    "a / 3 * (n − 1) multiplies by n − 1.",
    SECTION,
)
def covers_everything(values: Array, upper: float, delta: float) -> Any:
    return 0.0, upper


@mistake(
    "root_over_both_terms",
    "Your square root covers both terms of the half-width. It must end after the first.",
    SECTION,
)
def root_over_both_terms(*problem: Any) -> Any:
    mean = problem[0].mean()
    first, second = _adjusted(problem, second=0)[1] - mean, _adjusted(problem, first=0)[1] - mean
    return mean + np.array([-1, 1]) * math.sqrt(first**2 + second)


@mistake(
    "half_width_confused",
    "Your interval is half or twice as wide as it should be. The lesson's ε is the distance from "
    "the mean to each end.",
    SECTION,
    factor=(0.5, 2),
)
def half_width_confused(*problem: Any, factor: float) -> Any:
    return _adjusted(problem, factor, factor)


@mistake(
    "ends_misplaced",
    "Your half-width is right, but the ends are not where they belong. Return the sample mean "
    "less the half-width, and then the mean plus it.",
    SECTION,
    ends=(
        lambda mean, half: (mean + half, mean - half),
        lambda mean, half: (-half, half),
        lambda mean, half: (mean, half),
        lambda mean, half: (mean, mean + half),
    ),
)
def ends_misplaced(*problem: Any, ends: Any) -> Any:
    low, high = _adjusted(problem)
    return ends((low + high) / 2, (high - low) / 2)


@mistake(
    "cut_off_at_the_data",
    "You cut the interval off at the least and the greatest of the values. The true mean may lie "
    "beyond them: only 0 and upper are sure bounds.",
    SECTION,
)
def cut_off_at_the_data(*problem: Any) -> Any:
    return np.clip(_adjusted(problem), problem[0].min(), problem[0].max())


@mistake(
    "right_for_upper_1_only",
    "You are right only where upper is 1. It enters the half-width once, as a factor of the second "
    "term. If you rescale the values, scale both ends back, and if you cut off, do so at upper.",
    SECTION,
)
def right_for_upper_1_only(*problem: Any) -> Any:
    return np.clip(_adjusted(problem), 0, 1)


EXERCISE = Exercise(
    name="bernstein_interval",
    chapter=1,
    parameters="values, upper, delta",
    contract=CONTRACT,
    reference=intervals.bernstein_interval,
    properties=[
        Property(
            "Covers the true mean often enough",
            [RARE_AND_LARGE, _covers(200, 0.6, 1.0, 0.01)],
            minor=True,
        ),
        Property("Right centre and width for values in [0, 1]", [EqualsReference(UNIT, atol=1e-6)]),
        Property(
            "Right centre and width for any upper bound", [EqualsReference(SCALED, atol=1e-6)]
        ),
    ],
    mistakes=[
        confidence_for_delta,
        delta_not_shared,
        second_term_dropped,
        biased_variance,
        deviation_for_variance,
        upper_not_used,
        logarithm_too_large_or_small,
        first_term_wrong,
        second_term_wrong,
        covers_everything,
        root_over_both_terms,
        half_width_confused,
        ends_misplaced,
        cut_off_at_the_data,
        right_for_upper_1_only.covering(
            *RARE_AND_LARGE.experiments, *(end.experiment for end in SCALED)
        ),
    ],
    time_limit=10,
)
