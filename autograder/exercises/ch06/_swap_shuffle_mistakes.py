"""The known mistakes of `swap_shuffle`."""

from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import mistake
from course.core import Array

SECTION = "6.10 Shuffling cards"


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
    "Every step that you count swaps. The chain then has period 2: the number of steps decides "
    "which half of the orders can come up. The uniform law is stationary, but is never reached.",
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
    "However many steps you take, only one pair of cards can change places. Either you pick the "
    "positions once, or only one step reaches the result: is the `return` inside the loop, or the "
    "swap outside it, or does each step start from the original deck?",
    SECTION,
    returns_early=(False, True),
)
def one_pair_for_all_steps(deck: Array, steps: int, rng: Generator, returns_early: bool) -> Any:
    if returns_early and not steps:
        return None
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
    "Your deck comes back unchanged. Do you swap in one array and return another, or toss a coin "
    "that never comes up?",
    SECTION,
)
def never_moves(deck: Array, steps: int, rng: Generator) -> Any:
    return deck


@mistake(
    "jumps_to_the_limit",
    "You return a uniformly random order at once. That is the chain's limit, but the exercise asks "
    "for the chain, in which one step moves at most two cards.",
    SECTION,
    when=("once", "every step", "heads"),
)
def jumps_to_the_limit(deck: Array, steps: int, rng: Generator, when: str) -> Any:
    chance = {"once": 1, "every step": steps, "heads": 1 - 0.5**steps}[when]
    return rng.permutation(deck) if rng.random() < chance else deck


@mistake(
    "one_coin_for_all_steps",
    "You toss the coin once, so either every step swaps or none does. Toss it at each step.",
    SECTION,
)
def one_coin_for_all_steps(deck: Array, steps: int, rng: Generator) -> Any:
    first, second, _ = _choices(len(deck), steps, rng)
    return _swap(deck, first, second, np.full(steps, rng.random() < 0.5))


@mistake(
    "unfair_coin",
    "Your pairs are right, but a step does not swap with probability ½. Look at the law of the "
    "number that you draw, at what you compare it with, and at how many coins a step tosses.",
    SECTION,
    heads=(0.25, 1 / 3, 0.38, 0.43, 0.57, 0.62, 0.68, 0.75),
)
def unfair_coin(deck: Array, steps: int, rng: Generator, heads: float) -> Any:
    first, second, _ = _choices(len(deck), steps, rng)
    return _swap(deck, first, second, rng.random(steps) < heads)


@mistake(
    "steps_off_by_one",
    "You take one step too few or too many. Check the range of your loop.",
    SECTION,
    by=(-1, 1),
)
def steps_off_by_one(deck: Array, steps: int, rng: Generator, by: int) -> Any:
    return _swap(deck, *_choices(len(deck), max(steps + by, 0), rng))


@mistake(
    "zero_steps",
    "You are right except when `steps` is 0. The deck must then come back as it was.",
    SECTION,
)
def zero_steps(deck: Array, steps: int, rng: Generator) -> Any:
    return _swap(deck, *_choices(len(deck), steps, rng)) if steps else None


@mistake(
    "steps_from_the_deck",
    "Your number of steps depends on the size of the deck. It must be just `steps`.",
    SECTION,
)
def steps_from_the_deck(deck: Array, steps: int, rng: Generator) -> Any:
    return _swap(deck, *_choices(len(deck), len(deck), rng))


@mistake(
    "first_swap_ends_the_shuffle",
    "You stop as soon as you have swapped once. The `return` belongs after the loop.",
    SECTION,
)
def first_swap_ends_the_shuffle(deck: Array, steps: int, rng: Generator) -> Any:
    first, second, coins = _choices(len(deck), steps, rng)
    return _swap(deck, first, second, coins & (coins.cumsum() == 1))


@mistake(
    "idle_step_ends_the_shuffle",
    "You stop at the first step that does nothing. Such a step counts, and the others follow it.",
    SECTION,
)
def idle_step_ends_the_shuffle(deck: Array, steps: int, rng: Generator) -> Any:
    first, second, coins = _choices(len(deck), steps, rng)
    return _swap(deck, first, second, np.logical_and.accumulate(coins))


@mistake(
    "coin_not_tossed",
    "You swap in exactly half of the steps. A coin decides each step, so the number is random.",
    SECTION,
    parity=(0, 1),
)
def coin_not_tossed(deck: Array, steps: int, rng: Generator, parity: int) -> Any:
    first, second, _ = _choices(len(deck), steps, rng)
    return _swap(deck, first, second, np.arange(steps) % 2 == parity)


@mistake(
    "position_never_picked",
    "The first or the last card never moves. Positions run from 0 to len(deck) − 1, and numpy's "
    "ranges already leave out their upper end.",
    SECTION,
    lowest=(0, 1),
    two_cards=("swapped", "kept", "refused"),
)
def position_never_picked(
    deck: Array, steps: int, rng: Generator, lowest: int, two_cards: str
) -> Any:
    if len(deck) > 2:
        first, second, coins = _choices(len(deck) - 1, steps, rng)
        return _swap(deck, first + lowest, second + lowest, coins)
    if two_cards == "refused":
        raise ValueError("Cannot pick two different positions out of one.")
    return deck if two_cards == "kept" else _swap(deck, *_choices(2, steps, rng))


@mistake(
    "position_outside_the_deck",
    "You index the deck with a number that is not one of its positions, 0 to len(deck) − 1. Check "
    "the range that you draw from, and that you draw positions and not cards.",
    SECTION,
)
def position_outside_the_deck(deck: Array, steps: int, rng: Generator) -> Any:
    return _swap(deck, *_choices(len(deck) + 1, steps, rng))


@mistake(
    "pairs_not_equally_likely",
    "Some pairs of positions come up more often than others. Whichever position is first, the "
    "second must be equally likely to be any of the rest, before it or after it.",
    SECTION,
    pair=(
        lambda m, u, v: (i := int((m - 1) * u), i + 1 + int((m - 1 - i) * v)),
        lambda m, u, v: (i := 1 + int((m - 1) * u), int(i * v)),
        lambda m, u, v: (i := int(m * u), i + int((m - i) * v)),
        lambda m, u, v: (i := int(m * u), int((i + 1) * v)),
        lambda m, u, v: (0, 1 + int((m - 1) * v)),
    ),
)
def pairs_not_equally_likely(deck: Array, steps: int, rng: Generator, pair: Any) -> Any:
    for u, v, coin in rng.random((steps, 3)).tolist():
        if coin < 0.5:
            i, j = pair(len(deck), u, v)
            deck[i], deck[j] = deck[j], deck[i]
    return deck


@mistake(
    "reads_the_original_deck",
    "Your swaps take their cards from the deck as it first was, so later ones lose and double "
    "cards. Read from the same array that you write to.",
    SECTION,
)
def reads_the_original_deck(deck: Array, steps: int, rng: Generator) -> Any:
    first, second, coins = _choices(len(deck), steps, rng)
    cards = deck.tolist()
    for i, j in zip(first[coins], second[coins], strict=True):
        cards[i], cards[j] = deck[j], deck[i]
    return cards


@mistake(
    "card_reinserted",
    "You take a card out and put it back elsewhere, which shifts the cards in between. A swap "
    "moves two cards and no others.",
    SECTION,
)
def card_reinserted(deck: Array, steps: int, rng: Generator) -> Any:
    first, second, coins = _choices(len(deck), steps, rng)
    cards = deck.tolist()
    for i, j in zip(first[coins], second[coins], strict=True):
        cards.insert(j, cards.pop(i))
    return cards


@mistake(
    "positions_returned",
    "You return shuffled positions, which count from 0. Return the cards of `deck` itself.",
    SECTION,
)
def positions_returned(deck: Array, steps: int, rng: Generator) -> Any:
    return _swap(np.arange(len(deck)), *_choices(len(deck), steps, rng))


#: All but those that cover an experiment, which the exercise adds.
MISTAKES = [
    always_swaps,
    positions_may_coincide,
    one_pair_for_all_steps,
    neighbours_only,
    card_overwritten,
    never_moves,
    jumps_to_the_limit,
    one_coin_for_all_steps,
    unfair_coin,
    steps_off_by_one,
    steps_from_the_deck,
    first_swap_ends_the_shuffle,
    idle_step_ends_the_shuffle,
    coin_not_tossed,
    position_never_picked,
    position_outside_the_deck,
    pairs_not_equally_likely,
    reads_the_original_deck,
    card_reinserted,
    positions_returned,
]
