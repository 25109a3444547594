"""The known mistakes of `importance_resample`."""

from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import mistake
from course.core import Array, LogDensity, Sampler

SECTION = "4.7 From weights back to draws"
WEIGHTS = "4.1 Draw from the wrong law, and correct"


def _pool(
    log_p: LogDensity, sample_q: Sampler, log_q: LogDensity, n: int, m: int, rng: Generator
) -> tuple[Array, Array, Array]:
    x = sample_q(n, rng)
    return x, log_p(x), log_q(x)


def _pick(x: Array, log_weights: Array, m: int, rng: Generator, replace: bool = True) -> Array:
    weights = np.exp(log_weights - log_weights.max())
    return rng.choice(x, m, replace, weights / weights.sum())


@mistake(
    "indices_returned",
    "You return positions in the pool. Return the draws that stand at those positions.",
    SECTION,
)
def indices_returned(*arguments: Any) -> Any:
    x, target, proposal = _pool(*arguments)
    return _pick(np.arange(len(x)), target - proposal, *arguments[-2:])


@mistake(
    "without_replacement",
    "You pick without replacement. A heavy draw must be free to come up many times.",
    SECTION,
    unless_short=(False, True),
)
def without_replacement(*arguments: Any, unless_short: bool) -> Any:
    (x, target, proposal), (m, rng) = _pool(*arguments), arguments[-2:]
    return _pick(x, target - proposal, m, rng, replace=unless_short and m > len(x))


@mistake(
    "new_pool_for_each_pick",
    "Every pick has a pool of its own, which costs m times as many draws. Make one pool, and pick "
    "from it m times.",
    SECTION,
)
def new_pool_for_each_pick(*arguments: Any) -> Any:
    log_p, sample_q, log_q, n, m, rng = arguments
    x = sample_q(m * n, rng).reshape(m, n)
    # Adding Gumbel noise to log weights and taking the largest is a pick by weight.
    return x[np.arange(m), np.argmax(log_p(x) - log_q(x) + rng.gumbel(size=(m, n)), axis=1)]


@mistake(
    "weights_ignored",
    "Your picks follow q and not p, so the weights have no effect. Do you give all the draws the "
    "same chance, or take the picks from a second pool, to which the weights do not belong?",
    SECTION,
)
def weights_ignored(*arguments: Any) -> Any:
    (x, _, _), (m, rng) = _pool(*arguments), arguments[-2:]
    return x[rng.integers(len(x), size=m)]


@mistake(
    "proposal_left_out",
    "Your weight is p alone. It must also undo how often q puts the point in the pool.",
    WEIGHTS,
)
def proposal_left_out(*arguments: Any) -> Any:
    x, target, _ = _pool(*arguments)
    return _pick(x, target, *arguments[-2:])


@mistake(
    "weight_inverted",
    "Your weight is q/p. A point that q draws too often must count for less: the target is on top.",
    WEIGHTS,
)
def weight_inverted(*arguments: Any) -> Any:
    x, target, proposal = _pool(*arguments)
    return _pick(x, proposal - target, *arguments[-2:])


@mistake(
    "largest_not_subtracted",
    "Your method is right, but exp overflows or underflows when log_p is far from 0, and a clip "
    "or an epsilon does not mend that. Shift the log weights first, so that the largest weight is "
    "1.",
    "4.4 Unknown constants",
)
def largest_not_subtracted(*arguments: Any) -> Any:
    (x, target, proposal), (m, rng) = _pool(*arguments), arguments[-2:]
    weights = np.exp(target - proposal)
    return rng.choice(x, m, p=weights / weights.sum())


@mistake(
    "zero_weights_mishandled",
    "You are right unless log_p is -inf at a draw. Such a draw stays in the pool with a weight of "
    "0. If you shift by the mean, the least or the first log weight, that may be -inf: use the "
    "largest.",
    "4.4 Unknown constants",
)
def zero_weights_mishandled(*arguments: Any) -> Any:
    x, target, proposal = _pool(*arguments)
    return _pick(x, np.nan_to_num(target - proposal, neginf=0), *arguments[-2:])


def _running_shares(log_weights: Array) -> Array:
    totals = np.exp(log_weights - log_weights.max()).cumsum()
    return np.asarray(totals / totals[-1])


@mistake(
    "picks_spread_evenly",
    "Your picks are spread over the pool more evenly than chance would, as in systematic or "
    "stratified resampling. Here each pick must be independent of the others.",
    SECTION,
    systematic=(True, False),
)
def picks_spread_evenly(*arguments: Any, systematic: bool) -> Any:
    (x, target, proposal), (m, rng) = _pool(*arguments), arguments[-2:]
    u = (np.arange(m) + rng.random(1 if systematic else m)) / m
    return x[_running_shares(target - proposal).searchsorted(u)]


@mistake(
    "one_pick_repeated",
    "All the picks of a call are the same draw. Each pick needs randomness of its own.",
    SECTION,
    heaviest=(False, True),
)
def one_pick_repeated(*arguments: Any, heaviest: bool) -> Any:
    (x, target, proposal), (m, rng) = _pool(*arguments), arguments[-2:]
    noise = 0 if heaviest else rng.gumbel(size=len(x))
    return np.full(m, x[np.argmax(target - proposal + noise)])


@mistake(
    "heaviest_kept",
    "You keep the m heaviest draws. Pick at random, so that a light draw has its chance too and a "
    "heavy one can come up many times.",
    SECTION,
    take=(lambda x, m: x[:m], np.resize),
)
def heaviest_kept(*arguments: Any, take: Any) -> Any:
    x, target, proposal = _pool(*arguments)
    return take(x[np.argsort(proposal - target)], arguments[-2])


@mistake(
    "sizes_confused",
    "You use n where m belongs, or m where n does. The pool has n draws, and m picks are returned.",
    SECTION,
    sizes=(lambda n, m: (n, n), lambda n, m: (m, m), lambda n, m: (m, n)),
)
def sizes_confused(*arguments: Any, sizes: Any) -> Any:
    log_p, sample_q, log_q, n, m, rng = arguments
    n, m = sizes(n, m)
    x = sample_q(n, rng)
    # A pool that is too small may have no weight at all.
    return _pick(x, np.maximum(log_p(x) - log_q(x), -1e9), m, rng)


@mistake(
    "running_total_not_normalised",
    "You compare a uniform on [0, 1) with running totals that do not end at 1, so only the start "
    "of the pool is ever picked. Making the largest weight 1 does not normalise the weights.",
    SECTION,
)
def running_total_not_normalised(*arguments: Any) -> Any:
    (x, target, proposal), (m, rng) = _pool(*arguments), arguments[-2:]
    totals = np.exp(target - proposal - np.max(target - proposal)).cumsum()
    return x[totals.searchsorted(rng.random(m))]


@mistake(
    "weights_of_other_draws",
    "A pick goes by the weight of a different draw of the pool. Is your index off by one?",
    SECTION,
)
def weights_of_other_draws(*arguments: Any) -> Any:
    x, target, proposal = _pool(*arguments)
    return _pick(np.roll(x, 1), target - proposal, *arguments[-2:])


@mistake(
    "logs_mishandled",
    "You add or divide the log densities. The logarithm of the ratio p/q is their difference.",
    WEIGHTS,
    log_weight=(np.add, np.divide),
)
def logs_mishandled(*arguments: Any, log_weight: Any) -> Any:
    x, target, proposal = _pool(*arguments)
    return _pick(x, log_weight(target, proposal), *arguments[-2:])
