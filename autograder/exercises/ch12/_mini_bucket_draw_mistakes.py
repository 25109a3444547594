"""The known mistakes of `mini_bucket_draw`."""

import math
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.exercises.ch12._proposal import Bucket, draw, laws, mixture, tables
from autograder.exercises.ch12._tables import Pair, conditional, draw_from
from autograder.properties import mistake
from course.core import Array

SECTION = "12.10 A proposal whose weights are bounded"
BACKWARDS = "12.5 Drawing backwards"


def _sum(terms: Any) -> Any:
    return sum(terms)


def _product(terms: Any) -> Any:
    return math.prod(terms)


def _equal_mixture(parts: Any, j: int) -> Any:
    return sum(conditional(psi ** (1 / w), j) for w, psi in parts) / len(parts)


def _reweighted(*arguments: Any, weight: Any) -> Any:
    """`weight` is given p̃ at each draw, and a row of q's factors for each variable."""
    x, weights = draw(*arguments)
    q = np.array([_at(law, x) for law in laws(arguments[1])])
    return x, weight(weights * q.prod(axis=0), q)


def _at(table: Array, x: Array) -> Array:
    """The entries of a table that is ready to broadcast."""
    return np.asarray(table[tuple(np.minimum(x, np.subtract(table.shape, 1)).T)])


power_missing = mistake(
    "power_missing",
    "You draw in proportion to ψ, or to ψ^w. A mini-bucket's law is in proportion to ψ^(1/w), "
    "and without that power the weights can exceed U.",
    SECTION,
    rule=(
        lambda parts, j: sum(w * conditional(psi, j) for w, psi in parts),
        lambda parts, j: sum(w * conditional(psi**w, j) for w, psi in parts),
    ),
)(draw)

mixed_before_normalising = mistake(
    "mixed_before_normalising",
    "You mix powered tables that do not sum to 1, so the largest drowns the others. Make each "
    "mini-bucket's row a law after its power is taken, and then mix the laws.",
    SECTION,
    rule=(
        lambda parts, j: conditional(_sum(w * psi ** (1 / w) for w, psi in parts), j),
        lambda parts, j: conditional(_sum(w * conditional(f, j) ** (1 / w) for w, f in parts), j),
    ),
)(draw)


@mistake(
    "equal_mixture",
    "You mix the mini-buckets equally, in the draw or in q. In both, each one's share of the "
    "mixture is its weight.",
    SECTION,
    rules=(
        (_equal_mixture, _equal_mixture),
        (_equal_mixture, mixture),
        (mixture, _equal_mixture),
        (mixture, lambda parts, j: len(parts) * _equal_mixture(parts, j)),
    ),
)
def equal_mixture(factors: Any, buckets: Any, n: int, rng: Generator, rules: Any) -> Any:
    q, weights = tables(factors, buckets, rules[1])
    x = draw_from(q if rules[0] is rules[1] else _product(laws(buckets, rules[0])), n, rng)
    return x, weights[tuple(x.T)]


product_for_mixture = mistake(
    "product_for_mixture",
    "You draw from the product of the mini-buckets. That is a proposal too, but this exercise "
    "asks for their mixture: a weighted sum of their laws.",
    SECTION,
    rule=(
        lambda parts, j: conditional(_product(psi for _, psi in parts), j),
        lambda parts, j: conditional(_product(psi ** (1 / w) for w, psi in parts), j),
    ),
)(draw)

one_mini_bucket_used = mistake(
    "one_mini_bucket_used",
    "You draw from just one mini-bucket of each bucket, always the same. Does your loop overwrite "
    "the mixture where it should add to it?",
    SECTION,
    rule=(
        lambda parts, j: conditional(mixture(parts[:1], j), j),
        lambda parts, j: conditional(mixture(parts[-1:], j), j),
    ),
)(draw)

draws_forwards = mistake(
    "draws_forwards",
    "Every table is read with its other variables at state 0, as if they had not been drawn yet. "
    "Start with the variable that was eliminated last.",
    BACKWARDS,
    rule=[
        lambda parts, j: mixture(
            [
                (w, psi[(slice(None),) * (j + 1) + (slice(1),) * (psi.ndim - j - 1)])
                for w, psi in parts
            ],
            j,
        )
    ],
)(draw)


@mistake(
    "likeliest_state_taken",
    "You take the likeliest state of each variable. Draw it from the mixture.",
    BACKWARDS,
)
def likeliest_state_taken(factors: Any, buckets: Any, n: int, rng: Generator) -> Any:
    x = np.zeros((n, len(buckets)), dtype=int)
    for j, law in reversed(list(enumerate(laws(buckets)))):
        x[:, j] = _at(law.argmax(axis=j, keepdims=True), x)
    return x, tables(factors, buckets)[1][tuple(x.T)]


@mistake(
    "scope_order_ignored",
    "You index a table as if its scope were in increasing order. Follow the scope, in `factors` "
    "and in `buckets` alike.",
    BACKWARDS,
    where=("buckets", "factors"),
)
def scope_order_ignored(factors: Any, buckets: Any, n: int, rng: Generator, where: str) -> Any:
    if where == "buckets":
        return draw(factors, [[(w, tuple(sorted(s)), t) for w, s, t in b] for b in buckets], n, rng)
    x, inverse = draw([], buckets, n, rng)
    return x, inverse * _product(t[tuple(x.T[sorted(s)])] for s, t in factors)


@mistake(
    "only_the_chosen_part",
    "Your draws are right, but a weight divides by the law of the one mini-bucket that you "
    "picked. Any of them could have given that state, so q is the whole mixture.",
    SECTION,
    with_share=(False, True),
)
def only_the_chosen_part(
    factors: Any, buckets: Any, n: int, rng: Generator, with_share: bool
) -> Any:
    x, weights = draw(factors, buckets, n, rng)
    for bucket in (bucket for bucket in buckets if len(bucket) > 1):
        shares = np.array([[w] for w, _, _ in bucket])
        own = np.array([conditional(t ** (1 / w), 0)[tuple(x.T[list(s)])] for w, s, t in bucket])
        cdf = (shares * own).cumsum(axis=0)
        picked = (rng.random(n) * cdf[-1] >= cdf[:-1]).sum(axis=0)
        weights = weights * cdf[-1] / (own * shares**with_share)[picked, np.arange(n)]
    return x, weights


@mistake(
    "variables_share_a_uniform",
    "All the variables of a draw use the same uniform, which ties them together in a way that q "
    "does not. Each needs a fresh one.",
    BACKWARDS,
)
def variables_share_a_uniform(factors: Any, buckets: Any, n: int, rng: Generator) -> Any:
    x, u = np.zeros((n, len(buckets)), dtype=int), rng.random(n)
    for j, law in reversed(list(enumerate(laws(buckets)))):
        cdf = law.cumsum(axis=j)
        for _ in range(law.shape[j] - 1):
            x[:, j] += u >= _at(cdf, x)
    return x, tables(factors, buckets)[1][tuple(x.T)]


@mistake(
    "draws_are_copies",
    "All the rows of one call are the same. Each draw needs uniforms of its own, and a list or a "
    "row of its own to be kept in.",
    BACKWARDS,
    weights_too=(True, False),
)
def draws_are_copies(*arguments: Any, weights_too: bool) -> Any:
    x, weights = draw(*arguments)
    return x[:1].repeat(len(x), axis=0), weights[:1].repeat(len(x)) if weights_too else weights


@mistake(
    "columns_reversed",
    "Your columns are in the order of drawing. Column j must hold variable j.",
    BACKWARDS,
)
def columns_reversed(*arguments: Any) -> Any:
    x, weights = draw(*arguments)
    return x[:, ::-1], weights


@mistake(
    "impossible_draws_not_kept",
    "You drop or replace the draws that have p̃ = 0. They count, with a weight of 0: without them "
    "the mean weight is too large.",
    SECTION,
    replaced=(False, True),
)
def impossible_draws_not_kept(
    factors: Any, buckets: Any, n: int, rng: Generator, replaced: bool
) -> Any:
    q, weights = tables(factors, buckets)
    x = draw_from(q * (weights > 0) if replaced else q, n, rng)
    x = x[weights[tuple(x.T)] > 0]
    return x, weights[tuple(x.T)]


@mistake(
    "target_from_the_buckets",
    "You take p̃ from the tables in `buckets`. They hold messages too, so factors count more than "
    "once. Take it from `factors`.",
    SECTION,
)
def target_from_the_buckets(factors: Any, buckets: list[Bucket], n: int, rng: Generator) -> Any:
    return draw([(s, t) for bucket in buckets for _, s, t in bucket], buckets, n, rng)


@mistake(
    "factors_left_out",
    "Your draws are right, but factors are missing from the p̃ in their weights. It is the product "
    "of every one of `factors`.",
    SECTION,
    kept=(np.s_[:0], np.s_[:-1], np.s_[1:], np.s_[-1:]),
)
def factors_left_out(factors: list[Pair], *arguments: Any, kept: slice) -> Any:
    return draw(factors[kept], *arguments)


weights_normalised = mistake(
    "weights_normalised",
    "Your weights are divided by their sum, their mean, the largest of them or n. Return p̃/q "
    "itself, whose mean estimates Z.",
    SECTION,
    weight=(
        lambda p, q: (w := p / q.prod(axis=0)) / w.sum(),
        lambda p, q: (w := p / q.prod(axis=0)) / w.mean(),
        lambda p, q: (w := p / q.prod(axis=0)) / w.max(),
        lambda p, q: p / q.prod(axis=0) / len(p),
    ),
)(_reweighted)

weight_lacks_q = mistake(
    "weight_lacks_q",
    "Your weights are p̃ alone. Divide by the probability with which the draw was made.",
    SECTION,
    weight=[lambda p, q: p],
)(_reweighted)

weight_inverted = mistake(
    "weight_inverted",
    "Your weight has q on top. A state that q draws too often must count for less: it is p̃/q.",
    SECTION,
    weight=(lambda p, q: q.prod(axis=0) / p, lambda p, q: q.prod(axis=0) * p),
)(_reweighted)

logarithms_returned = mistake(
    "logarithms_returned",
    "You return the logarithms of the weights. The contract asks for p̃/q itself.",
    SECTION,
    weight=[lambda p, q: np.log(p / q.prod(axis=0))],
)(_reweighted)

q_not_a_product = mistake(
    "q_not_a_product",
    "Your q is not the product of one probability for each variable. Check that it starts at 1 "
    "for every draw, and that each step multiplies it, and does not overwrite it or add to it.",
    SECTION,
    weight=(
        lambda p, q: p / q[0],
        lambda p, q: p / q.sum(axis=0),
        lambda p, q: p / (1 + q.sum(axis=0)),
        lambda p, q: p / q.prod(axis=0).cumprod(),
    ),
)(_reweighted)
