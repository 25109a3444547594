"""The known mistakes of `adaptive_rejection_sample`."""

from functools import lru_cache
from typing import Any

import numpy as np

from autograder.properties import mistake
from course.core import Array, Function, LogDensity
from course.rejection import Hull, PiecewiseExponential

SECTION = "3.8 Adaptive rejection"
TANGENTS = "3.6 An envelope made of tangents"


@lru_cache(maxsize=8)
def _first_hull(log_p: LogDensity, slope: Any, start: tuple[float, ...], *ends: float) -> Hull:
    points = np.array(start)
    return Hull(points, log_p(points), slope(points), *ends)


@lru_cache(maxsize=8)
def _cut_halfway(hull: Hull) -> PiecewiseExponential:
    edges = np.r_[hull.low, (hull.points[1:] + hull.points[:-1]) / 2, hull.high]
    return PiecewiseExponential(edges, hull.slopes, hull.envelope.intercepts)


def _with_fault(arguments: tuple[Any, ...], fault: str, log: Function = np.log) -> Array:
    """n draws with one fault. A diagnosis makes thousands of calls, so they share a first hull."""
    log_p, slope, start, low, high, n, rng = arguments
    hull, draws = _first_hull(log_p, slope, tuple(start), low, high), np.empty(0)
    while True:
        if fault == "halfway":  # singly, since batches would pile up at an edge
            x, _ = _cut_halfway(hull).sample_with_pieces(1, rng)
        else:
            x, _ = hull.envelope.sample_with_pieces(1 + len(draws) // 4, rng)
        top, beyond = hull.upper(x), None if fault == "endless squeeze" else -np.inf
        darts = top + log(1 - rng.random(len(x)))
        squeeze = np.interp(x, hull.points, hull.heights, beyond, beyond)
        if fault == "chord reversed":
            at_left = hull.heights[hull.points.searchsorted(x) - 1]
            squeeze = np.where(np.isfinite(squeeze), 2 * at_left - squeeze, -np.inf)
        kept = darts < squeeze
        unsure = ~kept
        heights = log_p(x[unsure])
        if fault == "second dart":
            darts = top - rng.standard_exponential(len(x))
        if fault != "squeeze rejects":
            below = darts[unsure] < heights
            kept[unsure] = ~below if fault == "reversed" else below | (fault == "all accepted")
        draws = np.append(draws, x[kept])
        if len(draws) >= n:
            return draws[:n]
        if unsure.any() and fault != "fixed hull":
            hull = hull.tightened(x[unsure], heights, slope(x[unsure]))


def _right_draws(arguments: tuple[Any, ...]) -> Array:
    """Tightening changes no law, and for a single draw it costs more than it saves."""
    return _with_fault(arguments, "fixed hull" if arguments[5] == 1 else "none")


@mistake(
    "no_squeeze",
    "You evaluate log_p at every proposal. A dart that lands below the chords can be accepted "
    "without looking.",
    SECTION,
)
def no_squeeze(*arguments: Any) -> Array:
    draws = _right_draws(arguments)
    arguments[0](draws)
    return draws


@mistake(
    "hull_never_tightens",
    "Your squeeze saves some evaluations, but it does not improve. Every point at which you "
    "evaluate log_p should join the hull.",
    SECTION,
)
def hull_never_tightens(*arguments: Any) -> Array:
    return _with_fault(arguments, "fixed hull")


@mistake(
    "nothing_rejected",
    "Your first draws follow the hull and not the target. Perhaps you tighten the hull before the "
    "test, when it already touches h at the proposal. Test against the hull that proposed it.",
    SECTION,
)
def nothing_rejected(*arguments: Any) -> Array:
    return _with_fault(arguments, "all accepted")


@mistake(
    "squeeze_rejects",
    "You reject every dart that lands above the chords. The squeeze can only accept: above it, h "
    "itself decides.",
    SECTION,
)
def squeeze_rejects(*arguments: Any) -> Array:
    return _with_fault(arguments, "squeeze rejects")


@mistake(
    "squeeze_beyond_the_points",
    "Your squeeze accepts darts beyond the outermost points, where there is no chord and nothing "
    "bounds h from below. It must be −∞ there, but np.interp by default repeats the last height.",
    TANGENTS,
)
def squeeze_beyond_the_points(*arguments: Any) -> Array:
    return _with_fault(arguments, "endless squeeze")


@mistake(
    "dart_at_the_wrong_height",
    "You reject too often where the hull is far above h. A dart is uniform under exp(U), so on "
    "the scale of h it lies below U by the natural logarithm of a uniform, not by the uniform "
    "itself or by another logarithm.",
    SECTION,
    log=(np.negative, np.log10),
)
def dart_at_the_wrong_height(*arguments: Any, log: Function) -> Array:
    return _with_fault(arguments, "none", log)


@mistake(
    "second_uniform",
    "A dart that fails the squeeze gets a new uniform, and so a second chance that darts beyond "
    "the chords never have. Compare one and the same height with the squeeze and then with h.",
    SECTION,
)
def second_uniform(*arguments: Any) -> Array:
    return _with_fault(arguments, "second dart")


@mistake(
    "edges_halfway",
    "You propose from one envelope and test against another. The lowest tangent changes where two "
    "tangents cross, which is halfway between their points only for special targets such as the "
    "normal.",
    TANGENTS,
)
def edges_halfway(*arguments: Any) -> Array:
    return _with_fault(arguments, "halfway")


@mistake(
    "draws_sorted",
    "Your draws come out in increasing order. Sort the points of the hull, but leave the draws as "
    "they came.",
    SECTION,
)
def draws_sorted(*arguments: Any) -> Array:
    return np.sort(_right_draws(arguments))


@mistake(
    "reversed_test",
    "Of the darts that fail the squeeze, you keep those above h. A dart is accepted if it lands "
    "below h.",
    SECTION,
)
def reversed_test(*arguments: Any) -> Array:
    return _with_fault(arguments, "reversed")


@mistake(
    "chord_slopes_the_wrong_way",
    "Your squeeze rises where h falls, so it accepts darts that lie above h. A chord must pass "
    "through the heights at both of its points.",
    TANGENTS,
)
def chord_slopes_the_wrong_way(*arguments: Any) -> Array:
    return _with_fault(arguments, "chord reversed")


@mistake(
    "hull_ends_at_the_points",
    "You never propose beyond the starting points. The first and the last piece of the hull reach "
    "all the way to low and high.",
    TANGENTS,
)
def hull_ends_at_the_points(log_p: LogDensity, slope: Any, start: Array, *rest: Any) -> Array:
    return _right_draws((log_p, slope, start, start[0], start[-1], *rest[2:]))


@mistake(
    "draws_miscounted",
    "You return too few draws or too many. n counts the accepted proposals, whether the squeeze or "
    "h accepted them. Go on until you have n, and drop any surplus.",
    SECTION,
    by=(-1, 1),
)
def draws_miscounted(*arguments: Any, by: int) -> Array:
    return np.zeros(arguments[5] + by)
