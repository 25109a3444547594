"""A sample size from Hoeffding's inequality. Nothing is random, so every test is exact."""

import math
from typing import Any

from scipy import special

from autograder.properties import (
    EqualsReference,
    Exercise,
    Experiment,
    Property,
    Returns,
    mistake,
)
from course import intervals

CONTRACT = r"""
- The values are independent and lie in an interval of length `width`. `epsilon` and `width` are
  positive, and `delta` lies between 0 and 1.
- Return the smallest whole $n$ for which Hoeffding's two-sided bound on
  $P(|\hat\mu_n - \mu| > \varepsilon)$ is at most $\delta$.
"""

SECTION = "1.6 Guarantees that hold at every n"


def _agrees(*cases: tuple[float, float, float]) -> EqualsReference:
    description = "epsilon = {:g}, delta = {:g} and width = {:g}"
    runs = [Experiment(description.format(*case), case, Returns("sample size")) for case in cases]
    return EqualsReference([run["sample size"] for run in runs], rtol=0, atol=1e-6)


ANY_WIDTH = _agrees((0.1, 0.05, 5.0), (0.02, 0.01, 0.25), (3.0, 0.001, 40.0))


@mistake(
    "one_sided",
    "You bound the error on one side only. The estimate can be too high or too low.",
    SECTION,
)
def one_sided(epsilon: float, delta: float, width: float) -> float:
    return math.ceil(width**2 * math.log(1 / delta) / (2 * epsilon**2))


@mistake(
    "not_rounded_up",
    "The formula is right, but n must be whole, and one below the formula's value is too few.",
    SECTION,
    rounding=(math.floor, round, float),
)
def not_rounded_up(epsilon: float, delta: float, width: float, rounding: type[float]) -> float:
    return rounding(width**2 * math.log(2 / delta) / (2 * epsilon**2))


@mistake(
    "width_mishandled",
    "You are right for values in [0, 1] only. Rescale the values to [0, 1], and see what that "
    "does to epsilon.",
    SECTION,
    power=(0, 1, -2, -1, 4),
)
def width_mishandled(epsilon: float, delta: float, width: float, power: int) -> float:
    return math.ceil(width**power * math.log(2 / delta) / (2 * epsilon**2))


@mistake(
    "confidence_for_delta",
    "You use 1 − delta where delta belongs. Delta is already the probability of a miss.",
    SECTION,
)
def confidence_for_delta(epsilon: float, delta: float, width: float) -> float:
    return math.ceil(width**2 * math.log(2 / (1 - delta)) / (2 * epsilon**2))


@mistake(
    "factor_of_two",
    "Your n is off by a constant factor. Follow the 2 in the exponent as you solve for n.",
    SECTION,
    factor=(1, 2, 1 / 4, 1 / 8),
)
def factor_of_two(epsilon: float, delta: float, width: float, factor: float) -> float:
    return math.ceil(factor * width**2 * math.log(2 / delta) / epsilon**2)


@mistake(
    "wrong_logarithm",
    "Your logarithm has the wrong base. The one that undoes exp is the natural logarithm.",
    SECTION,
    base=(10, 2),
)
def wrong_logarithm(epsilon: float, delta: float, width: float, base: int) -> float:
    return math.ceil(width**2 * math.log(2 / delta, base) / (2 * epsilon**2))


@mistake(
    "one_too_many",
    "Your n can be one more than the least that will do. Round the formula's value up, and add "
    "nothing to it.",
    SECTION,
    rounding=(math.ceil, round),
)
def one_too_many(epsilon: float, delta: float, width: float, rounding: type[float]) -> float:
    return rounding(width**2 * math.log(2 / delta) / (2 * epsilon**2)) + 1


@mistake(
    "rounded_too_early",
    "You round the sample size for [0, 1], and then scale it by the width. Round once, at the end.",
    SECTION,
    again=(math.ceil, float),
)
def rounded_too_early(epsilon: float, delta: float, width: float, again: type[float]) -> float:
    return again(width**2 * intervals.hoeffding_sample_size(epsilon, delta, 1.0))


@mistake(
    "epsilon_not_squared",
    "Your n grows as 1/epsilon. The exponent holds the square of the error, so halving epsilon "
    "must take four times the draws.",
    SECTION,
    power=(2, 1),
    divisor=(2, 4),
)
def epsilon_not_squared(
    epsilon: float, delta: float, width: float, power: int, divisor: int
) -> float:
    return math.ceil(width**power * math.log(2 / delta) / (divisor * epsilon))


@mistake(
    "epsilon_multiplies",
    "Your n shrinks with epsilon, but a smaller error needs more draws. Epsilon belongs below the "
    "line: mind that a / 2 * b multiplies by b.",
    SECTION,
    power=(2, -2),
    factor=(0.5, 2),
)
def epsilon_multiplies(
    epsilon: float, delta: float, width: float, power: int, factor: float
) -> float:
    return math.ceil(factor * width**power * math.log(2 / delta) * epsilon**2)


@mistake(
    "sign_lost",
    "Your n is negative. The logarithm of delta/2 is below 0, and the minus sign in the exponent "
    "makes up for that.",
    SECTION,
)
def sign_lost(epsilon: float, delta: float, width: float) -> float:
    return math.ceil(width**2 * math.log(delta / 2) / (2 * epsilon**2))


@mistake(
    "logarithm_misplaced",
    "Delta enters your formula in the wrong way. Divide both sides by the 2 in front of the "
    "exponential, once, and then take the logarithm of the whole of each side.",
    SECTION,
    log_term=(
        lambda delta: math.log(4 / delta),
        lambda delta: -math.log(2 * delta),
        lambda delta: -2 * math.log(delta),
        lambda delta: -math.log(delta) / 2,
        lambda delta: math.log(2) / delta,
        lambda delta: 2 / delta,
    ),
)
def logarithm_misplaced(epsilon: float, delta: float, width: float, log_term: Any) -> float:
    return math.ceil(width**2 * log_term(delta) / (2 * epsilon**2))


@mistake(
    "root_taken",
    "You take a square root, as when solving for epsilon. The exponent holds n itself.",
    SECTION,
)
def root_taken(epsilon: float, delta: float, width: float) -> float:
    return math.ceil(width / epsilon * math.sqrt(math.log(2 / delta) / 2))


@mistake(
    "another_bound",
    "Your n comes from Chebyshev's inequality or the central limit theorem. The exercise asks for "
    "Hoeffding's bound, in which delta enters through a logarithm.",
    SECTION,
    squared_deviations=(lambda delta: 1 / delta, lambda delta: special.ndtri(delta / 2) ** 2),
)
def another_bound(epsilon: float, delta: float, width: float, squared_deviations: Any) -> float:
    return math.ceil(width**2 * squared_deviations(delta) / (4 * epsilon**2))


EXERCISE = Exercise(
    name="hoeffding_sample_size",
    chapter=1,
    parameters="epsilon, delta, width",
    contract=CONTRACT,
    reference=intervals.hoeffding_sample_size,
    properties=[
        Property(
            "Right for values in [0, 1]",
            [_agrees((0.01, 0.05, 1.0), (0.1, 0.2, 1.0), (0.03, 1e-6, 1.0), (0.9, 0.6, 1.0))],
        ),
        Property("Right for any width", [ANY_WIDTH]),
    ],
    mistakes=[
        one_sided,
        not_rounded_up,
        width_mishandled.covering(*ANY_WIDTH.experiments),
        confidence_for_delta,
        factor_of_two,
        wrong_logarithm,
        one_too_many,
        rounded_too_early,
        epsilon_not_squared,
        epsilon_multiplies,
        sign_lost,
        logarithm_misplaced,
        root_taken,
        another_bound,
    ],
    time_limit=5,
)
