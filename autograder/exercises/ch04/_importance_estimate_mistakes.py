"""The known mistakes of `importance_estimate`."""

from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import mistake
from course.core import Array, Function, LogDensity, Sampler

SECTION = "4.1 Draw from the wrong law, and correct"


def _draw(
    g: Function, log_p: LogDensity, sample_q: Sampler, log_q: LogDensity, n: int, rng: Generator
) -> tuple[Array, Array, Array]:
    x = sample_q(n, rng)
    return g(x), log_p(x), log_q(x)


@mistake(
    "weight_inverted",
    "Your weight is q/p. A point that q draws too often must count for less: the target is on top.",
    SECTION,
)
def weight_inverted(*arguments: Any) -> Any:
    values, target, proposal = _draw(*arguments)
    return np.mean(np.exp(proposal - target) * values)


@mistake(
    "self_normalised",
    "You divide by the sum of the weights, which is biased. With both densities normalised, the "
    "estimate is a plain mean over the n draws.",
    "4.4 Unknown constants",
    total=(np.sum, np.mean),
)
def self_normalised(*arguments: Any, total: Any) -> Any:
    values, target, proposal = _draw(*arguments)
    return total(np.exp(target - proposal) * values) / np.exp(target - proposal).sum()


@mistake(
    "weights_ignored",
    "You average g over the draws with no weights, which estimates its mean under q, not under p.",
    SECTION,
)
def weights_ignored(*arguments: Any) -> Any:
    return _draw(*arguments)[0].mean()


@mistake(
    "proposal_left_out",
    "Your weight is p alone. It must also undo how often q proposes the point.",
    SECTION,
)
def proposal_left_out(*arguments: Any) -> Any:
    values, target, _ = _draw(*arguments)
    return np.mean(np.exp(target) * values)


@mistake(
    "logs_mishandled",
    "log_p and log_q give logarithms. The logarithm of a ratio is their difference, and it must "
    "go through exp before it multiplies g.",
    SECTION,
    weight=(
        np.subtract,
        np.divide,
        lambda a, b: np.exp(a / b),
        lambda a, b: np.exp(a + b),
        lambda a, b: np.exp(a) - np.exp(b),
    ),
)
def logs_mishandled(*arguments: Any, weight: Any) -> Any:
    values, target, proposal = _draw(*arguments)
    return np.mean(weight(target, proposal) * values)


@mistake(
    "wrong_divisor",
    "Your terms are right, but their sum is not divided by n, once. Every draw counts, even one "
    "whose weight or g is zero.",
    SECTION,
    divisor=(
        lambda terms: 1,
        lambda terms: len(terms) - 1,
        lambda terms: len(terms) ** 2,
        lambda terms: max(np.count_nonzero(terms), 1),
    ),
)
def wrong_divisor(*arguments: Any, divisor: Any) -> Any:
    values, target, proposal = _draw(*arguments)
    terms = np.exp(target - proposal) * values
    return terms.sum() / divisor(terms)


@mistake(
    "zero_weights_mishandled",
    "You are right unless the target is zero at a draw. Such a draw has a weight of 0, and still "
    "counts as one of the n: it is neither dropped nor replaced.",
    SECTION,
)
def zero_weights_mishandled(*arguments: Any) -> Any:
    values, target, proposal = _draw(*arguments)
    return np.mean((np.exp(target - proposal) * values)[target > -np.inf])


@mistake(
    "largest_subtracted",
    "You subtract the largest log weight and never put it back. That factor cancels in a ratio "
    "of weights, but not in a plain mean.",
    "4.4 Unknown constants",
)
def largest_subtracted(*arguments: Any) -> Any:
    values, target, proposal = _draw(*arguments)
    return np.mean(np.exp(target - proposal - np.max(target - proposal)) * values)


@mistake(
    "separate_draws",
    "You evaluate g, p and q at different sets of draws. Each weight belongs to its own draw, so "
    "draw once.",
    SECTION,
    apart=(0, 2),
)
def separate_draws(*arguments: Any, apart: int) -> Any:
    parts = list(_draw(*arguments))
    parts[apart] = _draw(*arguments)[apart]
    return np.mean(parts[0] * np.exp(parts[1] - parts[2]))


@mistake(
    "means_multiplied",
    "You multiply the mean weight by the mean of g. Each value of g must meet its own weight "
    "before the mean is taken.",
    SECTION,
)
def means_multiplied(*arguments: Any) -> Any:
    values, target, proposal = _draw(*arguments)
    return np.exp(target - proposal).mean() * values.mean()


@mistake(
    "g_left_out",
    "You average the weights, or the weighted draws, and never apply g.",
    SECTION,
    instead=(np.asarray, np.ones_like),
)
def g_left_out(g: Function, *arguments: Any, instead: Any) -> Any:
    values, target, proposal = _draw(instead, *arguments)
    return np.mean(np.exp(target - proposal) * values)


@mistake(
    "g_of_weighted_draws",
    "You apply g after weighting the draws. Apply it to each draw as it is, and weight its value.",
    SECTION,
    order=(lambda g, terms: g(terms).mean(), lambda g, terms: g(terms.mean())),
)
def g_of_weighted_draws(g: Function, *arguments: Any, order: Any) -> Any:
    x, target, proposal = _draw(np.asarray, *arguments)
    return order(g, np.exp(target - proposal) * x)


@mistake(
    "sign_lost",
    "The negative values of g are lost, or lose their sign. Do you take the logarithm of g? Only "
    "the weights are sure to have one.",
    SECTION,
    positive=(np.abs, lambda values: np.maximum(values, 0), np.asarray),
)
def sign_lost(*arguments: Any, positive: Any) -> Any:
    values, target, proposal = _draw(*arguments)
    return np.mean(np.exp(target - proposal + np.log(positive(values))))


@mistake(
    "too_few_draws",
    "Your estimate rests on fewer than n draws: on one, or on n − 1. Check what you ask of "
    "sample_q, and that your loop adds a term for each of the n.",
    SECTION,
    form=("one", "last term", "one skipped", "one short"),
)
def too_few_draws(*arguments: Any, form: str) -> Any:
    values, target, proposal = _draw(*arguments)
    terms = np.exp(target - proposal) * values
    if form == "one short":
        return terms[1:].mean()
    kept = terms[1:].sum() if form == "one skipped" else terms[0]
    return kept if form == "one" else kept / len(terms)


@mistake(
    "terms_not_averaged",
    "You return a value for each draw. The estimate is one number, the mean of the terms.",
    SECTION,
)
def terms_not_averaged(*arguments: Any) -> Any:
    values, target, proposal = _draw(*arguments)
    return np.exp(target - proposal) * values


@mistake(
    "weights_guarded",
    "You are right for ordinary numbers, but not where a weight is extreme. A clip or a cut-off "
    "changes those terms, and a rare event is made of nothing else. "
    "Work from the logarithms as they are, and count every draw.",
    "4.3 Rare events",
    weight=(
        lambda a, b: np.exp(np.clip(a - b, -50, 50)),
        lambda a, b: np.minimum(np.exp(a - b), 10),
    ),
)
def weights_guarded(*arguments: Any, weight: Any) -> Any:
    values, target, proposal = _draw(*arguments)
    return np.mean(weight(target, proposal) * values)
