"""The known mistakes of `halton_replicates`."""

from functools import cache
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import mistake
from course import variance
from course.core import Array, Function

POINTS, SHIFT = "5.6 Points that fill the gaps", "5.7 Randomised quasi-Monte Carlo"


@cache
def _halton(n: int, *bases: int) -> Array:
    return np.column_stack([variance.van_der_corput(n, base) for base in bases])


@cache
def _misbuilt(inverse: Any, n: int, *bases: int) -> Array:
    """The points, if `inverse(digits, base)` is taken for the radical inverse."""
    return np.array([[inverse(_digits(i, b), b) for b in bases] for i in range(n)], dtype=float)


def _digits(i: int, base: int) -> list[int]:
    """The last first."""
    return [int(digit, base) for digit in np.base_repr(i, base).lstrip("0")[::-1]]


def _series(digits: list[int], first: float, ratio: float) -> float:
    return sum(digit * first * ratio**k for k, digit in enumerate(digits))


def _over(g: Function, points: Array, replicates: int, rng: Generator) -> Any:
    return g((points + rng.random((replicates, 1, points.shape[1]))) % 1)


def _with_points(
    g: Function, bases: Any, n: int, replicates: int, rng: Generator, points: Any
) -> Any:
    return _over(g, points(n, bases), replicates, rng).mean(axis=-1)


def _with_inverse(
    g: Function, bases: Any, n: int, replicates: int, rng: Generator, inverse: Any
) -> Any:
    return _over(g, _misbuilt(inverse, n, *bases), replicates, rng).mean(axis=-1)


def _with_shift(
    g: Function, bases: Any, n: int, replicates: int, rng: Generator, shift: Any
) -> Any:
    return g((_halton(n, *bases) + shift(rng.random, replicates, n, len(bases))) % 1).mean(axis=-1)


def _with_summary(
    g: Function, bases: Any, n: int, replicates: int, rng: Generator, summary: Any
) -> Any:
    return summary(_over(g, _halton(n, *bases), replicates, rng))


shift_for_each_point = mistake(
    "shift_for_each_point",
    "Every point gets a shift of its own, which makes the points independent and undoes their "
    "even spacing. Move the whole set together.",
    SHIFT,
    shift=(lambda draw, r, n, d: draw((r, n, d)), lambda draw, r, n, d: draw((r, n, 1))),
)(_with_shift)

one_shift_for_all_axes = mistake(
    "one_shift_for_all_axes",
    "You add the same number to every coordinate, so a point moves along a diagonal and is not "
    "uniform on the cube. Each axis needs its own uniform.",
    SHIFT,
    shift=[lambda draw, r, n, d: draw((r, 1, 1))],
)(_with_shift)

replicates_share_a_shift = mistake(
    "replicates_share_a_shift",
    "All the replicates of a call are equal, so their spread says nothing of the error. Each "
    "needs a new shift.",
    SHIFT,
    shift=[lambda draw, r, n, d: draw((1, 1, d)).repeat(r, axis=0)],
)(_with_shift)

shift_missing = mistake(
    "shift_missing",
    "Your points are not shifted, or only within a small part of the cube. The estimate is "
    "unbiased only if the shift is uniform on all of it.",
    SHIFT,
    shift=(lambda draw, r, n, d: np.zeros((r, 1, d)), lambda draw, r, n, d: draw((r, 1, d)) / n),
)(_with_shift)


@mistake(
    "no_wrapping",
    "Your shifted points leave the cube, or stop at its wall. What passes 1 must come back in at "
    "0. Mind that % binds more tightly than +.",
    SHIFT,
    wall=(np.inf, 1.0, 1 - 1e-12),
)
def no_wrapping(
    g: Function, bases: Any, n: int, replicates: int, rng: Generator, wall: float
) -> Any:
    moved = _halton(n, *bases) + rng.random((replicates, 1, len(bases)))
    return g(np.minimum(moved, wall)).mean(axis=-1)


starts_at_one = mistake(
    "starts_at_one",
    "Your points are numbers 1 to n. Some books do that, but the contract starts at the origin.",
    POINTS,
    points=[lambda n, bases: _halton(n + 1, *bases)[1:]],
)(_with_points)

wrong_number_of_points = mistake(
    "wrong_number_of_points",
    "You have one point too many or too few. They are numbers 0 to n − 1.",
    POINTS,
    points=(
        lambda n, bases: _halton(n, *bases)[1:],
        lambda n, bases: _halton(n - 1, *bases),
        lambda n, bases: _halton(n + 1, *bases),
    ),
)(_with_points)

one_base_for_all_axes = mistake(
    "one_base_for_all_axes",
    "Every axis uses the same base, so the points lie on a diagonal. Axis k has base bases[k].",
    POINTS,
    points=(
        lambda n, bases: _halton(n, *bases[:1] * len(bases)),
        lambda n, bases: _halton(n, *bases[-1:] * len(bases)),
        lambda n, bases: _halton(n, *[2] * len(bases)),
    ),
)(_with_points)

bases_not_followed = mistake(
    "bases_not_followed",
    "You use bases of your own, or the given ones in another order. Axis k has base bases[k].",
    POINTS,
    points=(
        lambda n, bases: _halton(n, *sorted(bases)),
        lambda n, bases: _halton(n, *variance.first_primes(len(bases))),
        lambda n, bases: _halton(n, *range(2, len(bases) + 2)),
    ),
)(_with_points)

reshaped_for_transposed = mistake(
    "reshaped_for_transposed",
    "Your radical inverses are right, but a row holds coordinates of different points. Reshaping "
    "an array of shape (d, n) does not transpose it.",
    POINTS,
    points=[lambda n, bases: _halton(n, *bases).T.reshape(n, -1)],
)(_with_points)

not_halton_points = mistake(
    "not_halton_points",
    "Your coordinates are i/n, or the digits of i in their own order. The radical inverse mirrors "
    "the digits in the point: the last digit of i comes first after it.",
    POINTS,
    points=(
        lambda n, bases: np.outer(np.arange(n) / n, np.ones(len(bases))),
        lambda n, bases: _misbuilt(_unmirrored, n, *bases),
    ),
)(_with_points)


def _unmirrored(digits: list[int], base: int) -> float:
    return _series(digits[::-1], 1 / base, 1 / base)


place_values_wrong = mistake(
    "place_values_wrong",
    "The digits of i do not get the right place values. Its last digit is worth 1/base, and each "
    "one before that is smaller by the same factor again.",
    POINTS,
    inverse=(
        lambda digits, b: _series(digits, 1, 1 / b),
        lambda digits, b: _series(digits, 1 / b**2, 1 / b),
        lambda digits, b: _series(digits, 1 / b, 1),
        lambda digits, b: _series(digits, 1 / b, 1 / 2),
        lambda digits, b: _series(digits, 1 / 2, 1 / 2),
        lambda digits, b: _series(digits, 1 / 10, 1 / 10),
    ),
)(_with_inverse)

digits_lost = mistake(
    "digits_lost",
    "Your radical inverse stops before the leading digits of i. Go on until nothing is left of it, "
    "however many digits it has.",
    POINTS,
    inverse=(
        lambda digits, b: _series(digits[:1], 1 / b, 1 / b),
        lambda digits, b: _series(digits[:-1], 1 / b, 1 / b),
        lambda digits, b: _series(digits[:-1] if digits[-1:] == [1] else digits, 1 / b, 1 / b),
        lambda digits, b: _series(digits[:4], 1 / b, 1 / b),
    ),
)(_with_inverse)


def _by_true_division(digits: list[int], base: int) -> float:
    i = _series(digits, 1, base)
    return sum((i / base**k % base) / base ** (k + 1) for k in range(20))


index_not_whole = mistake(
    "index_not_whole",
    "Your digits are not whole numbers. Striking a digit off takes `//`, and `/` leaves a "
    "fraction behind.",
    POINTS,
    inverse=[_by_true_division],
)(_with_inverse)

wrong_divisor = mistake(
    "wrong_divisor",
    "A replicate's sum of g is not divided by n, the number of its points.",
    SHIFT,
    summary=(
        lambda values: values.sum(axis=1),
        lambda values: values.sum(axis=1) / len(values),
        lambda values: values.sum(axis=1) / (values.shape[1] - 1),
    ),
)(_with_summary)

total_not_reset = mistake(
    "total_not_reset",
    "Each of your replicates includes the values of those before it. Start each one afresh.",
    SHIFT,
    summary=(
        lambda values: values.mean(axis=1).cumsum(),
        lambda values: values.mean(axis=1).cumsum() / np.arange(1, len(values) + 1),
    ),
)(_with_summary)

not_one_mean_for_each_replicate = mistake(
    "not_one_mean_for_each_replicate",
    "You average over the replicates, or not at all. Average over the n points, and return one "
    "mean for each replicate.",
    SHIFT,
    summary=(np.mean, lambda values: values.mean(axis=0), np.asarray),
)(_with_summary)


@mistake(
    "g_of_the_mean",
    "You apply g to the mean of the points. Apply it to each point, and then average.",
    SHIFT,
)
def g_of_the_mean(g: Function, bases: Any, n: int, replicates: int, rng: Generator) -> Any:
    return g(_over(np.asarray, _halton(n, *bases), replicates, rng).mean(axis=1))
