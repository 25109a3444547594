"""The known mistakes of `antithetic_estimate`."""

from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import mistake
from course.core import Array, Function

# The contract leaves the divisor of the sample variance free.
pairs_mistake = partial(mistake, section="5.3 Antithetic pairs", ddof=(1, 0))


def _values(g: Function, d: int, pairs: int, rng: Generator) -> tuple[Array, Array]:
    u = rng.random((pairs, d))
    return g(u), g(1 - u)


def _summary(terms: Array, ddof: int) -> tuple[Any, Any]:
    """Their mean and its standard error."""
    mean = terms.sum() / len(terms)
    return mean, np.sqrt((terms - mean) @ (terms - mean) / (len(terms) - ddof) / len(terms))


def _from_pairs(first: Array, second: Array, ddof: int) -> tuple[Any, Any]:
    return _summary((first + second) / 2, ddof)


@pairs_mistake(
    "partner_drawn_afresh",
    "The two points of a pair are independent, so nothing cancels. Mirror the point you drew.",
)
def partner_drawn_afresh(g: Function, d: int, pairs: int, rng: Generator, ddof: int) -> Any:
    return _from_pairs(g(rng.random((pairs, d))), g(rng.random((pairs, d))), ddof)


@pairs_mistake(
    "mirrored_in_zero",
    "Your partner is −u, which lies outside the cube. Mirror the point in the cube's centre.",
)
def mirrored_in_zero(g: Function, d: int, pairs: int, rng: Generator, ddof: int) -> Any:
    u = rng.random((pairs, d))
    return _from_pairs(g(u), g(-u), ddof)


@pairs_mistake(
    "partner_not_the_mirror_image",
    "You shift or reorder the point, or mirror only one of its coordinates. The partner lies "
    "opposite it, through the cube's centre, on every axis.",
    partner=(
        lambda u: np.hstack([1 - u[:, :1], u[:, 1:]]),
        lambda u: (u + 0.5) % 1,
        lambda u: u - 1,
        lambda u: 1 - u[:, ::-1],
    ),
)
def partner_not_the_mirror_image(
    g: Function, d: int, pairs: int, rng: Generator, partner: Any, ddof: int
) -> Any:
    u = rng.random((pairs, d))
    return _from_pairs(g(u), g(partner(u)), ddof)


@pairs_mistake(
    "partner_not_counted",
    "Your estimate is the mean of g over one point of each pair. Do you evaluate the same point "
    "twice, or leave the partners out of the mean?",
    in_error=(False, True),
)
def partner_not_counted(*arguments: Any, in_error: bool, ddof: int) -> Any:
    first, second = _values(*arguments)
    return first.mean(), _from_pairs(first, second if in_error else first, ddof)[1]


@mistake(
    "g_misses_the_partner",
    "Your estimate is the same whatever is drawn. Do you mirror the value of g, or average the "
    "two points before you apply g? Mirror the point, and apply g to each of the two.",
    "5.3 Antithetic pairs",
    value=(lambda g, d: 0.5, lambda g, d: g(np.full(d, 0.5))),
)
def g_misses_the_partner(g: Function, d: int, pairs: int, rng: Generator, value: Any) -> Any:
    return value(g, d), 0.0


@pairs_mistake(
    "one_uniform_for_all_axes",
    "All the coordinates of a point are the same number, so your points lie on the cube's "
    "diagonal. Each axis needs its own uniform.",
)
def one_uniform_for_all_axes(g: Function, d: int, pairs: int, rng: Generator, ddof: int) -> Any:
    u = rng.random((pairs, 1)).repeat(d, axis=1)
    return _from_pairs(g(u), g(1 - u), ddof)


@pairs_mistake(
    "points_not_uniform",
    "You draw normal points. The mean is over the unit cube, so they must be uniform on it.",
    centre=(0.5, 0),
)
def points_not_uniform(
    g: Function, d: int, pairs: int, rng: Generator, centre: float, ddof: int
) -> Any:
    z = rng.standard_normal((pairs, d))
    return _from_pairs(g(z), g(2 * centre - z), ddof)


@pairs_mistake(
    "pair_not_averaged",
    "The two values of a pair do not each count for a half in your estimate. Check the sign "
    "between them, the brackets, and that you divide by 2 just once.",
    # The last is what the standard error is then multiplied by.
    shares=((1, 1, 1), (1, 1, 0.5), (1, 0.5, 1), (0.5, -0.5, 1), (0.25, 0.25, 2)),
)
def pair_not_averaged(*arguments: Any, shares: Any, ddof: int) -> Any:
    first, second = _values(*arguments)
    estimate, error = _summary(shares[0] * first + shares[1] * second, ddof)
    return estimate, shares[2] * error


@pairs_mistake(
    "wrong_number_of_pairs",
    "You make half or twice as many pairs as are asked for. `pairs` counts the points that are "
    "drawn, and each of them has a partner besides.",
    count=(lambda m: m // 2, lambda m: max(m // 2, 2), lambda m: 2 * m),
)
def wrong_number_of_pairs(
    g: Function, d: int, pairs: int, rng: Generator, count: Any, ddof: int
) -> Any:
    return _from_pairs(*_values(g, d, count(pairs), rng), ddof)


@pairs_mistake(
    "error_ignores_pairing",
    "Your standard error comes from the spread of single values, as if they were all independent. "
    "Only the pairs are: each pair gives one number.",
    form=("all", "all, over pairs", "first"),
)
def error_ignores_pairing(*arguments: Any, form: str, ddof: int) -> Any:
    first, second = _values(*arguments)
    estimate, error = _summary(np.concatenate([first, second]), ddof)
    if form == "first":
        return estimate, _summary(first, ddof)[1]
    return estimate, error if form == "all" else error * np.sqrt(2)


@pairs_mistake(
    "error_from_wrong_pairs",
    "Your estimate is right, but the standard error pairs each value with one that is not its "
    "partner's. If you reshape one long array, check which values share a row.",
)
def error_from_wrong_pairs(*arguments: Any, ddof: int) -> Any:
    values = np.concatenate(_values(*arguments))
    return _from_pairs(values[::2], values[1::2], ddof)


@pairs_mistake(
    "error_counts_points",
    "Your standard error is too small by √2. Count the means that you average, not the points.",
)
def error_counts_points(*arguments: Any, ddof: int) -> Any:
    estimate, error = _from_pairs(*_values(*arguments), ddof)
    return estimate, error / np.sqrt(2)


@pairs_mistake(
    "error_of_the_sums",
    "Your standard error is too large by a factor of 2 or √2, as if it came from the pairs' sums. "
    "It must come from the numbers that you average, which are the pairs' means.",
    factor=(2, np.sqrt(2)),
)
def error_of_the_sums(*arguments: Any, factor: float, ddof: int) -> Any:
    estimate, error = _from_pairs(*_values(*arguments), ddof)
    return estimate, error * factor


@pairs_mistake(
    "error_is_the_spread",
    "You return the standard deviation of the pairs' means. The error of their average is "
    "smaller, and falls as the number of pairs grows.",
)
def error_is_the_spread(*arguments: Any, ddof: int) -> Any:
    estimate, error = _from_pairs(*_values(*arguments), ddof)
    return estimate, error * np.sqrt(arguments[2])


@pairs_mistake(
    "root_misplaced",
    "A square root is missing from your standard error. The root must cover both the variance of "
    "the pairs' means and the number of pairs.",
    formula=(lambda e, m: e**2, lambda e, m: e / np.sqrt(m), lambda e, m: e**2 * np.sqrt(m)),
)
def root_misplaced(*arguments: Any, formula: Any, ddof: int) -> Any:
    estimate, error = _from_pairs(*_values(*arguments), ddof)
    return estimate, formula(error, arguments[2])


@pairs_mistake(
    "error_from_other_draws",
    "Your standard error has the right size on the whole, but does not come from the pairs that "
    "gave the estimate. Draw once.",
)
def error_from_other_draws(*arguments: Any, ddof: int) -> Any:
    return tuple(_from_pairs(*_values(*arguments), ddof)[i] for i in (0, 1))
