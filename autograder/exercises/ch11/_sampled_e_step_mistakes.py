"""The known mistakes of `sampled_e_step`."""

from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import mistake
from course.core import Array

SECTION = "11.4 Monte Carlo EM"


def memberships(labels: Array, k: int) -> Array:
    """Indexed [completion, point, component]."""
    return labels[..., np.newaxis] == np.arange(k)


def powers(y: Array) -> Array:
    return np.vander(y, 3, increasing=True).T


def _labels(resp: Array, u: Array) -> Array:
    return (resp.cumsum(axis=1)[:, :-1] <= u[..., np.newaxis]).sum(axis=2)


def _shares(resp: Array, u: Array) -> Array:
    """How often each point gets each label, from uniforms indexed [completion, point]."""
    return memberships(_labels(resp, u), resp.shape[1]).mean(axis=0)


@mistake(
    "exact_e_step",
    "You share each point out by its responsibilities. That is the exact E-step, and the exercise "
    "asks for the one that draws labels.",
    SECTION,
)
def exact_e_step(y: Array, resp: Array, m: int, rng: Generator) -> Any:
    return powers(y) @ resp


@mistake(
    "likeliest_label",
    "Each point always gets its likeliest label. That is biased: the other labels must come up "
    "too, as often as `resp` says.",
    SECTION,
)
def likeliest_label(y: Array, resp: Array, m: int, rng: Generator) -> Any:
    return powers(y) @ memberships(resp.argmax(axis=1), resp.shape[1])


@mistake(
    "summed_not_averaged",
    "You add up the m completions, as if there were m times as many points. Take their mean.",
    SECTION,
)
def summed_not_averaged(y: Array, resp: Array, m: int, rng: Generator) -> Any:
    return m * powers(y) @ _shares(resp, rng.random((m, len(y))))


@mistake(
    "one_completion",
    "Your result has the noise of one completion, whatever m is. Draw new labels for each, and "
    "let all of them count.",
    SECTION,
)
def one_completion(y: Array, resp: Array, m: int, rng: Generator) -> Any:
    return powers(y) @ _shares(resp, rng.random((1, len(y))))


@mistake(
    "points_share_a_uniform",
    "One uniform decides the labels of all the points, which ties them together. Each point "
    "needs its own.",
    SECTION,
    completions=("each its own", "all the same"),
)
def points_share_a_uniform(y: Array, resp: Array, m: int, rng: Generator, completions: str) -> Any:
    return powers(y) @ _shares(resp, rng.random((m if completions == "each its own" else 1, 1)))


@mistake(
    "square_of_the_sum",
    "You square each component's sum. The statistic is the sum of the squares.",
    "11.3 EM for a Gaussian mixture",
    averaged_first=(False, True),
)
def square_of_the_sum(y: Array, resp: Array, m: int, rng: Generator, averaged_first: bool) -> Any:
    each = powers(y) @ memberships(_labels(resp, rng.random((m, len(y)))), resp.shape[1])
    counts, sums, _ = each.mean(axis=0)
    return counts, sums, sums**2 if averaged_first else (each[:, 1] ** 2).mean(axis=0)


def _drawn(resp: Array, m: int, rng: Generator) -> Array:
    return _shares(resp, rng.random((m, len(resp))))


@mistake(
    "wrong_divisor",
    "You divide your totals by the wrong number. They are averaged over the m completions alone, "
    "so the counts should add up to N.",
    SECTION,
    divisor=(lambda n, m: n * m, lambda n, m: n, lambda n, m: m * m, lambda n, m: m + 1),
)
def wrong_divisor(y: Array, resp: Array, m: int, rng: Generator, divisor: Any) -> Any:
    return powers(y) @ _drawn(resp, m, rng) * m / divisor(len(y), m)


@mistake(
    "earlier_completions_lost",
    "Your totals lose the earlier completions, because you reset them or divide them inside the "
    "loop. Add up all m, and divide once.",
    SECTION,
    divided=(False, True),
)
def earlier_completions_lost(y: Array, resp: Array, m: int, rng: Generator, divided: bool) -> Any:
    each = memberships(_labels(resp, rng.random((m, len(y)))), resp.shape[1])
    shares = (
        np.einsum("c,cij->ij", (1 / m) ** np.arange(1, m + 1), each) if divided else each[0] / m
    )
    return powers(y) @ shares


@mistake(
    "some_not_averaged",
    "You divide only some of the three statistics by m. Each is a mean over the completions.",
    SECTION,
    summed=((0, 1, 1), (0, 0, 1), (1, 0, 0)),
)
def some_not_averaged(y: Array, resp: Array, m: int, rng: Generator, summed: Any) -> Any:
    return m ** np.array(summed)[:, np.newaxis] * (powers(y) @ _drawn(resp, m, rng))


@mistake(
    "means_for_sums",
    "You divide the sums and squares by each label's count. That belongs to the M-step: here they "
    "are divided by m alone.",
    SECTION,
)
def means_for_sums(y: Array, resp: Array, m: int, rng: Generator) -> Any:
    counts, sums, squares = powers(y) @ _drawn(resp, m, rng)
    return counts, sums / (counts + 1e-12), squares / (counts + 1e-12)


@mistake(
    "not_squared",
    "Your third statistic adds up the points themselves, or their doubles. It needs y**2.",
    SECTION,
    factor=(1, 2),
)
def not_squared(y: Array, resp: Array, m: int, rng: Generator, factor: int) -> Any:
    counts, sums, _ = powers(y) @ _drawn(resp, m, rng)
    return counts, sums, factor * sums


@mistake(
    "new_labels_for_each_statistic",
    "You draw new labels for a statistic. All three must come from the same completions, or a "
    "variance made from them can even be negative.",
    SECTION,
    sets=((0, 1, 2), (0, 0, 1), (0, 1, 1)),
)
def new_labels_for_each_statistic(y: Array, resp: Array, m: int, rng: Generator, sets: Any) -> Any:
    shares = rng.multinomial(m, resp, (3, len(y))) / m
    return [row @ shares[which] for row, which in zip(powers(y), sets, strict=True)]


@mistake(
    "a_coin_for_each_label",
    "You decide each label by a coin of its own, so a point can get two labels or none. One draw "
    "must choose among them.",
    SECTION,
)
def a_coin_for_each_label(y: Array, resp: Array, m: int, rng: Generator) -> Any:
    return powers(y) @ rng.binomial(m, resp) / m


@mistake(
    "repeated_labels_count_once",
    "`totals[labels] += …` adds only once where a label is repeated. Use a loop, `np.add.at` or "
    "`np.bincount`.",
    SECTION,
    across=("points", "completions"),
)
def repeated_labels_count_once(y: Array, resp: Array, m: int, rng: Generator, across: str) -> Any:
    each = memberships(_labels(resp, rng.random((m, len(y)))), resp.shape[1])
    if across == "completions":
        return powers(y) @ each.any(axis=0) / m
    last = each & (each.cumsum(axis=1) == each.sum(axis=1, keepdims=True))
    return powers(y) @ last.mean(axis=0)


@mistake(
    "labels_from_the_wrong_law",
    "Your labels do not follow each point's own row of `resp`. Draw point i's with the "
    "probabilities `resp[i]`.",
    SECTION,
    law=(lambda resp: resp[0], lambda resp: resp.mean(axis=0), lambda resp: 1 / resp.shape[1]),
)
def labels_from_the_wrong_law(y: Array, resp: Array, m: int, rng: Generator, law: Any) -> Any:
    return powers(y) @ _drawn(np.broadcast_to(law(resp), resp.shape), m, rng)


@mistake(
    "weighted_again",
    "You weight each drawn label by its responsibility. The draw has used that already: a labelled "
    "point counts in full.",
    SECTION,
)
def weighted_again(y: Array, resp: Array, m: int, rng: Generator) -> Any:
    return powers(y) @ (resp * _drawn(resp, m, rng))


@mistake(
    "majority_label",
    "You give each point the label that it drew most often. Average the statistics over the "
    "completions, and do not vote on the labels.",
    SECTION,
)
def majority_label(y: Array, resp: Array, m: int, rng: Generator) -> Any:
    return powers(y) @ memberships(_drawn(resp, m, rng).argmax(axis=1), resp.shape[1])


@mistake(
    "completions_off_by_one",
    "You draw one completion too many or too few. Look at the range of your loop.",
    SECTION,
    extra=(1, -1),
)
def completions_off_by_one(y: Array, resp: Array, m: int, rng: Generator, extra: int) -> Any:
    each = memberships(_labels(resp, rng.random((m + extra, len(y)))), resp.shape[1])
    return powers(y) @ each.sum(axis=0) / m


MISTAKES = [
    exact_e_step,
    likeliest_label,
    summed_not_averaged,
    one_completion,
    points_share_a_uniform,
    square_of_the_sum,
    wrong_divisor,
    earlier_completions_lost,
    some_not_averaged,
    means_for_sums,
    not_squared,
    new_labels_for_each_statistic,
    a_coin_for_each_label,
    repeated_labels_count_once,
    labels_from_the_wrong_law,
    weighted_again,
    majority_label,
    completions_off_by_one,
]
