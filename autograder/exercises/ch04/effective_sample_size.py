"""The effective sample size of log weights. Nothing is random, so every test is exact."""

from typing import Any

import numpy as np
from scipy import special

from autograder.properties import EqualsReference, Exercise, Experiment, Property, Returns, mistake
from course import importance
from course.core import Array

CONTRACT = r"""
- `log_weights` is an array of the logarithms of one or more weights, which are not normalised.
  Its entries may be as large as 1000 or as small as −2000.
- An entry of `-inf` is a weight of zero. At least one entry is finite.
- Return the effective sample size of section 4.5, $(\sum w)^2 / \sum w^2$, without rounding it.
"""

SIZE = "4.5 How many draws are the weights worth?"
LOGS = "4.4 Unknown constants"


def _agrees(*cases: list[float]) -> EqualsReference:
    runs = []
    for case in cases:
        shown = ", ".join(f"{entry:g}" for entry in case[:6]) + (", …" if len(case) > 6 else "")
        returns = Returns("effective sample size")
        runs.append(Experiment(f"log_weights = [{shown}]", (np.array(case, float),), returns))
    # float32 keeps only four decimals of a number near 1000.
    return EqualsReference([run["effective sample size"] for run in runs], rtol=5e-4)


HUGE_AND_TINY = _agrees(
    [1000, 998.5, 999], [-1999, -2000, -1998.5, -2000], [-2000, 900, 901, 0], [-30, -31.5]
)
WITH_ZEROS = _agrees([-np.inf, 0.5, -np.inf, 1.5], [2, -1, -np.inf])
TINY_AND_ZERO = _agrees([-np.inf, -800])


def _finite(log_weights: Array) -> Array:
    return log_weights[np.isfinite(log_weights)]


def _shifted(log_weights: Array) -> Any:
    return log_weights - log_weights.max()


def _kish(weights: Array) -> Any:
    return weights.sum() ** 2 / (weights @ weights)


@mistake(
    "largest_not_subtracted",
    "Your formula is right, but exp overflows or underflows on log weights far from 0. Shift them "
    "first, so that the largest weight is 1.",
    LOGS,
    shift=(lambda logs: 0.0, np.min, np.mean),
)
def largest_not_subtracted(log_weights: Array, shift: Any) -> Any:
    return _kish(np.exp(log_weights - shift(log_weights)))


@mistake(
    "zero_weights_mishandled",
    "You are right unless a log weight is -inf. That is a weight of 0, and must change nothing: "
    "the size is the same with it and without it.",
    LOGS,
)
def zero_weights_mishandled(log_weights: Array) -> Any:
    return importance.effective_sample_size(np.nan_to_num(log_weights, neginf=0))


@mistake(
    "not_normalised",
    "You use 1/Σw² on weights that do not sum to 1. Subtracting the largest log weight makes the "
    "largest weight 1, and does not yet normalise them.",
    SIZE,
    prepare=(_shifted, np.asarray),
)
def not_normalised(log_weights: Array, prepare: Any) -> Any:
    return 1 / np.exp(2 * prepare(log_weights)).sum()


@mistake(
    "logs_as_weights",
    "You treat the log weights as if they were the weights.",
    LOGS,
    keep=(np.asarray, _finite),
    prepare=(np.asarray, _shifted, special.log_softmax),
)
def logs_as_weights(log_weights: Array, keep: Any, prepare: Any) -> Any:
    return _kish(prepare(keep(log_weights)))


@mistake(
    "reciprocal_missing",
    "You return Σw² itself, which falls as the weights become more equal. The size should rise.",
    SIZE,
)
def reciprocal_missing(log_weights: Array) -> Any:
    return 1 / importance.effective_sample_size(log_weights)


@mistake(
    "share_for_size",
    "Your answer is off by a factor of n. For n equal weights it should be n.",
    SIZE,
    power=(-1, 1),
)
def share_for_size(log_weights: Array, power: int) -> Any:
    return importance.effective_sample_size(log_weights) * len(log_weights) ** power


@mistake(
    "sum_not_squared",
    "You divide Σw by Σw². Scaling all the weights must change nothing, so the top and the bottom "
    "need the same power of w.",
    SIZE,
    prepare=(_shifted, np.asarray),
)
def sum_not_squared(log_weights: Array, prepare: Any) -> Any:
    logs = prepare(log_weights)
    return np.exp(special.logsumexp(logs) - special.logsumexp(2 * logs))


@mistake(
    "squares_missing",
    "No single weight is squared in your formula, which comes to 1, or to Σw over the largest w. "
    "The bottom must square each weight first, and then add.",
    SIZE,
    bottom=(np.max, np.sum),
)
def squares_missing(log_weights: Array, bottom: Any) -> Any:
    weights = np.exp(_shifted(log_weights))
    return weights.sum() / bottom(weights)


@mistake(
    "logs_squared",
    "You square the log weights. What does squaring a number do to its logarithm?",
    LOGS,
    keep=(np.asarray, _finite),
    prepare=(np.asarray, _shifted, special.log_softmax),
)
def logs_squared(log_weights: Array, keep: Any, prepare: Any) -> Any:
    logs = prepare(keep(log_weights))
    return np.exp(2 * special.logsumexp(logs) - special.logsumexp(logs**2))


@mistake(
    "shifts_differ",
    "The top and the bottom of your ratio are shifted by different amounts, so the shift does not "
    "cancel. Shift the log weights once, and make both sums from the result.",
    LOGS,
    times=(1, 0),
)
def shifts_differ(log_weights: Array, times: int) -> Any:
    bottom = np.exp(2 * log_weights - times * log_weights.max()).sum()
    return np.exp(_shifted(log_weights)).sum() ** 2 / bottom


@mistake(
    "logs_rescaled",
    "Your shift divides the log weights by a number, or changes their sign, and that alters the "
    "weights' ratios. Dividing weights by a constant is a subtraction from their logarithms.",
    LOGS,
    prepare=(
        lambda logs: logs / logs.max(),
        lambda logs: logs / np.abs(_finite(logs)).max(),
        lambda logs: logs.max() - logs,
    ),
)
def logs_rescaled(log_weights: Array, prepare: Any) -> Any:
    return _kish(np.exp(prepare(log_weights)))


@mistake(
    "variance_divides_by_one_less",
    "The form n/(1 + cv²) is exact only if the variance of the weights divides by n. Yours divides "
    "by n − 1.",
    SIZE,
    guarded=(True, False),
)
def variance_divides_by_one_less(log_weights: Array, guarded: bool) -> Any:
    weights, n = special.softmax(log_weights), len(log_weights)
    return 1.0 if guarded and n == 1 else n / (1 + n**2 * weights.var(ddof=1))


@mistake(
    "logarithm_returned",
    "You return the logarithm of the size. Leave the logarithmic scale at the end.",
    SIZE,
)
def logarithm_returned(log_weights: Array) -> Any:
    return np.log(importance.effective_sample_size(log_weights))


@mistake(
    "rounded",
    "You round the size to a whole number. It need not be one.",
    SIZE,
    to_whole=(np.round, lambda size: np.floor(size + 1e-9), lambda size: np.ceil(size - 1e-9)),
)
def rounded(log_weights: Array, to_whole: Any) -> Any:
    return to_whole(importance.effective_sample_size(log_weights))


@mistake(
    "entropy_for_squares",
    "You return the exponential of the weights' entropy. That measures evenness too, but this "
    "size is made from their sum and the sum of their squares.",
    SIZE,
)
def entropy_for_squares(log_weights: Array) -> Any:
    return np.exp(special.entr(special.softmax(log_weights)).sum())


EXERCISE = Exercise(
    name="effective_sample_size",
    chapter=4,
    parameters="log_weights",
    contract=CONTRACT,
    reference=importance.effective_sample_size,
    properties=[
        Property(
            "Right for ordinary weights",
            [_agrees([0.5, -1, 2], [0.7] * 5, [-3.0], [6, *np.sin(np.arange(1500))])],
        ),
        Property(
            "Right for huge, tiny and zero weights",
            [HUGE_AND_TINY, WITH_ZEROS, TINY_AND_ZERO],
        ),
    ],
    mistakes=[
        largest_not_subtracted.covering(*HUGE_AND_TINY.experiments, *TINY_AND_ZERO.experiments),
        zero_weights_mishandled.covering(*WITH_ZEROS.experiments, *TINY_AND_ZERO.experiments),
        not_normalised,
        logs_as_weights,
        reciprocal_missing,
        share_for_size,
        sum_not_squared,
        squares_missing,
        logs_squared,
        shifts_differ,
        logs_rescaled,
        variance_divides_by_one_less,
        logarithm_returned,
        rounded,
        entropy_for_squares,
    ],
    time_limit=5,
)
