"""The constant of an envelope. Nothing is random, so every test is exact."""

import math
from typing import Any

import numpy as np

from autograder.properties import (
    Exercise,
    Experiment,
    Near,
    Property,
    Returns,
    mistake,
)
from course import rejection
from course.core import Array, LogDensity
from course.examples.rejection import STANDARD_NORMAL, TWO_HUMPS, TWO_HUMPS_PROPOSAL, Normal

CONTRACT = r"""
- `log_p` and `log_q` give $\ln \tilde p$ and $\ln q$ for a number or an array. Between `low` and
  `high`, `log_q` is finite, and `log_p` may be `-inf` in places.
- The ratio $\tilde p/q$ is greatest somewhere from `low` to `high`, perhaps at an end. It may have
  several peaks, but none so sharp that an even grid of 10,001 points is too coarse.
- Return $\ln k$ for the least $k$ with $k\,q \ge \tilde p$. It may be up to 0.02 too high, as a
  margin of safety, but no more than 0.0001 too low. Any method is allowed.
"""

SECTION = "3.3 Finding k"
SHORTFALL, MARGIN = 1e-4, 0.02


def _finds(description: str, *problem: Any) -> Near:
    run = Experiment(
        f"{description}, from {problem[2]} to {problem[3]}", problem, Returns("value of ln k")
    )
    least = rejection.log_envelope_constant(*problem)
    return Near(run["value of ln k"], least, below=SHORTFALL, above=MARGIN)


def _with_a_spike(x: Array) -> Array:
    broad, spike = Normal(-1, 1).log_density(x), Normal(3.2173, 0.06).log_density(x)
    return np.logaddexp(broad, spike - 3) - 4


def _ramp(x: Array) -> Array:
    """ln 3(x − 1) from 1 to 2."""
    x = np.asarray(x, dtype=float)
    return np.where((x > 1) & (x <= 2), np.log(3 * np.maximum(x - 1, 1e-300)), -np.inf)


def _exponential(x: Array) -> Array:
    return np.where(np.greater_equal(x, 0), 0.7 - np.multiply(3, x), -np.inf)


def _grid(log_p: LogDensity, log_q: LogDensity, low: float, high: float) -> tuple[Array, Array]:
    x = np.linspace(low, high, 10_001)
    return log_p(x), log_q(x)


@mistake("k_for_log_k", "You return k itself. The exercise asks for its logarithm.", SECTION)
def k_for_log_k(*problem: Any) -> float:
    return math.exp(rejection.log_envelope_constant(*problem))


@mistake(
    "proposal_ignored",
    "You find the top of p~ alone. That would do for an envelope that is flat, but k multiplies q.",
    SECTION,
)
def proposal_ignored(*problem: Any) -> Any:
    return _grid(*problem)[0].max()


@mistake(
    "ratio_of_maxima",
    "You compare the top of p~ with the top of q. They lie in different places, and the envelope "
    "must hold at every x.",
    SECTION,
)
def ratio_of_maxima(*problem: Any) -> Any:
    target, proposal = _grid(*problem)
    return target.max() - proposal.max()


@mistake(
    "ratio_at_the_mode",
    "You take the ratio where p~ is greatest. It can be larger elsewhere, where q is small.",
    SECTION,
)
def ratio_at_the_mode(*problem: Any) -> Any:
    target, proposal = _grid(*problem)
    return (target - proposal)[target.argmax()]


@mistake(
    "sign_left_flipped",
    "Your answer has the wrong sign. If you minimise the negative of the log ratio, negate the "
    "result too.",
    SECTION,
)
def sign_left_flipped(*problem: Any) -> float:
    return -rejection.log_envelope_constant(*problem)


EXERCISE = Exercise(
    name="log_envelope_constant",
    chapter=3,
    parameters="log_p, log_q, low, high",
    contract=CONTRACT,
    reference=rejection.log_envelope_constant,
    properties=[
        Property(
            "Right for one peak",
            [
                _finds(
                    "p~ = exp(−x²/2) under N(1, 2²)",
                    *(STANDARD_NORMAL.log_p, Normal(1, 2).log_density, -6.0, 5.0),
                )
            ],
        ),
        Property(
            "Finds the highest of several peaks",
            [
                _finds(
                    "the lesson's two humps under N(1, 2.5²)",
                    *(TWO_HUMPS.log_p, TWO_HUMPS_PROPOSAL.log_density, -7.0, 10.0),
                ),
                _finds(
                    "a small multiple of a normal with a spike at 3.2, under N(0, 2²)",
                    *(_with_a_spike, Normal(0, 2).log_density, -8.0, 6.0),
                ),
            ],
        ),
        Property(
            "Right when the maximum is at an end",
            [
                _finds(
                    "p~ = 3(x − 1) between 1 and 2, and 0 elsewhere, under N(0, 1)",
                    *(_ramp, Normal(0, 1).log_density, -1.0, 2.0),
                ),
                _finds(
                    "p~ = exp(0.7 − 3x) for x ≥ 0, under the exponential law of rate 1",
                    *(_exponential, lambda x: (_exponential(x) - 0.7) / 3, 0.0, 8.0),
                ),
            ],
        ),
    ],
    mistakes=[k_for_log_k, proposal_ignored, ratio_of_maxima, ratio_at_the_mode, sign_left_flipped],
    time_limit=30,
)
