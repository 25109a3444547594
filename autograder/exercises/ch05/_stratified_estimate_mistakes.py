"""The known mistakes of `stratified_estimate`."""

from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import mistake
from course.core import Array, Function

SECTION = "5.1 Stratified sampling"


def _moments(g: Function, sample: Any, probs: Array, counts: Array, rng: Generator) -> Any:
    """The probabilities, each stratum's mean and unbiased sample variance, and the counts."""
    values = g(np.concatenate([sample(j, m, rng) for j, m in enumerate(counts)]))
    starts = counts.cumsum() - counts
    sums, squares = np.add.reduceat(values, starts), np.add.reduceat(values**2, starts)
    return probs, sums / counts, np.abs(squares - sums**2 / counts) / (counts - 1), counts


def _error(p: Array, v: Array, n: Array) -> Any:
    return np.sqrt(p**2 @ (v / n))


def _pooled_error(means: Array, v: Array, n: Array) -> Any:
    """The standard error of all the values together, as in plain Monte Carlo."""
    total = n.sum()
    return np.sqrt(((n - 1) @ v + n @ (means - n @ means / total) ** 2) / (total - 1) / total)


def _combined(p: Array, means: Array, v: Array, n: Array) -> Any:
    return p @ means, _error(p, v, n)


@mistake(
    "draws_pooled",
    "You average all the draws together, so a stratum counts by its number of draws. It should "
    "count by its probability.",
    SECTION,
    error=(
        lambda p, means, v, n: _pooled_error(means, v, n),
        lambda p, means, v, n: _error(p, v, n),
        lambda p, means, v, n: _error(n / n.sum(), v, n),
    ),
)
def draws_pooled(*arguments: Any, error: Any) -> Any:
    p, means, v, n = _moments(*arguments)
    return n @ means / n.sum(), error(p, means, v, n)


@mistake(
    "strata_weighted_equally",
    "You give every stratum's mean the same weight, although some strata are likelier than others.",
    SECTION,
    added=(False, True),
    in_error=(False, True),
)
def strata_weighted_equally(*arguments: Any, added: bool, in_error: bool) -> Any:
    p, means, v, n = _moments(*arguments)
    equal = np.full(len(p), 1 if added else 1 / len(p))
    return equal @ means, _error(equal if in_error else p, v, n)


@mistake(
    "estimate_misscaled",
    "Your estimate is not the strata's means, each times its probability. Each stratum's sum is "
    "divided by its own count, and as the probabilities sum to 1, nothing else is divided.",
    SECTION,
    weights=(
        lambda p, n: p * n,
        lambda p, n: p / len(p),
        lambda p, n: p * n / n.sum(),
        lambda p, n: p / n,
        lambda p, n: p / n.sum(),
        lambda p, n: p**2,
    ),
)
def estimate_misscaled(*arguments: Any, weights: Any) -> Any:
    p, means, v, n = _moments(*arguments)
    return weights(p, n) @ means, _error(p, v, n)


@mistake(
    "strata_left_out",
    "Some strata are missing from your sums. Check the range of your loop, and that it adds to "
    "its totals and does not overwrite them.",
    SECTION,
    # Those in the estimate, and those in the standard error.
    kept=(
        *((part, part) for part in (np.s_[1:], np.s_[:-1], np.s_[-1:], np.s_[:1])),
        (np.s_[-1:], np.s_[:]),
        (np.s_[:], np.s_[-1:]),
    ),
)
def strata_left_out(*arguments: Any, kept: tuple[slice, slice]) -> Any:
    (p, means, v, n), (first, second) = _moments(*arguments), kept
    return p[first] @ means[first], _error(p[second], v[second], n[second])


@mistake(
    "wrong_stratum",
    "A stratum's probability meets the draws of another stratum. Check the first argument that "
    "you give `sample_stratum`: the strata are counted from 0.",
    SECTION,
    index=(lambda j: 0, lambda j: j - 1),
)
def wrong_stratum(g: Function, sample: Any, *arguments: Any, index: Any) -> Any:
    return _combined(*_moments(g, lambda j, m, rng: sample(index(j), m, rng), *arguments))


@mistake(
    "counts_not_followed",
    "You share the draws out among the strata in your own way. Stratum j must get counts[j].",
    SECTION,
    shares=(
        lambda p, n: np.full(len(n), n[0]),
        lambda p, n: np.full(len(n), n.sum() // len(n)),
        lambda p, n: np.maximum(np.round(p * n.sum()), 2).astype(int),
    ),
)
def counts_not_followed(
    g: Function, sample: Any, probs: Array, counts: Array, rng: Generator, shares: Any
) -> Any:
    return _combined(*_moments(g, sample, probs, shares(probs, counts), rng))


@mistake(
    "g_left_out",
    "You take the mean or the variance of the draws themselves. Apply g to each draw first, and "
    "take both from its values.",
    SECTION,
    where=("both", "variance", "mean"),
)
def g_left_out(g: Function, sample: Any, p: Array, n: Array, rng: Generator, where: str) -> Any:
    draws = [sample(j, m, rng) for j, m in enumerate(n)]
    _, means, v, _ = _moments(np.asarray, lambda j, *_: draws[j], p, n, rng)
    if where != "both":
        _, g_means, g_v, _ = _moments(g, lambda j, *_: draws[j], p, n, rng)
        means, v = (g_means, v) if where == "variance" else (g(means), g_v)
    return _combined(p, means, v, n)


def _wrong_error(*arguments: Any, error: Any) -> Any:
    p, means, v, n = _moments(*arguments)
    return p @ means, error(p, v, n)


weights_not_squared = mistake(
    "weights_not_squared",
    "Your standard error weights each stratum's variance by its probability. What does "
    "multiplying a variable by p do to its variance?",
    SECTION,
    error=[lambda p, v, n: np.sqrt(p @ (v / n))],
)(_wrong_error)

error_lacks_weights = mistake(
    "error_lacks_weights",
    "The strata's probabilities are missing from your standard error. They weight the means in "
    "the estimate, so they must weight those means' errors too.",
    SECTION,
    error=(
        lambda p, v, n: np.sqrt((v / n).sum()),
        lambda p, v, n: np.sqrt((v / n).mean()),
        lambda p, v, n: _error(n / n.sum(), v, n),
    ),
)(_wrong_error)

errors_added = mistake(
    "errors_added",
    "You add the strata's standard errors. For independent terms it is the variances that add.",
    SECTION,
    error=[lambda p, v, n: p @ np.sqrt(v / n)],
)(_wrong_error)

variance_divides_by_count = mistake(
    "variance_divides_by_count",
    "Your sample variances divide by the count, as `np.var` does by default. With two draws in a "
    "stratum that halves its variance.",
    SECTION,
    error=[lambda p, v, n: _error(p, v * (n - 1) / n, n)],
)(_wrong_error)

error_has_wrong_counts = mistake(
    "error_has_wrong_counts",
    "Your standard error does not divide each stratum's variance by that stratum's own count, "
    "just once. That is what turns the variance of one draw into the variance of their mean. A "
    "formula with the total count holds only for proportional allocation.",
    SECTION,
    error=(
        lambda p, v, n: np.sqrt(p**2 @ v),
        lambda p, v, n: np.sqrt(p**2 @ v / n.sum()),
        lambda p, v, n: np.sqrt(p @ v / n.sum()),
        lambda p, v, n: _error(p, v, n * n.sum()),
        lambda p, v, n: _error(p, v, n - 1),
        lambda p, v, n: _error(p, v, n**2),
        lambda p, v, n: _error(p, v, np.sqrt(n)),
    ),
)(_wrong_error)

root_misplaced = mistake(
    "root_misplaced",
    "Your standard error mixes up variances and standard deviations. Add variances over the "
    "strata, and take one square root at the end.",
    SECTION,
    error=(lambda p, v, n: p**2 @ (v / n), lambda p, v, n: _error(p, np.sqrt(v), n)),
)(_wrong_error)


@mistake(
    "error_ignores_strata",
    "Your standard error includes the differences between the strata, which stratifying has "
    "removed. Only the variance within each stratum counts.",
    SECTION,
    error=(_pooled_error, lambda means, v, n: means.std(ddof=1) / np.sqrt(len(means))),
)
def error_ignores_strata(*arguments: Any, error: Any) -> Any:
    p, means, v, n = _moments(*arguments)
    return p @ means, error(means, v, n)


@mistake(
    "error_from_other_draws",
    "Your standard error has the right size on the whole, but does not come from the draws that "
    "gave the estimate. Draw once in each stratum.",
    SECTION,
)
def error_from_other_draws(*arguments: Any) -> Any:
    return tuple(_combined(*_moments(*arguments))[i] for i in (0, 1))
