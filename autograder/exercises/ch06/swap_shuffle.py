"""A shuffle by random swaps. A small deck's orders are the states of a known chain."""

import itertools
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import (
    Equals,
    Exercise,
    Experiment,
    Finite,
    FollowsLaw,
    Holds,
    LeavesInvariant,
    Property,
    Returns,
    follows_chain,
    mistake,
    unpack,
)
from course import chains
from course.core import Array

CONTRACT = r"""
- `deck` is an array of at least two different whole numbers, the cards. `steps` may be 0.
- One step picks two *different* positions, every pair being equally likely, and swaps their cards
  with probability $\tfrac12$. Otherwise it does nothing, and still counts as a step.
- Return the deck after exactly `steps` independent steps. You may change `deck` in place.
"""

SECTION = "6.10 Shuffling cards"
AFTER = (1, 3, 7)
PAIRS = list(itertools.combinations(range(7), 2))


def _names(cards: int) -> list[str]:
    return ["".join(map(str, order + 1)) for order in chains.deck_orders(cards)]


def _is_whole(decks: Array) -> Array:
    return (np.sort(decks) == np.arange(1, decks.shape[-1] + 1)).all(axis=-1)


def _order(decks: Array) -> Array:
    return np.where(_is_whole(decks), chains.order_index(decks.argsort().argsort()), -1)


def _from_sorted(cards: int, steps: int, calls: int) -> Experiment:
    deck = np.arange(1, cards + 1)
    returns = Returns("deck", (cards,), whole=True)
    return Experiment(f"deck = {deck.tolist()} and steps = {steps}", (deck, steps), returns, calls)


def _right_order(run: Experiment) -> FollowsLaw:
    deck, steps = run.arguments  # type: ignore[misc]
    law = np.linalg.matrix_power(chains.shuffle_transition(len(deck)), steps)[0]
    return FollowsLaw(run.values("order", _order), Finite.categorical(law, _names(len(deck))))


def _swapped_pair(decks: Array) -> Array:
    """0 for no change, then one code for each pair, and a last one for anything else."""
    outcomes = np.tile(np.arange(1, 8), (len(PAIRS) + 1, 1))
    for row, (i, j) in enumerate(PAIRS, start=1):
        outcomes[row, [i, j]] = outcomes[row, [j, i]]
    same = (decks[:, np.newaxis] == outcomes).all(axis=2)
    return np.where(same.any(axis=1), same.argmax(axis=1), len(outcomes))


def _in_stages(shuffle: Callable[..., Any], deck: Array, rng: Generator) -> list[Array]:
    """The start, and the deck after each number of steps in AFTER."""
    decks = [deck]
    for steps in np.diff(AFTER, prepend=0).tolist():
        decks += unpack(shuffle(decks[-1].copy(), steps, rng), [Returns("deck", deck.shape)])
    return decks


UNTOUCHED, TWO_CARDS = _from_sorted(5, 0, 20), _from_sorted(2, 1, 1200)
ONE_STEP, FEW_STEPS, MANY_STEPS = (
    _from_sorted(7, 1, 1500),
    _from_sorted(4, 3, 1500),
    _from_sorted(4, 15, 500),
)
RESTARTS = Experiment(
    "3 cards in a uniformly random order",
    lambda rng: (rng.permutation(3) + 1,),
    Returns("decks", (len(AFTER) + 1, 3), whole=True),
    calls=600,
    through=_in_stages,
)
UNIFORM = np.full(6, 1 / 6)
SWAPS = Finite.categorical(
    [0.5, *[0.5 / len(PAIRS)] * len(PAIRS), 0],
    ["no swap", *(f"{i} with {j}" for i, j in PAIRS), "something else"],
)


def _swap(deck: Array, first: Array, second: Array, coins: Array) -> Array:
    for i, j in zip(first[coins], second[coins], strict=True):
        deck[i], deck[j] = deck[j], deck[i]
    return deck


def _choices(size: int, steps: int, rng: Generator) -> tuple[Array, Array, Array]:
    """For each step, two different positions and a coin."""
    u, v, w = rng.random((3, steps))
    first = (size * u).astype(int)
    return first, (first + 1 + ((size - 1) * v).astype(int)) % size, w < 0.5


@mistake(
    "always_swaps",
    "Every step of yours swaps. The chain then has period 2: the number of steps decides which "
    "half of the orders can come up. The uniform law is stationary, but is never reached.",
    SECTION,
)
def always_swaps(deck: Array, steps: int, rng: Generator) -> Any:
    first, second, _ = _choices(len(deck), steps, rng)
    return _swap(deck, first, second, np.full(steps, True))


@mistake(
    "positions_may_coincide",
    "Your two positions can be the same. The limit is still uniform, but this is another chain, "
    "which does nothing with the wrong probability.",
    SECTION,
    swap_probability=(0.5, 1.0),
)
def positions_may_coincide(deck: Array, steps: int, rng: Generator, swap_probability: float) -> Any:
    first, second = (len(deck) * rng.random((2, steps))).astype(int)
    return _swap(deck, first, second, rng.random(steps) < swap_probability)


@mistake(
    "one_pair_for_all_steps",
    "You pick the positions once, and every step then swaps the same two cards. Pick at each step.",
    SECTION,
)
def one_pair_for_all_steps(deck: Array, steps: int, rng: Generator) -> Any:
    first, second, coins = _choices(len(deck), steps, rng)
    return _swap(deck, first[:1].repeat(steps), second[:1].repeat(steps), coins)


@mistake(
    "neighbours_only",
    "You swap only neighbouring cards. Every pair of positions must be equally likely.",
    SECTION,
    wraps=(False, True),
)
def neighbours_only(deck: Array, steps: int, rng: Generator, wraps: bool) -> Any:
    first = ((len(deck) - 1 + wraps) * rng.random(steps)).astype(int)
    return _swap(deck, first, (first + 1) % len(deck), rng.random(steps) < 0.5)


@mistake(
    "card_overwritten",
    "Your swap overwrites a card before it has been moved, so one card is lost and one doubled.",
    SECTION,
)
def card_overwritten(deck: Array, steps: int, rng: Generator) -> Any:
    first, second, coins = _choices(len(deck), steps, rng)
    for i, j in zip(first[coins], second[coins], strict=True):
        deck[i] = deck[j]
    return deck


@mistake(
    "never_moves",
    "Your deck comes back unchanged. Do you swap in one array and return another?",
    SECTION,
)
def never_moves(deck: Array, steps: int, rng: Generator) -> Any:
    return deck


@mistake(
    "jumps_to_the_limit",
    "You return a uniformly random order at once. That is the chain's limit, but the exercise asks "
    "for the chain, in which one step moves at most two cards.",
    SECTION,
)
def jumps_to_the_limit(deck: Array, steps: int, rng: Generator) -> Any:
    return rng.permutation(deck)


EXERCISE = Exercise(
    name="swap_shuffle",
    chapter=6,
    parameters="deck, steps, rng",
    contract=CONTRACT,
    reference=chains.swap_shuffle,
    properties=[
        Property(
            "One step swaps a random pair, half the time",
            [
                FollowsLaw(ONE_STEP.values("exchange of positions", _swapped_pair), SWAPS),
                _right_order(TWO_CARDS),
                follows_chain(
                    RESTARTS.values("first move", lambda decks: _order(decks[:, :2])),
                    UNIFORM,
                    chains.shuffle_transition(3),
                    2,
                    _names(3),
                ),
            ],
            weight=2,
        ),
        Property(
            "It takes the given number of steps",
            [_right_order(FEW_STEPS), Equals(UNTOUCHED["deck"], np.arange(1, 6))],
            weight=2,
        ),
        Property("A sorted deck nears the uniform law", [_right_order(MANY_STEPS)], minor=True),
        Property(
            "The uniform law is stationary",
            [
                LeavesInvariant(
                    RESTARTS.values("order", lambda decks: _order(decks[:, 1:])),
                    Finite.categorical(UNIFORM, _names(3)),
                    AFTER,
                ),
                Holds(
                    MANY_STEPS.values("deck holds each card once", _is_whole),
                    lambda deck: f"You returned {deck.astype(int).tolist()}.",
                ),
            ],
            minor=True,
        ),
    ],
    mistakes=[
        always_swaps,
        positions_may_coincide,
        one_pair_for_all_steps,
        neighbours_only,
        card_overwritten,
        never_moves,
        jumps_to_the_limit,
    ],
    time_limit=30,
)
