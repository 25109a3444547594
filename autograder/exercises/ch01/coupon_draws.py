"""Coupon collecting with a wish list. The number of draws has a law that can be computed."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import (
    Exercise,
    Experiment,
    Finite,
    FollowsLaw,
    Holds,
    Independent,
    Property,
    Returns,
    mistake,
)
from course.core import Array

CONTRACT = r"""
- Each draw gives one coupon, of type $j$ with probability `probs[j]`, independently of the rest.
  A collector stops at the first draw that leaves them with at least `wanted[j]` coupons of every
  type $j$. Both arguments are arrays.
- `wanted[j]` may be 0, and `probs[j]` may then be 0 too. At least one coupon is wanted.
- Return `n` whole numbers: how many draws each of `n` independent collectors made, the last
  draw included. `rng.choice` is allowed.
"""

SECTION = "1.7 A simulation of random length"
# Collectors who need more draws than this are counted together.
LONG = 40


@cache
def _still_collecting(probs: tuple[float, ...], wanted: tuple[int, ...]) -> Array:
    """P(more than t draws are needed) for t = 0, 1, …, until that is too small to matter."""
    chance = np.zeros([copies + 1 for copies in wanted])  # of each list of coupons still wanted
    chance[wanted] = 1.0
    tail = [1.0]
    while tail[-1] > 1e-17:
        moved = np.zeros_like(chance)
        for j, p in enumerate(probs):
            source, target = np.moveaxis(chance, j, 0), np.moveaxis(moved, j, 0)
            target[:-1] += p * source[1:]
            target[:1] += p * source[:1]
        moved.flat[0] = 0.0  # those who have just finished leave
        chance = moved
        tail.append(chance.sum())
    return np.array(tail)


def reference(probs: Array, wanted: Array, n: int, rng: Generator) -> Array:
    """Draws from the exact law, with no simulation."""
    return np.searchsorted(-_still_collecting(tuple(probs), tuple(wanted)), -rng.random(n))


def _collectors(
    probs: tuple[float, ...], wanted: tuple[int, ...], n: int, calls: int
) -> Experiment:
    return Experiment(
        f"probs = {probs}, wanted = {wanted} and n = {n}",
        (np.array(probs), np.array(wanted), n),
        Returns("numbers of draws", (n,), whole=True),
        calls,
    )


def _follows_law(run: Experiment) -> FollowsLaw:
    probs, wanted, _ = run.arguments  # type: ignore[misc]
    tail = np.append(_still_collecting(tuple(probs), tuple(wanted))[:LONG], 0.0)
    law = Finite(np.arange(1, len(tail)), np.maximum(-np.diff(tail), 0))
    return FollowsLaw(run.values("number of draws", lambda t: np.minimum(t, len(tail) - 1)), law)


ONE_OF_EACH = _collectors((0.6, 0.15, 0.25), (1, 1, 1), n=1001, calls=4)
WISH_LIST = _collectors((0.3, 0.2, 0.0, 0.5), (2, 0, 0, 3), n=1001, calls=4)
FEW = _collectors((0.35, 0.65), (1, 2), n=3, calls=600)
# On a computer these add up to a little over 1.
ROUNDED = _collectors((0.33, 0.56, 0.11), (1, 1, 1), n=1, calls=1)
COPES = Holds(ROUNDED.values("collector made at least one draw", lambda t: t >= 1))


def _simulate(probs: Array, n: int, rng: Generator, done: Callable[[Array, Array], Any]) -> Array:
    """Draw for n collectors at once, until ``done(held, drawn)`` is true of each."""
    held, draws, active = np.zeros((n, len(probs))), np.zeros(n), np.ones(n, dtype=bool)
    while active.any():
        drawn = rng.multinomial(1, probs, size=n)
        held += drawn
        draws += active
        active &= ~done(held, drawn)
    return draws


@mistake(
    "off_by_one",
    "Every count is off by one. Count each draw exactly once, the one that completes the list too.",
    SECTION,
    by=(-1, 1),
)
def off_by_one(probs: Array, wanted: Array, n: int, rng: Generator, by: int) -> Any:
    return reference(probs, wanted, n, rng) + by


@mistake("equal_chances", "You draw every type with the same chance, and ignore probs.", SECTION)
def equal_chances(probs: Array, wanted: Array, n: int, rng: Generator) -> Any:
    return reference(np.full(len(probs), 1 / len(probs)), wanted, n, rng)


@mistake(
    "one_copy_each",
    "Your collectors stop at one coupon of each type, even where more copies are wanted.",
    SECTION,
    unwanted_too=(False, True),
)
def one_copy_each(probs: Array, wanted: Array, n: int, rng: Generator, unwanted_too: bool) -> Any:
    return reference(probs, ((probs if unwanted_too else wanted) > 0).astype(int), n, rng)


@mistake(
    "stops_at_any_type",
    "Your collectors stop as soon as one type is complete. They must go on while any is short.",
    SECTION,
    among=("wanted", "all", "drawn", "all, before drawing"),
)
def stops_at_any_type(probs: Array, wanted: Array, n: int, rng: Generator, among: str) -> Any:
    def done(held: Array, drawn: Array) -> Any:
        counted = {"wanted": wanted, "drawn": drawn}.get(among, 1)
        return ((held >= wanted) * counted).any(axis=1)

    if among == "all, before drawing" and not wanted.all():
        return np.zeros(n)
    return _simulate(probs, n, rng, done)


@mistake(
    "spares_count",
    "Spares never hold your collectors up. Either a spare coupon of one type is standing in for a "
    "missing one of another, or spares are not drawn and counted like any other coupon.",
    SECTION,
    unwanted_too=(True, False),
)
def spares_count(probs: Array, wanted: Array, n: int, rng: Generator, unwanted_too: bool) -> Any:
    useful = 1.0 if unwanted_too else min(probs[wanted > 0].sum(), 1.0)
    return wanted.sum() + rng.negative_binomial(wanted.sum(), useful, n)


@mistake(
    "collection_not_reset",
    "Only the first collector starts empty-handed. The later ones inherit that collection, or a "
    "wish list that has already been crossed off.",
    SECTION,
    later=(0, 1),
)
def collection_not_reset(probs: Array, wanted: Array, n: int, rng: Generator, later: int) -> Any:
    return np.append(reference(probs, wanted, 1, rng), np.full(n - 1, later))


@mistake(
    "collectors_share_draws",
    "All the collectors of one call finish together, so they are not independent. Each needs "
    "coupons of their own, and must start afresh.",
    SECTION,
)
def collectors_share_draws(probs: Array, wanted: Array, n: int, rng: Generator) -> Any:
    return np.repeat(reference(probs, wanted, 1, rng), n)


@mistake(
    "count_not_reset",
    "Your counts grow from each collector to the next. The number of draws must start from zero "
    "for each.",
    SECTION,
)
def count_not_reset(probs: Array, wanted: Array, n: int, rng: Generator) -> Any:
    return reference(probs, wanted, n, rng).cumsum()


@mistake(
    "finished_collectors_go_on",
    "Every collector gets the count of the slowest. Each one's count must stop when their own "
    "list is complete.",
    SECTION,
)
def finished_collectors_go_on(probs: Array, wanted: Array, n: int, rng: Generator) -> Any:
    return np.full(n, reference(probs, wanted, n, rng).max())


@mistake(
    "unwanted_draws_free",
    "You never draw, or do not count, the types that are not wanted. They still cost a draw.",
    SECTION,
)
def unwanted_draws_free(probs: Array, wanted: Array, n: int, rng: Generator) -> Any:
    return reference(probs * (wanted > 0) / probs[wanted > 0].sum(), wanted, n, rng)


@mistake(
    "wrong_number_of_copies",
    "Your collectors wait for the wrong number of copies. Type j is complete as soon as they hold "
    "wanted[j] of it, which is from the start if that is 0.",
    SECTION,
    copies=(
        lambda wanted: wanted + 1,
        lambda wanted: wanted + (wanted > 0),
        lambda wanted: np.maximum(wanted, 1),
        lambda wanted: wanted.max() * (wanted > 0),
        lambda wanted: wanted.max(),
    ),
)
def wrong_number_of_copies(probs: Array, wanted: Array, n: int, rng: Generator, copies: Any) -> Any:
    return reference(probs, copies(wanted) * (probs > 0), n, rng)


@mistake(
    "types_collected_apart",
    "You wait for each type with draws of its own. One stream of coupons serves them all: a draw "
    "that misses one type gives another.",
    SECTION,
    combine=(np.sum, np.max),
)
def types_collected_apart(probs: Array, wanted: Array, n: int, rng: Generator, combine: Any) -> Any:
    probs, wanted = probs[wanted > 0], wanted[wanted > 0]
    return combine(wanted + rng.negative_binomial(wanted, probs, (n, len(probs))), axis=1)


@mistake(
    "counts_sorted",
    "Your counts come out in the order in which the collectors finish. Give each collector a "
    "fixed place in the result.",
    SECTION,
)
def counts_sorted(probs: Array, wanted: Array, n: int, rng: Generator) -> Any:
    return np.sort(reference(probs, wanted, n, rng))


EXERCISE = Exercise(
    name="coupon_draws",
    chapter=1,
    parameters="probs, wanted, n, rng",
    contract=CONTRACT,
    reference=reference,
    properties=[
        Property(
            "Right law for one coupon of each type",
            [_follows_law(ONE_OF_EACH), COPES],
        ),
        Property("Right law for any wish list", [_follows_law(WISH_LIST), _follows_law(FEW)], 2),
        Property(
            "Collectors are independent",
            [Independent(run.values("count", lambda t: t)) for run in (FEW, ONE_OF_EACH)],
            minor=True,
        ),
    ],
    mistakes=[
        off_by_one,
        equal_chances,
        one_copy_each,
        stops_at_any_type,
        spares_count,
        collection_not_reset,
        collectors_share_draws,
        count_not_reset,
        finished_collectors_go_on,
        unwanted_draws_free,
        wrong_number_of_copies,
        types_collected_apart,
        counts_sorted,
    ],
    time_limit=40,
)
