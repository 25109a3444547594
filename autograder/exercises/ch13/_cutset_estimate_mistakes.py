"""The known mistakes of `cutset_estimate`."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.exercises.ch13._ring import Tables, joint_mass, results
from autograder.properties import Mistake, mistake
from course.core import Array

WEIGHTS, MARGINALS = "13.10 Cutset importance sampling", "13.11 The marginals of the rest"


def _conditionals(joint: Array) -> Array:
    return joint / np.maximum(joint.sum(axis=1, keepdims=True), 1e-300)


@mistake(
    "not_divided_by_q",
    "Your weights are Z(c) alone. A state that is drawn often must count for less each time.",
    WEIGHTS,
)
def not_divided_by_q(tables: Tables, q: Array, query: int, n: int, rng: Generator) -> Any:
    return results(joint_mass(tables, query), np.ones(len(q)), rng.multinomial(n, q))


@mistake(
    "ring_left_open",
    "You sum over the far end of the last table, or leave that table out. It closes the ring: its "
    "far end is the cutset too, and is fixed at c.",
    WEIGHTS,
    summed=(True, False),
)
def ring_left_open(
    tables: Tables, q: Array, query: int, n: int, rng: Generator, summed: bool
) -> Any:
    last = np.ones(tables[-1].shape) * (tables[-1].sum(axis=1, keepdims=True) if summed else 1)
    return results(joint_mass([*tables[:-1], last], query), q, rng.multinomial(n, q))


@mistake("sum_of_weights", "You return the sum of the weights, where Z is their mean.", WEIGHTS)
def sum_of_weights(tables: Tables, q: Array, query: int, n: int, rng: Generator) -> Any:
    z, marginal = results(joint_mass(tables, query), q, rng.multinomial(n, q))
    return n * z, marginal


@mistake(
    "conditionals_not_weighted",
    "You average the conditionals equally, as if c had come from the target. It came from q.",
    MARGINALS,
)
def conditionals_not_weighted(tables: Tables, q: Array, query: int, n: int, rng: Generator) -> Any:
    joint, counts = joint_mass(tables, query), rng.multinomial(n, q)
    return results(joint, q, counts)[0], counts @ _conditionals(joint) / n


@mistake(
    "mass_counted_twice",
    "Z(c) enters your marginal twice: in the weight, and in a conditional that is not normalised.",
    MARGINALS,
)
def mass_counted_twice(tables: Tables, q: Array, query: int, n: int, rng: Generator) -> Any:
    joint, counts = joint_mass(tables, query), rng.multinomial(n, q)
    twice = joint * joint.sum(axis=1, keepdims=True)
    return results(joint, q, counts)[0], results(twice, q, counts)[1]


@mistake(
    "one_side_only",
    "Your conditional uses only the tables from the cutset up to the query. Those on the way back "
    "round the ring bear on it too.",
    MARGINALS,
)
def one_side_only(tables: Tables, q: Array, query: int, n: int, rng: Generator) -> Any:
    forward = _conditionals(reduce(np.matmul, tables[:query]))
    joint = forward * joint_mass(tables, query).sum(axis=1, keepdims=True)
    return results(joint, q, rng.multinomial(n, q))


@mistake(
    "weight_upside_down",
    "Z(c) or q(c) is misplaced in your weight. The mass goes on top, and the chance of the draw "
    "below.",
    WEIGHTS,
    weight=(lambda z, q: z * q, lambda z, q: q / z, lambda z, q: 1 / q),
)
def weight_upside_down(
    tables: Tables, q: Array, query: int, n: int, rng: Generator, weight: Any
) -> Any:
    joint = joint_mass(tables, query)
    weights = weight(np.where(q > 0, joint.sum(axis=1), 1), np.where(q > 0, q, 1))
    return results(
        _conditionals(joint) * weights[:, np.newaxis], np.ones(len(q)), rng.multinomial(n, q)
    )


@mistake(
    "not_drawn_from_q",
    "You draw the cutset uniformly. It must come from `q`, the law that the weights undo.",
    WEIGHTS,
    divisor=("q", "uniform"),
)
def not_drawn_from_q(
    tables: Tables, q: Array, query: int, n: int, rng: Generator, divisor: str
) -> Any:
    uniform = (q > 0) / (q > 0).sum()
    return results(
        joint_mass(tables, query), q if divisor == "q" else uniform, rng.multinomial(n, uniform)
    )


@mistake(
    "one_draw_for_all",
    "Your results come from a single state of the cutset, whatever n is. Make n draws, and let all "
    "count.",
    WEIGHTS,
)
def one_draw_for_all(tables: Tables, q: Array, query: int, n: int, rng: Generator) -> Any:
    return results(joint_mass(tables, query), q, rng.multinomial(1, q))


@mistake(
    "repeats_count_once",
    "A state that is drawn several times counts only once. You may reuse its sums, but it must "
    "count as often as it was drawn.",
    WEIGHTS,
    over_n=(False, True),
)
def repeats_count_once(
    tables: Tables, q: Array, query: int, n: int, rng: Generator, over_n: bool
) -> Any:
    seen = np.sign(rng.multinomial(n, q))
    z, marginal = results(joint_mass(tables, query), q, seen)
    return z * (seen.sum() / n if over_n else 1), marginal


@mistake(
    "cutset_summed",
    "You sum over the cutset too, which gives the exact answer. Here its states must be drawn from "
    "`q`.",
    WEIGHTS,
)
def cutset_summed(tables: Tables, q: Array, query: int, n: int, rng: Generator) -> Any:
    return results(joint_mass(tables, query), q, q)


@mistake(
    "two_ways_combined_wrongly",
    "Your Z(c) does not come from the product of the two ways round the ring. For each state of "
    "the query, multiply the mass of one way by that of the other, and only then sum.",
    WEIGHTS,
    combine=(
        lambda out, back: out,
        lambda out, back: out + back,
        lambda out, back: out * back.sum(axis=1, keepdims=True),
    ),
)
def two_ways_combined_wrongly(
    tables: Tables, q: Array, query: int, n: int, rng: Generator, combine: Any
) -> Any:
    out, back = reduce(np.matmul, tables[:query]), reduce(np.matmul, tables[query:]).T
    return results(combine(out, back), q, rng.multinomial(n, q))


@mistake(
    "wrong_variable",
    "Your marginal is that of a neighbour of the query. Table i joins the variables i and i + 1, "
    "so count again how many tables lead from the cutset to the query.",
    MARGINALS,
    by=(1, -1),
    at_the_end=("stays", "goes on"),
)
def wrong_variable(
    tables: Tables, q: Array, query: int, n: int, rng: Generator, by: int, at_the_end: str
) -> Any:
    other = (query + by) % len(tables) or (query if at_the_end == "stays" else 0)
    joint = joint_mass(tables, other) if other else np.diag(joint_mass(tables, 1).sum(axis=1))
    return results(joint, q, rng.multinomial(n, q))


@mistake(
    "two_sets_of_draws",
    "Your marginal and your estimate of Z come from different draws. Draw the states once, for "
    "both.",
    MARGINALS,
)
def two_sets_of_draws(tables: Tables, q: Array, query: int, n: int, rng: Generator) -> Any:
    z, marginals = results(joint_mass(tables, query), q, rng.multinomial(n, q, 2))
    return z[0], marginals[1]


def _marginal(name: str, explanation: str, *marginals: Callable[..., Array]) -> Mistake:
    """Z is right. The marginal is a function of the draws' weights, conditionals and q, and rng."""

    def run(tables: Tables, q: Array, query: int, n: int, rng: Generator, marginal: Any) -> Any:
        c = q.cumsum()[:-1].searchsorted(rng.random(n), side="right")
        joint = joint_mass(tables, query)[c]
        weights = joint.sum(axis=1) / q[c]
        return weights.mean(), marginal(weights, _conditionals(joint), q[c], rng)

    return mistake(name, explanation, MARGINALS, marginal=marginals)(run)


MISTAKES = [
    not_divided_by_q,
    ring_left_open,
    sum_of_weights,
    conditionals_not_weighted,
    mass_counted_twice,
    one_side_only,
    weight_upside_down,
    not_drawn_from_q,
    one_draw_for_all,
    repeats_count_once,
    cutset_summed,
    two_ways_combined_wrongly,
    wrong_variable,
    two_sets_of_draws,
    _marginal(
        "marginal_not_normalised",
        "Your marginal does not sum to 1. Each conditional must, and their weighted sum is divided "
        "by the sum of the weights.",
        lambda w, p, q, rng: w @ p / len(w),
        lambda w, p, q, rng: w @ p,
        lambda w, p, q, rng: w * w * q @ p / w.sum(),
        lambda w, p, q, rng: w * q @ p / w.sum(),
        lambda w, p, q, rng: w @ p / w.mean(),
    ),
    _marginal(
        "marginal_has_other_weights",
        "Your marginal weights the conditionals by Z(c) or by 1/q(c) alone. It needs the same "
        "weights as the estimate of Z.",
        lambda w, p, q, rng: w * q @ p / (w @ q),
        lambda w, p, q, rng: 1 / q @ p / (1 / q).sum(),
    ),
    _marginal(
        "last_conditional_only",
        "Your marginal is the conditional of one draw alone. Add up the weighted conditionals of "
        "them all.",
        lambda w, p, q, rng: p[-1],
    ),
    _marginal(
        "query_sampled",
        "You draw a state of the query, or take its likeliest, and count that. Average the whole "
        "conditional, which you know exactly.",
        lambda w, p, q, rng: w @ rng.multinomial(1, p) / w.sum(),
        lambda w, p, q, rng: w @ np.eye(p.shape[1])[p.argmax(axis=1)] / w.sum(),
    ),
]
