"""The known mistakes of `delayed_rejection`. In the formulas p is the weights, q the proposal."""

from functools import partial
from typing import Any

import numpy as np

from autograder.exercises.ch09._problems import ALGORITHM, RULE, capped
from autograder.exercises.ch09._two_tries import flows, transition, trimmed, walk
from autograder.properties import Mistake, mistake
from course import mcmc
from course.core import Array


def _chain(name: str, explanation: str, section: str, *matrices: Any) -> Mistake:
    return mistake(name, explanation, section, matrix=matrices)(walk)


def _second(name: str, explanation: str, *rules: Any) -> Mistake:
    return _chain(name, explanation, RULE, *(partial(transition, second=rule) for rule in rules))


def _flow(indices: str, refusal: Any = lambda alpha: 1 - alpha, tie: int = 0) -> Any:
    """A flow from the indices of its weight, first proposal, rejection and second proposal.

    A factor without indices is left out, and `tie` stands for 0/0.
    """

    def rule(p: Array, q: Array, alpha: Array) -> Array:
        factors = zip(indices.split(","), (p, q, refusal(alpha), q), strict=True)
        used = [factor if index else 1.0 for index, factor in factors]
        there = np.einsum(f"{indices},xyz->xyz", *used, np.ones(3 * p.shape))
        return np.where(there + there.T == 0, tie, trimmed(there))

    return rule


def _back(formula: Any) -> Any:
    """The flow there is right, and ``formula(p, q, alpha)`` is taken for the flow back."""
    return lambda *parts: capped(formula(*parts), flows(*parts))


@mistake(
    "both_tries_recorded",
    "A step with a rejection can add two states to your path. It is one step, so record the state "
    "once, when both tries are decided.",
    ALGORITHM,
)
def both_tries_recorded(*arguments: Any) -> Any:
    path = walk(*arguments)
    return np.repeat(path, 1 + (np.diff(path, prepend=arguments[2]) == 0))


@mistake(
    "start_included",
    "Your path begins with x0. Return the n states after it.",
    ALGORITHM,
    extra=(0, 1),
)
def start_included(*arguments: Any, extra: int) -> Any:
    return [arguments[2], *walk(*arguments)][: arguments[3] + extra]


@mistake(
    "rejections_not_repeated",
    "You record nothing when both tries are rejected. That is a step too, and repeats the state.",
    ALGORITHM,
)
def rejections_not_repeated(*arguments: Any) -> Any:
    path = walk(*arguments)
    return [x for x, before in zip(path, [arguments[2], *path], strict=False) if x != before]


zero_flow_mishandled = _second(
    "zero_flow_mishandled",
    "Your chain goes wrong only with a state of weight 0 or a move that cannot be undone. A "
    "rejected y of weight 0 still leads to a second try, and a route back with no flow means a "
    "rejection. Settle α(z, y) before you divide, since it may be 0/0.",
    lambda p, q, alpha: trimmed(flows(p, q, alpha)) * (p > 0)[:, np.newaxis],
    lambda p, q, alpha: np.maximum(trimmed(flows(p, q, alpha)), np.outer(p == 0, p == 0)),
)

MISTAKES = [
    _chain(
        "no_second_try",
        "Your second tries are missing, or come from the wrong row. After a rejection, propose "
        "from the row of the rejected state, not from that of x.",
        ALGORITHM,
        mcmc.metropolis_transition,
        partial(transition, origin="x"),
        partial(transition, origin="x", second=_flow("x,xy,xy,xz")),
        partial(transition, origin="x", second=_flow("x,xy,xy,yz", tie=1)),
    ),
    _chain(
        "first_ratio_wrong",
        "The proposal probabilities are missing from your ordinary acceptance probability α, or "
        "upside down in it. It is that of exercise 1, with the move back on top.",
        RULE,
        partial(transition, first=lambda p, q: capped(p, p[:, np.newaxis])),
        partial(transition, first=lambda p, q: capped(p * q, (p * q).T)),
    ),
    _chain(
        "ends_at_rejected_state",
        "When the second try fails, your chain is left at y, which it had rejected. It must stay "
        "where the step began.",
        ALGORITHM,
        partial(transition, fallback="y"),
    ),
    _second(
        "rejection_left_out",
        "Your flows leave out the chance that the first proposal is rejected. A route reaches its "
        "second try only after that, and the chance differs at its two ends.",
        _flow("x,xy,,yz"),
        _back(lambda p, q, alpha: flows(p, q, 0 * alpha).T),
    ),
    _second(
        "rejection_factor_wrong",
        "Your flows hold the wrong chance of a rejection. A route from a by way of b needs the "
        "chance that a chain at a, having proposed b, does not accept it.",
        _flow("x,xy,xy,yz", lambda alpha: alpha),
        _flow("x,xy,xy,yz", lambda alpha: alpha, tie=1),
        _flow("x,xy,yx,yz"),
    ),
    _second(
        "proposal_factor_wrong",
        "A proposal probability in your flows is missing or belongs to another move. Each route "
        "has two, one into y and one out of y, and neither cancels with those of the route back.",
        *map(_flow, ["x,xy,xy,", "x,,xy,yz", "x,,xy,", "x,xy,xy,xz", "x,xy,xy,zy", "x,yx,xy,zy"]),
        _flow("x,xy,xy,xz", tie=1),
    ),
    _second(
        "weight_left_out",
        "Your flows lack the weight of the state that they start from. The two routes start from "
        "different states, so it does not cancel.",
        _flow(",xy,xy,yz"),
    ),
    _second(
        "weights_alone",
        "You judge the second try by the weights alone. Detailed balance compares the "
        "probabilities of the two whole routes.",
        _flow("x,,,"),
    ),
    _second(
        "second_try_judged_as_a_first",
        "You judge the second try by the ordinary rule, as if z had been proposed in one move. "
        "Compare the flows along the whole route from x by way of y to z, and back.",
        lambda p, q, alpha: alpha[:, np.newaxis],
        lambda p, q, alpha: alpha,
    ),
    _second(
        "second_ratio_inverted",
        "Your ratio of flows is upside down. The route back, from z by way of y to x, goes on top.",
        lambda *parts: capped(flows(*parts), flows(*parts).T),
        lambda *parts: trimmed(flows(*parts).T) * (flows(*parts).T > 0),
    ),
    _second(
        "second_try_always_accepted",
        "You accept every second try. Either it has no test of its own, or your flow along the "
        "route just taken comes out as 0, which it never should.",
        lambda *_: 1,
    ),
    _second(
        "no_way_back_accepted",
        "You accept a second try whose route back has no flow. Then the ratio is 0, and the chain "
        "stays at x.",
        lambda *parts: np.where(flows(*parts).T == 0, 1, trimmed(flows(*parts))),
    ),
    _second(
        "uniform_reused",
        "One uniform decides both your tries. After a rejection it is known to be large, so the "
        "second try needs a fresh one.",
        lambda p, q, alpha: capped(
            np.maximum(trimmed(flows(p, q, alpha)) - alpha[..., np.newaxis], 0),
            1 - alpha[..., np.newaxis],
        ),
    ),
    both_tries_recorded,
    start_included,
    rejections_not_repeated,
]
