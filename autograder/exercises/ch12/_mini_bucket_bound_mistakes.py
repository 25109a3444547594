"""The known mistakes of `mini_bucket_bound`."""

import math
from typing import Any

import numpy as np

from autograder.exercises.ch12._tables import (
    Pair,
    Split,
    hoelder,
    mini_buckets,
    misread,
    whole,
)
from autograder.properties import mistake
from course.models import Factor

SECTION = "12.8 Mini-buckets"
BUCKETS = "12.2 Buckets and messages"


def constants(factors: list[Pair], split: Split, send: Any = hoelder) -> list[float]:
    """The logarithms of the messages that have no variable left."""
    return [m.log_total for _, _, m in mini_buckets(factors, split, send) if not m.scope]


def _sending(factors: list[Pair], split: Split, send: Any) -> Any:
    try:
        return sum(constants(factors, split, send))
    except FloatingPointError:
        return math.nan


def _resplit(factors: list[Pair], split: Split, parts: Any) -> Any:
    return sum(constants(factors, lambda bucket: parts(split(bucket))))


def _times(message: Factor, number: float) -> Factor:
    return Factor(message.scope, message.log_table + math.log(number))


def _overflowing(message: Factor) -> Factor:
    """As code without logarithms, which gives NaN where a value is too large for a float."""
    if np.isinf(message.table).any():
        raise FloatingPointError
    return message


weights_ignored = mistake(
    "weights_ignored",
    "Each of your mini-buckets sends a plain sum. That is a bound too, but a much looser one: "
    "raise the product to 1/w before the sum, and the sum to w after it.",
    SECTION,
    send=[lambda psi, x, w: psi.sum_out(x)],
)(_sending)

one_power_missing = mistake(
    "one_power_missing",
    "Your weighted sum has only one of its two powers. The power w after the sum undoes the power "
    "1/w before it, so that doubling ψ doubles the message.",
    SECTION,
    send=(
        lambda psi, x, w: (psi ** (1 / w)).sum_out(x),
        lambda psi, x, w: psi.sum_out(x) ** w,
        lambda psi, x, w: (psi**w).sum_out(x),
        lambda psi, x, w: psi.sum_out(x) ** (1 / w),
    ),
)(_sending)

powers_swapped = mistake(
    "powers_swapped",
    "Your powers are the wrong way round. The large one, 1/w, goes inside the sum.",
    SECTION,
    send=[lambda psi, x, w: hoelder(psi, x, 1 / w)],
)(_sending)

same_power_twice = mistake(
    "same_power_twice",
    "You use the same power before the sum and after it. The second must undo the first.",
    SECTION,
    send=(
        lambda psi, x, w: (psi ** (1 / w)).sum_out(x) ** (1 / w),
        lambda psi, x, w: (psi**w).sum_out(x) ** w,
        lambda psi, x, w: _overflowing((psi ** (1 / w)).sum_out(x) ** (1 / w)),
    ),
)(_sending)

weight_multiplies = mistake(
    "weight_multiplies",
    "You multiply or divide by a mini-bucket's weight. In a weighted sum it enters only through "
    "powers. Mind that `psi ** 1 / w` is not ψ^(1/w).",
    SECTION,
    send=(
        lambda psi, x, w: _times(psi.sum_out(x), w),
        lambda psi, x, w: _times((psi ** (1 / w)).sum_out(x), w),
        lambda psi, x, w: _times(hoelder(psi, x, w), w),
        lambda psi, x, w: _times(psi.sum_out(x), 1 / w) ** w,
    ),
)(_sending)

maximum_for_weighted_sum = mistake(
    "maximum_for_weighted_sum",
    "Some of your mini-buckets send a maximum, which is the limit of a weight of 0. Here each one "
    "sends the weighted sum with the weight that `split` gave it.",
    SECTION,
    send=(
        lambda psi, x, w: psi.sum_out(x) if w == 1 else psi.max_out(x),
        lambda psi, x, w: psi.max_out(x),
    ),
)(_sending)


@mistake(
    "unweighted_bound",
    "One of your mini-buckets sends a plain sum and the others a maximum. That is the bound for "
    "weights of 1 and 0. Use the weights that `split` returns.",
    SECTION,
)
def unweighted_bound(factors: list[Pair], split: Split) -> Any:
    def first_takes_all(bucket: list[Pair]) -> Any:
        return [(float(r == 0), part) for r, (_, part) in enumerate(split(bucket))]

    return _sending(factors, first_takes_all, lambda f, x, w: f.sum_out(x) if w else f.max_out(x))


messages_rescaled = mistake(
    "messages_rescaled",
    "You normalise or average the messages, and lose their scale. That scale is what becomes U.",
    BUCKETS,
    send=(
        lambda psi, x, w: m.normalised() if (m := hoelder(psi, x, w)).scope else m,
        lambda psi, x, w: _times(hoelder(psi, x, w), psi.sizes[x] ** -w),
    ),
)(_sending)

equal_weights = mistake(
    "equal_weights",
    "You give the mini-buckets of a bucket equal weights. Use those that `split` returns.",
    SECTION,
    parts=[lambda parts: [(1 / len(parts), part) for _, part in parts]],
)(_resplit)

mini_buckets_lost = mistake(
    "mini_buckets_lost",
    "Not every mini-bucket of a split bucket sends a message. Is the line that stores the message "
    "outside your loop over them?",
    SECTION,
    parts=(lambda parts: parts[-1:], lambda parts: parts[:1], lambda parts: parts[:2]),
)(_resplit)

whole_bucket_in_each_part = mistake(
    "whole_bucket_in_each_part",
    "A mini-bucket's product includes factors of the others, which then count more than once. "
    "Start each product afresh, from that mini-bucket's own pairs.",
    SECTION,
    parts=(
        lambda parts: [(w, [f for _, part in parts for f in part]) for w, _ in parts],
        lambda parts: [
            (w, [f for _, part in parts[: r + 1] for f in part]) for r, (w, _) in enumerate(parts)
        ],
    ),
)(_resplit)

factors_summed_separately = mistake(
    "factors_summed_separately",
    "You eliminate the variable from each factor alone. Multiply the factors of a mini-bucket "
    "first, so that they all see the same state of it.",
    BUCKETS,
    parts=[lambda parts: [(w, [f]) for w, part in parts for f in part]],
)(_resplit)

adds_the_factors = mistake(
    "adds_the_factors",
    "You add a mini-bucket's tables. That is right for logarithms, but these hold the values.",
    BUCKETS,
    parts=[lambda parts: [(w, [_added(part)]) for w, part in parts]],
)(_resplit)


def _added(part: list[Pair]) -> Pair:
    total = Factor.product(Factor(scope, table) for scope, table in part)
    return total.scope, total.log_table


tables_not_transposed = mistake(
    "tables_not_transposed",
    "You treat each table as if its scope were in increasing order. Reshaping does not move an "
    "axis: a table must be transposed before it is lined up with the others.",
    BUCKETS,
    parts=(
        lambda parts: [(w, [misread(f) for f in part]) for w, part in parts],
        lambda parts: [(w, [(tuple(sorted(s)), t) for s, t in part]) for w, part in parts],
    ),
)(_resplit)


@mistake(
    "bucket_not_split",
    "You return the exact ln Z, so each bucket is being multiplied out whole. Every mini-bucket "
    "must send a message of its own.",
    SECTION,
)
def bucket_not_split(factors: list[Pair], split: Split) -> Any:
    return sum(constants(factors, whole))


@mistake(
    "message_scope_out_of_order",
    "A message's scope lists its variables in the order in which you met them, but its table has "
    "them in increasing order. The two must agree.",
    BUCKETS,
)
def message_scope_out_of_order(factors: list[Pair], split: Split) -> Any:
    parts: list[list[Pair]] = []

    def noting(bucket: list[Pair]) -> Any:
        parts.extend(part for _, part in split(bucket))
        return split(bucket)

    def send(psi: Factor, x: int, w: float) -> Factor:
        met = dict.fromkeys(v for scope, _ in parts.pop(0) for v in scope if v != x)
        return Factor(tuple(met), hoelder(psi, x, w).log_table)

    return _sending(factors, noting, send)


@mistake(
    "order_reversed",
    "You eliminate the last variable first. That gives a bound too, but another one: start at 0.",
    SECTION,
)
def order_reversed(factors: list[Pair], split: Split) -> Any:
    steps = mini_buckets(factors, split, backwards=True)
    return sum(m.log_total for _, _, m in steps if not m.scope)


@mistake(
    "messages_dropped",
    "Messages that still have variables never reach a later bucket. Put each one back among the "
    "pairs that are not yet used.",
    BUCKETS,
)
def messages_dropped(factors: list[Pair], split: Split) -> Any:
    def send(psi: Factor, x: int, w: float) -> Factor:
        return m**0 if (m := hoelder(psi, x, w)).scope else m

    return _sending(factors, split, send)


@mistake(
    "constants_lost",
    "Not all the messages that have no variable left are multiplied into U. A graph in several "
    "pieces gives one for each piece, at any step, and U is the product of them all.",
    SECTION,
    kept=(-1, 0),
)
def constants_lost(factors: list[Pair], split: Split, kept: int) -> Any:
    return constants(factors, split)[kept]


@mistake(
    "last_message_missing",
    "The last variable's message is missing from U. Check that your loop reaches variable d − 1, "
    "and what becomes of a message that has no variable left.",
    SECTION,
    kept=(np.s_[:-1], np.s_[:0]),
)
def last_message_missing(factors: list[Pair], split: Split, kept: slice) -> Any:
    return sum(constants(factors, split)[kept])


@mistake(
    "constants_added",
    "You add the messages that have no variable left. U is their product, so it is their "
    "logarithms that add.",
    SECTION,
    total=(np.logaddexp.reduce, lambda logs: np.logaddexp.reduce([0, *logs])),
)
def constants_added(factors: list[Pair], split: Split, total: Any) -> Any:
    return total(constants(factors, split))


@mistake(
    "logarithm_missing",
    "You return U itself, or the sum of its factors. The contract asks for ln U.",
    SECTION,
    total=(np.prod, np.sum),
)
def logarithm_missing(factors: list[Pair], split: Split, total: Any) -> Any:
    return total(np.exp(constants(factors, split)))


@mistake(
    "wrong_logarithm",
    "Your U is right, but you do not return its natural logarithm, taken once.",
    SECTION,
    convert=(lambda log: log / math.log(10), lambda log: log / math.log(2), np.log, np.negative),
)
def wrong_logarithm(factors: list[Pair], split: Split, convert: Any) -> Any:
    return convert(sum(constants(factors, split)))
