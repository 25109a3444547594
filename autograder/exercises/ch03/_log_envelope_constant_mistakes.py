"""The known mistakes of `log_envelope_constant`."""

import math
from functools import partial
from typing import Any

import numpy as np
from scipy import optimize

from autograder.properties import mistake
from course import rejection
from course.core import Array, LogDensity

SECTION = "3.3 Finding k"
# The margins of safety that a solution is likeliest to add.
MARGINS = (0, 0.01, 0.001)


def _grid(log_p: LogDensity, log_q: LogDensity, low: float, high: float) -> tuple[Array, Array]:
    x = np.linspace(low, high, 10_001)
    return log_p(x), log_q(x)


def _greatest(problem: tuple[Any, ...], x: Array) -> Any:
    return np.max(problem[0](x) - problem[1](x))


@mistake(
    "k_for_log_k",
    "You return k itself. The exercise asks for its logarithm.",
    SECTION,
    margin=MARGINS,
)
def k_for_log_k(*problem: Any, margin: float) -> float:
    return math.exp(rejection.log_envelope_constant(*problem)) + margin


@mistake(
    "logarithm_taken_twice",
    "You take a logarithm of what already is one. log_p and log_q give logarithms, and so does "
    "their difference.",
    SECTION,
    margin=MARGINS,
)
def logarithm_taken_twice(*problem: Any, margin: float) -> Any:
    return np.log(rejection.log_envelope_constant(*problem)) + margin


@mistake(
    "proposal_ignored",
    "You find the top of p~ alone. That would do for an envelope that is flat, but k multiplies q.",
    SECTION,
    margin=MARGINS,
)
def proposal_ignored(*problem: Any, margin: float) -> Any:
    return _grid(*problem)[0].max() + margin


@mistake(
    "ratio_of_maxima",
    "You compare the top of p~ with the top or the bottom of q. They lie in different places: "
    "take the ratio at each x, and then the greatest of those.",
    SECTION,
    extreme=(np.max, np.min),
    margin=MARGINS,
)
def ratio_of_maxima(*problem: Any, extreme: Any, margin: float) -> Any:
    target, proposal = _grid(*problem)
    return target.max() - extreme(proposal) + margin


@mistake(
    "ratio_at_the_mode",
    "You take the ratio where p~ is greatest. It can be larger elsewhere, where q is small.",
    SECTION,
    margin=MARGINS,
)
def ratio_at_the_mode(*problem: Any, margin: float) -> Any:
    target, proposal = _grid(*problem)
    return (target - proposal)[target.argmax()] + margin


@mistake(
    "sign_left_flipped",
    "Your answer has the wrong sign. If you minimise the negative of the log ratio, negate the "
    "result too.",
    SECTION,
    margin=MARGINS,
)
def sign_left_flipped(*problem: Any, margin: float) -> float:
    return margin - rejection.log_envelope_constant(*problem)


@mistake(
    "not_the_log_ratio",
    "What you maximise is not the logarithm of p~/q. The target is on top, and on the scale of "
    "logarithms a quotient becomes a difference, with its sign.",
    SECTION,
    combine=(
        np.divide,
        np.add,
        lambda target, proposal: proposal - target,
        lambda target, proposal: (proposal - target)[np.isfinite(target)],
        lambda target, proposal: abs(target - proposal),
        lambda target, proposal: abs(target - proposal)[np.isfinite(target)],
        lambda target, proposal: np.exp(target) - np.exp(proposal),
    ),
    margin=MARGINS[:2],
)
def not_the_log_ratio(*problem: Any, combine: Any, margin: float) -> Any:
    return combine(*_grid(*problem)).max() + margin


@mistake(
    "not_the_greatest",
    "You return the least or the mean of the log ratios. The envelope must hold at every x, so it "
    "is the greatest that counts.",
    SECTION,
    summary=(np.min, np.mean),
    finite_only=(False, True),
)
def not_the_greatest(*problem: Any, summary: Any, finite_only: bool) -> Any:
    ratios = np.subtract(*_grid(*problem))
    return summary(ratios[np.isfinite(ratios)] if finite_only else ratios)


@mistake(
    "place_for_value",
    "You return where the ratio is greatest. The exercise asks for the log ratio there.",
    SECTION,
    as_index=(False, True),
)
def place_for_value(*problem: Any, as_index: bool) -> Any:
    best = np.subtract(*_grid(*problem)).argmax()
    return best if as_index else np.linspace(problem[2], problem[3], 10_001)[best]


@mistake(
    "never_below_0",
    "Your answer is never below 0, but k may be less than 1. A running maximum of logarithms must "
    "start from −∞.",
    SECTION,
    margin=MARGINS,
)
def never_below_0(*problem: Any, margin: float) -> float:
    return max(rejection.log_envelope_constant(*problem), 0) + margin


@mistake(
    "margin_wrong",
    "You find the maximum, but your margin of safety is too large or goes the wrong way. It must "
    "be added to ln k, whatever its sign, and be at most 0.02.",
    SECTION,
    widen=(
        *(partial(np.add, x) for x in (-0.01, 0.05, 0.1, 0.2, 0.5, *np.log([1.05, 1.1, 1.2, 2]))),
        *(partial(np.multiply, x) for x in (1.01, 1.02, 1.05, 1.1)),
    ),
)
def margin_wrong(*problem: Any, widen: Any) -> Any:
    return widen(np.subtract(*_grid(*problem)).max())


@mistake(
    "maximum_missed",
    "Your search misses a maximum that is narrow or is one of several. An optimiser climbs just "
    "one peak, and a coarse grid steps over the top. The contract says how fine a grid is enough.",
    SECTION,
    points=(None, 50, 100, 101, 200),
)
def maximum_missed(*problem: Any, points: int | None) -> Any:
    if points:
        return _greatest(problem, np.linspace(problem[2], problem[3], points))
    return -optimize.minimize_scalar(lambda x: -_greatest(problem, x), bounds=problem[2:]).fun


@mistake(
    "end_mishandled",
    "You go wrong only where the maximum is at or next to an end. Your search must include low "
    "and high themselves, go no further, and put up with a log_p of −∞.",
    SECTION,
)
def end_mishandled(*problem: Any) -> Any:
    return _greatest(problem, np.linspace(problem[2], problem[3], 10_000, endpoint=False))
