"""The known mistakes of `mc_estimate`."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import mistake
from course.core import Array, Function, Sampler

ESTIMATOR = "1.1 From an expectation to an average"
ERROR = "1.2 How large is the error?"


@mistake(
    "g_of_the_mean",
    "You apply g to the mean of the draws. E[g(X)] is not g(E[X]): apply g to each draw first.",
    ESTIMATOR,
    ddof=(0, 1),
    spread_of_g=(True, False),
)
def g_of_the_mean(
    g: Any, sample: Sampler, n: int, rng: Generator, ddof: int, spread_of_g: bool
) -> Any:
    x = sample(n, rng)
    return g(x.mean()), (g(x) if spread_of_g else x).std(ddof=ddof) / np.sqrt(n)


@mistake(
    "g_ignored",
    "You average the draws themselves, and not the values of g at them.",
    ESTIMATOR,
    ddof=(0, 1),
    spread_of_g=(False, True),
)
def g_ignored(
    g: Function, sample: Sampler, n: int, rng: Generator, ddof: int, spread_of_g: bool
) -> Any:
    x = sample(n, rng)
    return x.mean(), (g(x) if spread_of_g else x).std(ddof=ddof) / np.sqrt(n)


@mistake(
    "mean_divides_by_n_less_1",
    "Your mean divides by n − 1. That correction belongs to the sample variance alone.",
    ERROR,
    ddof=(0, 1),
)
def mean_divides_by_n_less_1(
    g: Function, sample: Sampler, n: int, rng: Generator, ddof: int
) -> Any:
    values = g(sample(n, rng))
    return values.sum() / (n - 1), values.std(ddof=ddof) / np.sqrt(n)


@mistake(
    "spread_for_error",
    "You return the standard deviation of one value of g. The mean of n values varies less.",
    ERROR,
    ddof=(0, 1),
)
def spread_for_error(g: Function, sample: Sampler, n: int, rng: Generator, ddof: int) -> Any:
    values = g(sample(n, rng))
    return values.mean(), values.std(ddof=ddof)


@mistake(
    "error_divides_by_n",
    "Your standard error falls as 1/n. It is the variance that does so, not its square root.",
    ERROR,
    ddof=(0, 1),
)
def error_divides_by_n(g: Function, sample: Sampler, n: int, rng: Generator, ddof: int) -> Any:
    values = g(sample(n, rng))
    return values.mean(), values.std(ddof=ddof) / n


@mistake(
    "variance_for_error",
    "You return the variance of the estimate. The standard error is in the units of g.",
    ERROR,
    ddof=(0, 1),
)
def variance_for_error(g: Function, sample: Sampler, n: int, rng: Generator, ddof: int) -> Any:
    values = g(sample(n, rng))
    return values.mean(), values.var(ddof=ddof) / n


@mistake(
    "error_of_the_draws",
    "Your standard error measures the spread of the draws X. The values averaged are g(X).",
    ERROR,
    ddof=(0, 1),
)
def error_of_the_draws(g: Function, sample: Sampler, n: int, rng: Generator, ddof: int) -> Any:
    x = sample(n, rng)
    return g(x).mean(), x.std(ddof=ddof) / np.sqrt(n)


@mistake(
    "error_from_new_draws",
    "Your standard error comes from a second set of draws. Draw once, and use those values twice.",
    ERROR,
    ddof=(0, 1),
)
def error_from_new_draws(g: Function, sample: Sampler, n: int, rng: Generator, ddof: int) -> Any:
    return g(sample(n, rng)).mean(), g(sample(n, rng)).std(ddof=ddof) / np.sqrt(n)


def _with_error(problem: tuple[Any, ...], error: Callable[[Array, int], Any]) -> Any:
    """The right estimate, and ``error(values, n)`` for its standard error."""
    g, sample, n, rng = problem
    values = g(sample(n, rng))
    return values.mean(), error(values, n)


@mistake(
    "root_misplaced",
    "The square root in your standard error covers the wrong things. Divide the sample variance "
    "by n, and then take one root, of the whole quotient.",
    ERROR,
    powers=((1, -0.5), (1, 0), (0.5, 0.5), (0.25, -0.5)),
    ddof=(0, 1),
)
def root_misplaced(*problem: Any, powers: tuple[float, float], ddof: int) -> Any:
    return _with_error(problem, lambda y, n: y.var(ddof=ddof) ** powers[0] * n ** powers[1])


@mistake(
    "half_width_for_error",
    "You return the half-width of a 95% interval. The standard error has no factor in front.",
    ERROR,
    factor=(1.96, 2),
    ddof=(0, 1),
)
def half_width_for_error(*problem: Any, factor: float, ddof: int) -> Any:
    return _with_error(problem, lambda y, n: factor * y.std(ddof=ddof) / np.sqrt(n))


@mistake(
    "corrected_twice",
    "You divide by n − 1 twice. Only the sample variance may do so: the variance of the mean is "
    "then that over n.",
    ERROR,
)
def corrected_twice(*problem: Any) -> Any:
    return _with_error(problem, lambda y, n: y.std(ddof=1) / np.sqrt(n - 1))


@mistake(
    "variance_miscomputed",
    "Your estimate is right, but your sample variance is not. It averages the squares of the "
    "distances of the values of g from their mean.",
    ERROR,
    total=(
        lambda y: y @ y,
        lambda y: abs(y @ y - y.sum()),
        lambda y: np.abs(y - y.mean()).sum(),
        lambda y: np.abs(y - y.mean()).sum() ** 2 / len(y),
        lambda y: ((y - y.cumsum() / np.arange(1, len(y) + 1)) ** 2).sum(),
    ),
    ddof=(0, 1),
)
def variance_miscomputed(*problem: Any, total: Callable[[Array], Any], ddof: int) -> Any:
    return _with_error(problem, lambda y, n: np.sqrt(total(y) / (n - ddof) / n))


@mistake(
    "not_the_mean",
    "Your estimate is the sum or the median of the values of g. It must be their mean.",
    ESTIMATOR,
    centre=(np.sum, np.median),
    ddof=(0, 1),
)
def not_the_mean(g: Any, sample: Sampler, n: int, rng: Generator, centre: Any, ddof: int) -> Any:
    values = g(sample(n, rng))
    return centre(values), values.std(ddof=ddof) / np.sqrt(n)


@mistake(
    "results_swapped",
    "You return the standard error first. The estimate comes first.",
    ERROR,
    ddof=(0, 1),
)
def results_swapped(*problem: Any, ddof: int) -> Any:
    return _with_error(problem, lambda y, n: y.std(ddof=ddof) / np.sqrt(n))[::-1]


@mistake(
    "one_draw_repeated",
    "Your estimate rests on a single draw, so its standard error is 0. Each of the n values needs "
    "a draw of its own.",
    ESTIMATOR,
)
def one_draw_repeated(g: Function, sample: Sampler, n: int, rng: Generator) -> Any:
    return g(sample(1, rng))[0], 0.0


@mistake(
    "count_off_by_one",
    "Your mean has one value too few or too many. Look at where your loop starts and ends, and at "
    "how many draws you ask for.",
    ESTIMATOR,
    counts=((-1, -1), (-1, 0), (1, 1)),  # of the values, and in the divisor, each less n
    ddof=(0, 1),
)
def count_off_by_one(
    g: Function, sample: Sampler, n: int, rng: Generator, counts: tuple[int, int], ddof: int
) -> Any:
    values = g(sample(n + counts[0], rng))
    return values.sum() / (n + counts[1]), values.std(ddof=ddof) / np.sqrt(n)
