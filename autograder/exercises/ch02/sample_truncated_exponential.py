"""An inverse transform that the lesson does not work out: an exponential kept to an interval."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import (
    Continuous,
    Exercise,
    Experiment,
    FollowsLaw,
    Independent,
    Property,
    Returns,
    RuledOut,
    Values,
    mistake,
)
from course.core import Array
from course.transforms import sample_exponential

CONTRACT = r"""
- Return `n` independent draws, in an array or a list, from the density that is proportional to
  $e^{-\lambda x}$ between `low` and `high`, and 0 elsewhere. `n` is at least 1.
- $\lambda$ is `rate`, which is above 0. Both ends are finite, and `0 <= low < high`.
- `low` may be so large that $e^{-\lambda x}$ rounds to 0 on the whole interval.
- Make the draws from uniforms. Ready-made exponential samplers and quantile functions, such as
  `rng.exponential` and SciPy's `expon` and `truncexpon`, are ruled out.
"""

SECTION = "2.3 The inverse transform"


def reference(rate: float, low: float, high: float, n: int, rng: Generator) -> Array:
    """The density has one shape on every stretch of this length, so wrapping round gives it."""
    return low + sample_exponential(rate, n, rng) % (high - low)


def _draws(rate: float, low: float, high: float, n: int, calls: int) -> Experiment:
    description = f"rate = {rate:g}, low = {low:g}, high = {high:g} and n = {n:,}"
    return Experiment(description, (rate, low, high, n), Returns("draws", (n,)), calls)


def _each(run: Experiment) -> Values:
    return run.values("draw", lambda x: x)


def _follows_law(run: Experiment) -> FollowsLaw:
    rate, low, high, _ = run.arguments  # type: ignore[misc]

    def cdf(x: Array) -> Array:
        return np.expm1(-rate * (x - low)) / np.expm1(-rate * (high - low))

    return FollowsLaw(_each(run), Continuous(cdf, (low, high)))


FROM_ZERO = _draws(0.4, 0.0, 5.0, n=2001, calls=6)
INSIDE = _draws(2.5, 0.75, 1.5, n=2000, calls=6)
FEW = _draws(0.6, 1.0, 4.0, n=3, calls=600)
SINGLE = _draws(3.0, 0.5, 0.75, n=1, calls=100)
FAR_OUT = _draws(8.0, 100.0, 100.25, n=2000, calls=2)


def _underflows(rate: float, low: float) -> bool:
    return bool(np.exp(-rate * low) == 0)


@mistake(
    "rate_as_scale",
    "You treat the rate as a scale. The density falls as exp(−rate·x), so a larger rate gives "
    "smaller draws: the logarithm is divided by the rate, not multiplied.",
    SECTION,
    throughout=(True, False),
)
def rate_as_scale(
    rate: float, low: float, high: float, n: int, rng: Generator, throughout: bool
) -> Any:
    if throughout:
        return reference(1 / rate, low, high, n, rng)
    return low + rate**2 * (reference(rate, low, high, n, rng) - low)


@mistake(
    "not_truncated",
    "Your draws run past high. Divide the CDF by the probability of the interval, so that it "
    "reaches 1 at high, and then invert it.",
    SECTION,
    shifted=(True, False),
)
def not_truncated(
    rate: float, low: float, high: float, n: int, rng: Generator, shifted: bool
) -> Any:
    return shifted * low + sample_exponential(rate, n, rng)


@mistake(
    "clipped",
    "You move the draws that fall outside the interval to its ends, where they pile up. "
    "Truncation shares that probability out over the whole interval.",
    SECTION,
    shifted=(True, False),
)
def clipped(rate: float, low: float, high: float, n: int, rng: Generator, shifted: bool) -> Any:
    return np.clip(shifted * low + sample_exponential(rate, n, rng), low, high)


@mistake(
    "not_moved_back",
    "Your draws are distances from low. Their shape is right, but they start at 0.",
    SECTION,
)
def not_moved_back(rate: float, low: float, high: float, n: int, rng: Generator) -> Any:
    return reference(rate, low, high, n, rng) - low


@mistake(
    "high_for_width",
    "You measure from low, but take high for the length of the interval.",
    SECTION,
)
def high_for_width(rate: float, low: float, high: float, n: int, rng: Generator) -> Any:
    return reference(rate, low, low + high, n, rng)


@mistake(
    "underflow",
    "Your formula is right, but far from 0 both exp(−rate·low) and exp(−rate·high) round to 0. "
    "Work with the distance from low, in which that tiny factor cancels.",
    SECTION,
)
def underflow(rate: float, low: float, high: float, n: int, rng: Generator) -> Any:
    return np.full(n, np.inf) if _underflows(rate, low) else reference(rate, low, high, n, rng)


def _with_formula(problem: tuple[Any, ...], distance: Callable[..., Any]) -> Array:
    """Draws at ``distance(u, rate, width, share)`` from low. `share` is the interval's mass."""
    rate, low, high, n, rng = problem
    return low + distance(rng.random(n), rate, high - low, -np.expm1(-rate * (high - low)))


@mistake(
    "rate_left_out",
    "The rate is missing from part of your formula. It multiplies the length of the interval in "
    "the exponent, and it divides the logarithm.",
    SECTION,
    distance=(
        lambda u, rate, width, share: -np.log1p(-u * share),
        lambda u, rate, width, share: -np.log1p(u * np.expm1(-width)) / rate,
        lambda u, rate, width, share: -np.log1p(u * np.expm1(-width)),
    ),
)
def rate_left_out(*problem: Any, distance: Any) -> Any:
    return _with_formula(problem, distance)


@mistake(
    "sign_wrong",
    "A sign is wrong, so your draws fall below low or crowd towards high. Check that your formula "
    "gives low at u = 0 and high at u = 1, and that the density falls in between.",
    SECTION,
    distance=(
        lambda u, rate, width, share: np.log1p(-u * share) / rate,
        lambda u, rate, width, share: np.log1p(-u * share) / rate + width,
        lambda u, rate, width, share: -np.log1p(u * share) / rate,
        lambda u, rate, width, share: -np.log1p(u * np.expm1(rate * width)) / rate,
    ),
)
def sign_wrong(*problem: Any, distance: Any) -> Any:
    return _with_formula(problem, distance)


@mistake(
    "share_mishandled",
    "The mass of the interval is wrong or in the wrong place. Measured from low, it is the "
    "exponential's CDF at the interval's length. It shrinks u itself, before anything else is "
    "done to u. Check that u = 0 gives low and u = 1 gives high.",
    SECTION,
    distance=(
        lambda u, rate, width, share: -np.log1p(-u * (1 - share)) / rate,
        lambda u, rate, width, share: -np.log(u * share) / rate,
        lambda u, rate, width, share: -np.log(u / share) / rate,
        lambda u, rate, width, share: -np.log(u) * share / rate,
        lambda u, rate, width, share: -np.log(u) / share / rate,
    ),
)
def share_mishandled(*problem: Any, distance: Any) -> Any:
    return _with_formula(problem, distance)


@mistake(
    "mass_not_measured_from_low",
    "You measure x from low, but the mass of the interval from 0. Take the factor exp(−rate·low) "
    "out of both.",
    SECTION,
)
def mass_not_measured_from_low(rate: float, low: float, high: float, n: int, rng: Generator) -> Any:
    return low - np.log1p(rng.random(n) * (np.exp(-rate * high) - np.exp(-rate * low))) / rate


@mistake(
    "moved_wrongly",
    "Your draws have the right shape, but in the wrong place. Find the distance from low, with "
    "its division by the rate, and then add low once.",
    SECTION,
    start=(
        lambda rate, low, high: 2 * low,
        lambda rate, low, high: -low,
        lambda rate, low, high: high,
        lambda rate, low, high: low / rate,
    ),
)
def moved_wrongly(rate: float, low: float, high: float, n: int, rng: Generator, start: Any) -> Any:
    return start(rate, low, high) + reference(rate, 0, high - low, n, rng)


@mistake(
    "wrong_logarithm",
    "Your logarithm has the wrong base. The one that undoes exp is the natural logarithm.",
    SECTION,
    base=(10, 2),
)
def wrong_logarithm(rate: float, low: float, high: float, n: int, rng: Generator, base: int) -> Any:
    return low + reference(rate, 0, high - low, n, rng) / np.log(base)


@mistake(
    "not_inverted",
    "You put the uniform through the CDF, or only stretch it over the interval. Solve F(x) = u "
    "for x, which takes a logarithm.",
    SECTION,
    distance=(
        lambda u, rate, width, share: u * width,
        lambda u, rate, width, share: -np.expm1(-rate * u) / share,
        lambda u, rate, width, share: -np.expm1(-rate * u * width) / share,
    ),
)
def not_inverted(*problem: Any, distance: Any) -> Any:
    return _with_formula(problem, distance)


@mistake(
    "draws_tied_together",
    "The draws of a call are all the same, or sorted. Each needs a new uniform, and "
    "must stay in its place.",
    SECTION,
    tie=(lambda x: np.full(len(x), x[0]), np.sort),
)
def draws_tied_together(*problem: Any, tie: Any) -> Any:
    return tie(reference(*problem))


EXERCISE = Exercise(
    name="sample_truncated_exponential",
    chapter=2,
    parameters="rate, low, high, n, rng",
    contract=CONTRACT,
    reference=reference,
    properties=[
        Property("Right law on an interval from 0", [_follows_law(FROM_ZERO)]),
        Property("Right law on other intervals", [_follows_law(r) for r in (INSIDE, FEW, SINGLE)]),
        Property("Right law far out in the tail", [_follows_law(FAR_OUT)]),
        Property(
            "Draws are independent",
            [Independent(_each(FEW)), Independent(_each(FROM_ZERO))],
            minor=True,
        ),
    ],
    mistakes=[
        rate_as_scale,
        not_truncated,
        clipped,
        not_moved_back,
        high_for_width,
        underflow.covering(FAR_OUT),
        rate_left_out,
        sign_wrong,
        share_mishandled,
        mass_not_measured_from_low,
        moved_wrongly,
        wrong_logarithm,
        not_inverted,
        draws_tied_together,
    ],
    ruled_out=[
        RuledOut(
            "ready-made exponential samplers and quantile functions",
            (
                "rng.exponential",
                "rng.standard_exponential",
                "random:Random.expovariate",
                "scipy.stats:*expon_gen._rvs",
                "scipy.stats:*expon_gen._ppf",
                "scipy.stats:*expon_gen._isf",
            ),
        )
    ],
    time_limit=10,
)
