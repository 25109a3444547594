"""The known mistakes of `reverse_importance_estimate`."""

from typing import Any

import numpy as np

from autograder.properties import Mistake, mistake
from course.core import Array

SECTION = "9.9 The constant that cancelled"


def _from_logs(name: str, explanation: str, *formulas: Any) -> Mistake:
    """``formula(ln p₀, ln p~)`` gives the estimate from the two logarithms at all the states."""

    @mistake(name, explanation, SECTION, formula=formulas)
    def estimate(log_p: Any, log_p0: Any, states: Array, formula: Any) -> Any:
        return formula(log_p0(states), log_p(states))

    return estimate


def _from_states(name: str, explanation: str, *choices: Any) -> Mistake:
    """``kept(states, log_p0)`` picks the states whose terms are averaged."""

    @mistake(name, explanation, SECTION, kept=choices)
    def estimate(log_p: Any, log_p0: Any, states: Array, kept: Any) -> Any:
        return _mean_exp(log_p0(some := kept(states, log_p0)) - log_p(some))

    return estimate


def _mean_exp(logs: Array) -> Any:
    return np.exp(logs).sum() / len(logs)


def _finite(logs: Array) -> Array:
    return logs[np.isfinite(logs)]


densities_underflow = _from_logs(
    "densities_underflow",
    "Your estimate is right until both densities are tiny, when each underflows to 0 before you "
    "divide. Subtract the logarithms first, and only then exponentiate.",
    lambda p0, p: np.mean(np.exp(p0) / np.exp(p)),
)

MISTAKES = [
    _from_logs(
        "reciprocal_taken",
        "You return an estimate of Z. The mean of the terms is unbiased for 1/Z, and its "
        "reciprocal is biased upwards.",
        lambda p0, p: 1 / _mean_exp(p0 - p),
    ),
    _from_logs(
        "ratio_inverted",
        "You average p~/p₀, which is the weight for draws of p₀. These states come from the "
        "target, so the target goes underneath.",
        lambda p0, p: _mean_exp(p - p0),
        lambda p0, p: 1 / _mean_exp(p - p0),
        lambda p0, p: _mean_exp(_finite(p - p0)),
        lambda p0, p: np.exp(_finite(p - p0)).sum() / len(p),
    ),
    _from_logs(
        "logs_averaged",
        "You average the logarithms of the terms. That leads to their geometric mean, which is "
        "too low. Exponentiate each term before you average.",
        lambda p0, p: np.exp(np.mean(p0 - p)),
        lambda p0, p: np.exp(np.mean(_finite(p0 - p))),
        lambda p0, p: np.mean(p0 - p),
        lambda p0, p: np.mean(_finite(p0 - p)),
    ),
    _from_logs(
        "logarithm_returned",
        "You return the logarithm of the estimate. The contract asks for the estimate itself.",
        lambda p0, p: np.log(_mean_exp(p0 - p)),
    ),
    _from_logs(
        "sum_for_mean",
        "Your estimate grows with the number of states. It is the mean of the terms, and you take "
        "their sum.",
        lambda p0, p: np.exp(p0 - p).sum(),
    ),
    _from_logs(
        "wrong_divisor",
        "Your terms are right, but their sum is not divided by the number of states, just once.",
        lambda p0, p: np.exp(p0 - p).sum() / (len(p) - 1),
        lambda p0, p: np.exp(p0 - p).sum() / (len(p) + 1),
        lambda p0, p: _mean_exp(p0 - p) / len(p),
    ),
    _from_logs(
        "ratio_of_means",
        "You average the two densities apart, and then divide. Each state has a ratio of its own, "
        "and it is those that are averaged.",
        lambda p0, p: _mean_exp(p0) / _mean_exp(p),
        lambda p0, p: _mean_exp(p0 - p.max()) / _mean_exp(p - p.max()),
    ),
    _from_logs(
        "density_left_out",
        "Your terms use only one of the two densities. Each is the ratio of both: p~ underneath "
        "cancels the law of the states, and p₀ on top sums to 1.",
        lambda p0, p: _mean_exp(-p),
        lambda p0, p: _mean_exp(p0),
    ),
    _from_logs(
        "logs_combined_wrongly",
        "Your terms are not the ratio of the densities. You are given logarithms, and the "
        "logarithm of a ratio is a difference.",
        lambda p0, p: np.mean(p0 / p),
        lambda p0, p: _mean_exp(p0 / p),
        lambda p0, p: _mean_exp(p0 + p),
    ),
    _from_logs(
        "maximum_not_added_back",
        "You shift the logarithms by their maximum, and never undo it. Nothing cancels the shift "
        "here, because the terms are not normalised.",
        lambda p0, p: _mean_exp(p0 - p - np.max(p0 - p)),
        lambda p0, p: _mean_exp(p0 - p + p.max()),
        lambda p0, p: _mean_exp(p0 - p0.max() - p + p.max()),
    ),
    _from_logs(
        "zero_terms_replaced",
        "Where ln p₀ is −inf you put 0 in place of a logarithm, which makes the term positive. "
        "That term should be 0, and np.exp gives just that.",
        lambda p0, p: _mean_exp(np.where(p0 > -np.inf, p0 - p, 0)),
        lambda p0, p: _mean_exp(np.where(p0 > -np.inf, p0, 0) - p),
    ),
    _from_states(
        "states_left_out",
        "You leave some states out of the mean. Every state counts, even one that is a repeat or "
        "whose term is 0.",
        lambda x, log_p0: np.unique(x),
        lambda x, log_p0: x[log_p0(x) > -np.inf],
        lambda x, log_p0: x[np.diff(x, prepend=np.inf) != 0],
        lambda x, log_p0: x[:-1],
        lambda x, log_p0: x[-1:],
    ),
    _from_states(
        "burn_in_discarded",
        "You leave out the start of the chain. It has already settled, so use all the states.",
        *(lambda x, log_p0, k=k: x[len(x) // k :] for k in (10, 5, 4, 2)),
        lambda x, log_p0: x[1:],
    ),
]
