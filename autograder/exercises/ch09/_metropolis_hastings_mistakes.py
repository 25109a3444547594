"""The known mistakes of `metropolis_hastings`."""

import math
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy import special

from autograder.exercises.ch09._problems import ALGORITHM, RULE
from autograder.properties import Mistake, mistake


def _usual(new: float, old: float, back: float, there: float, u: float) -> bool:
    return math.log(u) < new - old + back - there


def _walk(*arguments: Any, accepts: Any = _usual, slip: str = "") -> list[Any]:
    """`accepts` is given ln p~ at the new and old states, ln q back and there, and a uniform."""
    log_p, propose, log_q, x0, n, rng = arguments
    x, y, path = x0, x0, []
    for u in [rng.random()] * n if slip == "one uniform" else rng.random(n).tolist():
        below = x0 if slip == "density of x0" else y if slip == "density of y" else x
        y = propose(x0 if slip == "from x0" else y if slip == "from y" else x, rng)
        if accepts(log_p(y), log_p(below), log_q(x, y), log_q(y, x), u):
            x = propose(x, rng) if slip == "drawn again" else y
            x = int(x) if slip == "whole" else x
        path.append(y if slip == "y recorded" else x)
    return path


def _accepting(name: str, explanation: str, section: str, *rules: Any) -> Mistake:
    return mistake(name, explanation, section, accepts=rules)(_walk)


def _slipping(name: str, explanation: str, *slips: str) -> Mistake:
    return mistake(name, explanation, ALGORITHM, slip=slips)(_walk)


def _signs(*signs: int) -> Any:
    """The usual rule, with each of the four logarithms kept (1), left out (0) or negated (−1)."""
    a, b, c, d = signs
    return lambda new, old, back, there, u: _usual(
        a and a * new, b and b * old, c and c * back, d and d * there, u
    )


def _by_log_ratio(rule: Any) -> Any:
    return lambda new, old, back, there, u: rule(new - old + back - there, u)


@mistake(
    "rejections_not_repeated",
    "You record a state only when a proposal is accepted. A rejection is a step too, and must "
    "repeat the present state: that is how likely states gain their weight.",
    ALGORITHM,
    then=("try again", "go on", "leave a zero"),
)
def rejections_not_repeated(
    log_p: Any, propose: Any, log_q: Any, x: Any, n: int, rng: Generator, then: str
) -> Any:
    path: list[Any] = []
    tries = 0
    while (len(path) if then == "try again" else tries) < n:
        y, tries = propose(x, rng), tries + 1
        if _usual(log_p(y), log_p(x), log_q(x, y), log_q(y, x), rng.random()):
            path.append(x := y)
        elif then == "leave a zero":
            path.append(0)
    return path


@mistake(
    "start_included",
    "Your path begins with x0. Return the n states after it, one for each proposal.",
    ALGORITHM,
    extra=(0, 1),
)
def start_included(*arguments: Any, extra: int) -> Any:
    return [arguments[3], *_walk(*arguments)][: arguments[4] + extra]


@mistake(
    "steps_not_recorded",
    "Your chain takes steps that are missing from the result. Record the state after every one "
    "of the n steps, from the first on, with no burn-in or thinning.",
    ALGORITHM,
    thinned=(True, False),
)
def steps_not_recorded(*arguments: Any, thinned: bool) -> Any:
    *given, n, rng = arguments
    return _walk(*given, 2 * n, rng)[1::2] if thinned else _walk(*given, n + 1, rng)[1:]


@mistake(
    "impossible_proposals_redrawn",
    "When a proposal lands where the target is zero, you draw another. That changes the proposal's "
    "law, so log_q no longer describes it. Reject the proposal, and repeat the state.",
    ALGORITHM,
)
def impossible_proposals_redrawn(log_p: Any, propose: Any, *rest: Any) -> Any:
    def until_possible(x: Any, rng: Generator) -> Any:
        y = propose(x, rng)
        while log_p(y) == -math.inf:
            y = propose(x, rng)
        return y

    return _walk(log_p, until_possible, *rest)


@mistake(
    "never_moves",
    "Your chain stays at x0. That leaves every law invariant, and samples none of them. An "
    "accepted proposal must become the present state.",
    ALGORITHM,
)
def never_moves(*arguments: Any) -> Any:
    return np.full(arguments[4], arguments[3])


@mistake(
    "states_made_whole",
    "Your chain is right on whole-numbered states, and wrong on others. Look for an array of "
    "integers or a call of int, which cuts off their fractions.",
    ALGORITHM,
    slip=("", "whole"),
)
def states_made_whole(*arguments: Any, slip: str) -> Any:
    return np.array(_walk(*arguments, slip=slip), int)


zero_density_mishandled = _accepting(
    "zero_density_mishandled",
    "Your chain goes wrong only where log_p or log_q is −inf. A proposal of an impossible state, "
    "or one that cannot be undone, has a ratio of 0: it is rejected, and the state is repeated.",
    RULE,
    lambda new, old, back, there, u: _usual(new, old, there if back < -1e9 else back, there, u),
)

MISTAKES = [
    _accepting(
        "hastings_ratio_inverted",
        "Your ratio of proposal densities is upside down. The move back, from the proposal to the "
        "present state, goes on top. Mind that log_q takes the destination first.",
        RULE,
        _signs(1, 1, -1, -1),
    ),
    _accepting(
        "hastings_ratio_omitted",
        "Your ratio has only the target in it. The proposal cancels only when it is symmetric.",
        RULE,
        _signs(1, 1, 0, 0),
    ),
    _accepting(
        "hastings_ratio_incomplete",
        "One of the two proposal densities is missing from your ratio, or both are on one side. "
        "The move back goes on top, and the move there underneath.",
        RULE,
        *(_signs(1, 1, *pair) for pair in [(1, 0), (0, 1), (1, -1), (-1, 1)]),
    ),
    _accepting(
        "ratio_inverted",
        "Your chain prefers unlikely states, because the target is upside down in your ratio. The "
        "proposed state goes on top, with the move back from it.",
        RULE,
        _signs(-1, -1, -1, -1),
        _signs(-1, -1, 1, 1),
    ),
    _accepting(
        "target_ratio_incomplete",
        "Your ratio does not compare the target at the two states. It needs the proposed state's "
        "density on top, and the present state's underneath.",
        RULE,
        _signs(1, 0, 1, 1),
        _signs(0, 0, 1, 1),
    ),
    _accepting(
        "logs_divided",
        "You divide logarithms as if they were densities. The logarithm of a ratio is a "
        "difference, and that of a product is a sum.",
        ALGORITHM,
        lambda new, old, back, there, u: u < new * back / (old * there),
        lambda new, old, back, there, u: u < (new + back) / (old + there),
    ),
    _accepting(
        "log_ratio_against_u",
        "You compare the logarithm of the ratio with u. Both sides must be on the same scale.",
        ALGORITHM,
        _by_log_ratio(lambda log_ratio, u: u < log_ratio),
    ),
    _accepting(
        "always_accepts",
        "Your test turns nothing down. That happens if ln u, which is negative, is compared "
        "with the plain ratio, or if max stands for min.",
        ALGORITHM,
        lambda *_: True,
        _by_log_ratio(lambda log_ratio, u: math.log(u) < math.exp(min(log_ratio, 0))),
    ),
    _accepting(
        "comparison_reversed",
        "You accept just when you should reject. The larger the ratio, the more often u should "
        "lead to a move.",
        ALGORITHM,
        lambda *terms: not _usual(*terms),
        _by_log_ratio(lambda log_ratio, u: math.log(u) > log_ratio),
    ),
    _accepting(
        "threshold_not_uniform",
        "You compare the ratio with something other than a uniform draw. Only that accepts a "
        "ratio r below 1 with probability r.",
        ALGORITHM,
        _by_log_ratio(lambda log_ratio, u: log_ratio >= 0),
        _by_log_ratio(lambda log_ratio, u: log_ratio > -math.log(2)),
        _by_log_ratio(lambda log_ratio, u: special.ndtri(u) < math.exp(min(log_ratio, 0))),
    ),
    _accepting(
        "uphill_always_accepted",
        "You accept every proposal at which the target is higher. That is right only for a "
        "symmetric proposal: a move uphill that is hard to undo must sometimes be rejected.",
        RULE,
        lambda new, old, *rest: new > old or _usual(new, old, *rest),
    ),
    _accepting(
        "accepts_too_seldom",
        "Your chain keeps the target, but moves less often than it should, as a lazy chain or "
        "Barker's rule r/(1 + r) does. A proposal whose ratio is at least 1 is always accepted.",
        RULE,
        _by_log_ratio(lambda log_ratio, u: u < 1 - 1 / (1 + math.exp(log_ratio))),
        _by_log_ratio(lambda log_ratio, u: u < math.exp(min(log_ratio, 0)) / 2),
    ),
    _slipping(
        "density_not_updated",
        "The density that you compare with is not the present state's. A stored density must "
        "change when a proposal is accepted, and only then.",
        "density of x0",
        "density of y",
    ),
    _slipping(
        "proposes_from_wrong_state",
        "Your proposals do not start from the present state. That is x0 only until a move is "
        "accepted, and the last proposal only if it was accepted.",
        "from x0",
        "from y",
    ),
    _slipping(
        "proposal_recorded",
        "You record each proposal, even one that is rejected. Record the state that the chain is "
        "in once the step is decided.",
        "y recorded",
    ),
    _slipping(
        "proposal_drawn_twice",
        "You judge one proposal and then move to another. Call propose once in a step, and keep "
        "its result.",
        "drawn again",
    ),
    _slipping(
        "uniform_reused",
        "One uniform decides all your steps, so their decisions depend on each other. Draw a "
        "fresh one for each step.",
        "one uniform",
    ),
    rejections_not_repeated,
    start_included,
    steps_not_recorded,
    impossible_proposals_redrawn,
    never_moves,
]
