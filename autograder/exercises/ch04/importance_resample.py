"""Sampling-importance-resampling. Given the pool, the number of picks of a point is binomial."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy import stats

from autograder.exercises.ch04._problems import Problem
from autograder.properties import (
    Exercise,
    Experiment,
    Finite,
    FollowsLaw,
    Holds,
    Property,
    Returns,
    Test,
    mistake,
)
from course import importance
from course.core import Array, LogDensity, Sampler

CONTRACT = r"""
- `log_p`, `sample_q` and `log_q` are as in the last exercise: `log_p` may be off by ±1000, and
  may be `-inf` at some of the draws, though not at all of them.
- Make one pool of `n` draws of the proposal. Then pick from that pool `m` times, independently and
  with replacement, each time with probabilities in proportion to the weights. Either of `m` and
  `n` may be the larger.
- Return the `m` picked draws, in any order. `rng.choice` is allowed.
"""

SECTION = "4.7 From weights back to draws"
WEIGHTS = "4.1 Draw from the wrong law, and correct"


def _count(point: float, picks: Array) -> Array:
    return np.isclose(picks, point).sum(axis=1)


def _tests(problem: Problem, n: int, m: int, calls: int) -> list[Test]:
    """The order is free, so the tests count each point's picks in a call."""
    arguments = (problem.log_p, problem.sample_q, problem.log_q, n, m)
    runs = Experiment(f"m = {m}, {problem.describe(n)}", arguments, Returns("picks", (m,)), calls)
    weights, chances = problem.pools(n)
    possible = problem.weights > 0
    tests: list[Test] = []
    for point, totals in zip(problem.x[possible], weights.T[possible], strict=True):
        shares = np.minimum(totals / weights.sum(axis=1), 1)
        law = Finite.categorical(stats.binom.pmf(np.arange(m + 1)[:, None], m, shares) @ chances)
        picks = runs.values(f"number of picks of x = {point:g}", partial(_count, point))
        tests.append(FollowsLaw(picks, law))
    in_support = runs.values(
        "picks are all draws of q at which p > 0",
        lambda picks: sum(_count(point, picks) for point in problem.x[possible]) == m,
    )
    return [Holds(in_support, lambda picks: f"One call gave {picks[:8].tolist()}."), *tests]


def _property(title: str, *cases: list[Test]) -> Property:
    """A stray pick is the plainest failure to report, but a pass should show a frequency."""
    tests = [test for case in cases for test in case]
    return Property(title, [tests[1], tests[0], *tests[2:]])


THREE_POINTS = Problem((-2.5, 0.5, 2.25), p=(0.2, 0.7, 0.1), q=(0.45, 0.2, 0.35), offset=1.5)
WITH_ZERO = Problem((-1.5, 0.25, 3.5), p=(0.0, 0.35, 0.65), q=(0.25, 0.6, 0.15), offset=-2)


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
)
def without_replacement(*arguments: Any) -> Any:
    x, target, proposal = _pool(*arguments)
    return _pick(x, target - proposal, arguments[-2], arguments[-1], replace=False)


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
    "You pick all draws of the pool with the same chance, so the picks follow q and not p.",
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
    "Your method is right, but exp overflows or underflows when log_p is far from 0. Shift the "
    "log weights first, so that the largest weight is 1.",
    "4.4 Unknown constants",
)
def largest_not_subtracted(*arguments: Any) -> Any:
    (x, target, proposal), (m, rng) = _pool(*arguments), arguments[-2:]
    weights = np.exp(target - proposal)
    return rng.choice(x, m, p=weights / weights.sum())


EXERCISE = Exercise(
    name="importance_resample",
    chapter=4,
    parameters="log_p, sample_q, log_q, n, m, rng",
    contract=CONTRACT,
    reference=importance.importance_resample,
    properties=[
        _property(
            "Picks go by weight, independently, from one pool of n",
            _tests(THREE_POINTS, n=2, m=7, calls=900),
            _tests(THREE_POINTS, n=5, m=3, calls=700),
        ),
        _property("Draws of weight zero are never picked", _tests(WITH_ZERO, 31, 6, calls=400)),
        _property(
            "Right when log_p is off by ±1000",
            _tests(replace(THREE_POINTS, offset=1000), n=9, m=9, calls=250),
            _tests(replace(THREE_POINTS, offset=-1000), n=8, m=1, calls=250),
        ),
    ],
    mistakes=[
        indices_returned,
        without_replacement,
        new_pool_for_each_pick,
        weights_ignored,
        proposal_left_out,
        weight_inverted,
        largest_not_subtracted,
    ],
    time_limit=30,
)
