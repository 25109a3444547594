"""The known mistakes of `piecewise_exponential_sample`."""

from collections.abc import Callable
from typing import Any

import numpy as np

from autograder.properties import mistake
from course import rejection
from course.core import Array

SECTION = "3.7 Drawing from a piecewise exponential"


def _faulty(
    arguments: tuple[Any, ...],
    weights: Callable[[Any], Array] = lambda density: density.probs,
    place: Callable[[Any, Array, Array], Array] = rejection.PiecewiseExponential.invert,
) -> Array:
    """Choose pieces by ``weights(density)``, and points by ``place(density, pieces, u)``."""
    *shape, n, rng = arguments
    density = rejection.PiecewiseExponential(*shape)
    totals = weights(density).cumsum()
    return place(density, totals.searchsorted(totals[-1] * rng.random(n)), rng.random(n))


@mistake(
    "pieces_equally_likely",
    "You choose every piece with the same chance. A piece's chance is its share of the area.",
    SECTION,
)
def pieces_equally_likely(*arguments: Any) -> Array:
    return _faulty(arguments, weights=lambda density: np.ones(len(density.probs)))


@mistake(
    "mass_lacks_the_slope",
    "Your masses are differences of heights. Integrating exp(a + b·x) also divides by b.",
    SECTION,
)
def mass_lacks_the_slope(*arguments: Any) -> Array:
    return _faulty(arguments, lambda d: d.probs * np.where(d.slopes == 0, 1, np.abs(d.slopes)))


@mistake(
    "flat_piece_mishandled",
    "Your mass of a flat piece is wrong. It is a rectangle, with both a height and a width.",
    SECTION,
    # Nothing, no width, no height, and the exponent for the height.
    factor=(0, 1 / 3, np.exp(0.8), 0.8 * np.exp(0.8)),
)
def flat_piece_mishandled(*arguments: Any, factor: float) -> Array:
    return _faulty(arguments, lambda d: d.probs * np.where(d.slopes == 0, factor, 1))


@mistake(
    "not_cut_off",
    "Your draws run past the end of their piece. Invert the CDF of the piece, not that of a whole "
    "exponential law.",
    SECTION,
)
def not_cut_off(*arguments: Any) -> Array:
    def place(density: Any, j: Array, u: Array) -> Array:
        slopes = density.slopes[j]
        endless = density.invert(j, 0 * u) + np.log1p(-u) / np.where(slopes == 0, 1, slopes)
        return np.where(slopes == 0, density.invert(j, u), endless)

    return _faulty(arguments, place=place)


@mistake(
    "uniform_used_twice",
    "The uniform that chose the piece also places the point. Once the piece is known, that number "
    "is no longer uniform from 0 to 1, so draw another.",
    SECTION,
    from_left=(True, False),
)
def uniform_used_twice(*arguments: Any, from_left: bool) -> Array:
    density, u = rejection.PiecewiseExponential(*arguments[:3]), arguments[4].random(arguments[3])
    j = density.probs.cumsum()[:-1].searchsorted(u)
    return density.invert(j, np.where(from_left & (density.slopes[j] > 0), 1 - u, u))


@mistake(
    "grouped_by_piece",
    "Your draws come out grouped by piece, so a draw's position gives away its value. Keep them in "
    "the order in which their pieces were chosen.",
    SECTION,
)
def grouped_by_piece(*arguments: Any) -> Array:
    return _faulty(arguments, place=lambda d, j, u: d.invert(np.sort(j), u))


def _heights(density: Any) -> tuple[Array, Array]:
    """At the left and at the right edge of each piece."""
    ends = np.array([density.edges[:-1], density.edges[1:]])
    left, right = np.exp(density.intercepts + density.slopes * ends)
    return left, right


def _moved(arguments: tuple[Any, ...], move: Callable[..., Array], flat: bool = False) -> Array:
    """The right draws, but those of the sloping or the flat pieces at ``move(x, a, b, ends)``."""

    def place(d: Any, j: Array, u: Array) -> Array:
        x, ends = d.invert(j, u), (d.edges[j], d.edges[j + 1])
        return np.where((d.slopes[j] == 0) == flat, move(x, d.intercepts[j], d.slopes[j], ends), x)

    return _faulty(arguments, place=place)


@mistake(
    "mass_not_the_area",
    "Your masses are not the areas under the pieces. For a sloping piece, that is the difference "
    "of the heights at its two edges, divided by the slope. It is positive for a falling one too.",
    SECTION,
    mass=(
        lambda left, right, slopes, widths: (right - left) * slopes,
        lambda left, right, slopes, widths: left,
        lambda left, right, slopes, widths: right,
        lambda left, right, slopes, widths: right / abs(slopes),
        lambda left, right, slopes, widths: (left + right) / abs(slopes),
        lambda left, right, slopes, widths: (left + right) / 2 * widths,
    ),
)
def mass_not_the_area(*arguments: Any, mass: Any) -> Array:
    def weights(d: Any) -> Array:
        masses = mass(*_heights(d), d.slopes, np.diff(d.edges))
        usable = (d.slopes != 0) & np.isfinite(masses)
        return np.where(usable, masses, d.probs * np.exp(d.log_mass)) + 1e-300

    return _faulty(arguments, weights)


@mistake(
    "masses_not_normalised",
    "You look up a uniform among the running totals of the masses, which do not end at 1. Divide "
    "by the whole area first.",
    SECTION,
)
def masses_not_normalised(*arguments: Any) -> Array:
    def weights(d: Any) -> Array:
        totals = np.minimum(d.probs.cumsum()[:-1] * np.exp(d.log_mass), 1)
        return np.diff(totals, prepend=0, append=1)

    return _faulty(arguments, weights)


@mistake(
    "intercepts_mishandled",
    "The intercepts are missing from your heights, or are taken as heights at the left edges. The "
    "exponent at x is intercepts[j] + slopes[j]·x, with x measured from 0.",
    SECTION,
    taken_as=("zero", "left heights"),
    overflow=("avoided", "NaN", "raised"),
)
def intercepts_mishandled(*arguments: Any, taken_as: str, overflow: str) -> Array:
    edges, slopes, intercepts, n, rng = arguments
    at_left = intercepts - slopes * np.nan_to_num(edges[:-1], neginf=0)
    wrong = at_left if taken_as == "left heights" else 0 * slopes
    x = _faulty((edges, slopes, wrong, n, rng))
    if overflow == "raised" and _overflows(intercepts):
        raise OverflowError("math range error")
    return x * np.nan if overflow == "NaN" and _overflows(intercepts) else x


def _overflows(intercepts: Array) -> bool:
    return bool(np.isinf(np.exp(abs(intercepts))).any())


@mistake(
    "inverse_unfinished",
    "You find the height at the draw, but go wrong from there to x. Its logarithm is "
    "intercepts[j] + slopes[j]·x: solve that for x, and add nothing.",
    SECTION,
    move=(
        lambda x, a, b, ends: x + a / b,
        lambda x, a, b, ends: x + 2 * a / b,
        lambda x, a, b, ends: x + a / b - a,
        lambda x, a, b, ends: a + b * x - a / b,
        lambda x, a, b, ends: b * x,
        lambda x, a, b, ends: b * b * x,
        lambda x, a, b, ends: -x,
        lambda x, a, b, ends: x + ends[0],
        lambda x, a, b, ends: x - ends[0],
        lambda x, a, b, ends: (np.exp(a + b * x) - a) / b,
    ),
)
def inverse_unfinished(*arguments: Any, move: Any) -> Array:
    return _moved(arguments, move)


@mistake(
    "wrong_shape_within_a_piece",
    "Your pieces get the right shares, but within a sloping piece the draws are uniform, or lean "
    "the wrong way. They must crowd towards its higher end, by the inverse of its CDF.",
    SECTION,
    shape=("uniform", "uniform if bounded", "mirrored if bounded"),
)
def wrong_shape_within_a_piece(*arguments: Any, shape: str) -> Array:
    def move(x: Array, a: Array, b: Array, ends: Any) -> Array:
        wrong = ends[0] + (ends[1] - ends[0]) * arguments[4].random(len(x))
        wrong = sum(ends) - x if shape.startswith("mirrored") else wrong
        return np.where(np.isfinite(wrong) | (shape == "uniform"), wrong, x)

    return _moved(arguments, move)


@mistake(
    "flat_piece_misplaced",
    "Your draws from a flat piece are not spread evenly from its left edge to its right.",
    SECTION,
    move=(
        lambda x, a, b, ends: x - ends[0],
        lambda x, a, b, ends: ends[0],
        lambda x, a, b, ends: (ends[0] + ends[1]) / 2,
        lambda x, a, b, ends: (x - ends[0]) / (ends[1] - ends[0]),
        lambda x, a, b, ends: (x - ends[0]) / (ends[1] - ends[0]) + ends[0],
        lambda x, a, b, ends: (x - ends[0]) / (ends[1] - ends[0]) * ends[1] + ends[0],
    ),
)
def flat_piece_misplaced(*arguments: Any, move: Any) -> Array:
    return _moved(arguments, move, flat=True)


@mistake(
    "special_pieces_mishandled",
    "You go wrong only where a piece is flat or endless. Both formulas divide by the slope, so a "
    "flat piece needs its own. An endless one has height 0 at its open end, and must not be cut "
    "short or measured from there.",
    SECTION,
)
def special_pieces_mishandled(*arguments: Any) -> Array:
    return _moved(arguments, lambda x, a, b, ends: x * b / b, flat=True)


@mistake(
    "exponent_split",
    "You go wrong only far from 0, where the intercept and slope·x are both huge. Add them before "
    "you take the exponential, since each alone overflows or rounds to 0.",
    SECTION,
)
def exponent_split(*arguments: Any) -> Array:
    return _faulty(arguments) * (np.nan if _overflows(arguments[2]) else 1)


@mistake(
    "choice_shared",
    "All the draws of a call share one piece, or one uniform for the place within it. Each draw "
    "needs its own of both.",
    SECTION,
    place=(
        lambda d, j, u: d.invert(np.full_like(j, j[0]), u),
        lambda d, j, u: d.invert(j, np.full_like(u, u[0])),
    ),
)
def choice_shared(*arguments: Any, place: Any) -> Array:
    return _faulty(arguments, place=place)
