"""The known mistakes of `self_normalised_estimate`."""

import math
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import mistake
from course.core import Array, Function, LogDensity, Sampler

SECTION = "4.4 Unknown constants"
WEIGHTS = "4.1 Draw from the wrong law, and correct"


def _draw(
    g: Function, log_p: LogDensity, sample_q: Sampler, log_q: LogDensity, n: int, rng: Generator
) -> tuple[Array, Array, Array]:
    x = sample_q(n, rng)
    return g(x), log_p(x), log_q(x)


def _shares(log_weights: Array) -> Array:
    weights = np.exp(log_weights - log_weights.max())
    return weights / weights.sum()


def _strict_exp(log_weights: Array) -> Array:
    """As a loop over math.exp, which raises where numpy gives inf."""
    math.exp(log_weights.max())
    return np.exp(log_weights)


@mistake(
    "largest_not_subtracted",
    "Your formula is right, but exp overflows or underflows when log_p is far from 0, and a clip "
    "or an epsilon does not mend that. Shift the log weights first, so that the largest weight is "
    "1.",
    SECTION,
    form=((np.exp, 0.0), (np.exp, 1e-12), (_strict_exp, 0.0)),
)
def largest_not_subtracted(*arguments: Any, form: tuple[Any, float]) -> Any:
    (values, target, proposal), (exp, epsilon) = _draw(*arguments), form
    weights = exp(target - proposal)
    return weights @ values / (weights.sum() + epsilon)


@mistake(
    "divides_by_n",
    "You divide by n, so the unknown constant in the weights does not cancel. Divide by their sum.",
    SECTION,
    shift=(np.max, lambda logs: 0.0),
)
def divides_by_n(*arguments: Any, shift: Any) -> Any:
    values, target, proposal = _draw(*arguments)
    return np.mean(np.exp(target - proposal - shift(target - proposal)) * values)


@mistake(
    "divides_twice",
    "You normalise the weights and then take a mean, which divides by n as well. Weights that sum "
    "to 1 have done the averaging already.",
    SECTION,
)
def divides_twice(*arguments: Any) -> Any:
    values, target, proposal = _draw(*arguments)
    return np.mean(_shares(target - proposal) * values)


@mistake(
    "weight_inverted",
    "Your weight is q/p. A point that q draws too often must count for less: the target is on top.",
    WEIGHTS,
)
def weight_inverted(*arguments: Any) -> Any:
    values, target, proposal = _draw(*arguments)
    return _shares(proposal - target) @ values


@mistake(
    "proposal_left_out",
    "Your weight is p alone. Constants cancel in the ratio, but q varies from draw to draw.",
    WEIGHTS,
)
def proposal_left_out(*arguments: Any) -> Any:
    values, target, _ = _draw(*arguments)
    return _shares(target) @ values


@mistake(
    "logs_as_weights",
    "You weight g by the log weights. They must go through exp first.",
    SECTION,
    shift=(np.max, lambda logs: 0.0),
)
def logs_as_weights(*arguments: Any, shift: Any) -> Any:
    values, target, proposal = _draw(*arguments)
    logs = target - proposal - shift(target - proposal)
    return logs @ values / logs.sum()


@mistake(
    "weights_ignored",
    "You average g over the draws with no weights, which estimates its mean under q, not under p.",
    WEIGHTS,
)
def weights_ignored(*arguments: Any) -> Any:
    return _draw(*arguments)[0].mean()


@mistake(
    "resampled",
    "You pick draws by weight and average the picks, which only adds noise. Use the weights "
    "themselves.",
    "4.7 From weights back to draws",
)
def resampled(*arguments: Any) -> Any:
    (values, target, proposal), (n, rng) = _draw(*arguments), arguments[-2:]
    return rng.multinomial(n, _shares(target - proposal)) @ values / n


@mistake(
    "zero_weights_mishandled",
    "You are right unless log_p is -inf at a draw. Such a draw must simply get a weight of 0. If "
    "you shift by the mean, the least or the first log weight, that may be -inf: use the largest.",
    SECTION,
)
def zero_weights_mishandled(*arguments: Any) -> Any:
    values, target, proposal = _draw(*arguments)
    weights = np.exp(target - proposal - np.mean(target - proposal))
    return weights @ values / weights.sum()


@mistake(
    "separate_draws",
    "The weights, their sum and g come from different sets of draws. Draw once, and use the same "
    "weights above and below the line.",
    SECTION,
    apart=("sum", "g"),
)
def separate_draws(*arguments: Any, apart: str) -> Any:
    (values, target, proposal), (other_values, p, q) = _draw(*arguments), _draw(*arguments)
    if apart == "g":
        return _shares(target - proposal) @ other_values
    return np.exp(target - proposal - np.logaddexp.reduce(p - q)) @ values


@mistake(
    "sum_not_divided",
    "You return the weighted sum as it is. Making the largest weight 1 does not normalise the "
    "weights: divide by their sum.",
    SECTION,
)
def sum_not_divided(*arguments: Any) -> Any:
    values, target, proposal = _draw(*arguments)
    return np.exp(target - proposal - np.max(target - proposal)) @ values


@mistake(
    "shifts_differ",
    "The weights above the line are not scaled as those below it are, so the constant does not "
    "cancel. Shift the log weights once, make both sums from the result, and put nothing back.",
    SECTION,
    sign=(1, -1),
)
def shifts_differ(*arguments: Any, sign: int) -> Any:
    values, target, proposal = _draw(*arguments)
    return _shares(target - proposal) @ values * np.exp(sign * np.max(target - proposal))


@mistake(
    "logs_mishandled",
    "You add or divide logarithms where you should subtract them. Both the ratio p/q and the "
    "division by the largest weight are differences on the logarithmic scale.",
    SECTION,
    log_weight=(np.add, np.divide, lambda a, b: (a - b) / np.max(a - b)),
)
def logs_mishandled(*arguments: Any, log_weight: Any) -> Any:
    values, target, proposal = _draw(*arguments)
    return _shares(log_weight(target, proposal)) @ values


@mistake("g_left_out", "You average the draws themselves, and never apply g.", WEIGHTS)
def g_left_out(g: Function, *arguments: Any) -> Any:
    values, target, proposal = _draw(np.asarray, *arguments)
    return _shares(target - proposal) @ values


@mistake(
    "g_of_the_mean",
    "You apply g to the weighted mean of the draws. Apply it to each draw, and then average.",
    WEIGHTS,
)
def g_of_the_mean(g: Function, *arguments: Any) -> Any:
    return g(g_left_out.function(g, *arguments))


@mistake(
    "sign_lost",
    "The negative values of g are lost, or lose their sign. Do you take the logarithm of g? Only "
    "the weights are sure to have one.",
    SECTION,
    positive=(np.abs, lambda values: np.maximum(values, 0)),
)
def sign_lost(*arguments: Any, positive: Any) -> Any:
    values, target, proposal = _draw(*arguments)
    return _shares(target - proposal) @ positive(values)


@mistake(
    "sum_over_mean",
    "You divide a sum by the mean weight, which makes the estimate n times too large. Take sums "
    "above and below the line, or means on both sides.",
    SECTION,
)
def sum_over_mean(*arguments: Any) -> Any:
    values, target, proposal = _draw(*arguments)
    return _shares(target - proposal) @ values * len(values)


@mistake(
    "too_few_draws",
    "Your estimate rests on fewer than n draws: on one, or on n − 1. Check what you ask of "
    "sample_q, and that your loop adds a term for each of the n.",
    SECTION,
    kept=(np.s_[1:], np.s_[:1]),
)
def too_few_draws(*arguments: Any, kept: slice) -> Any:
    values, target, proposal = _draw(*arguments)
    return _shares((target - proposal)[kept]) @ values[kept]
