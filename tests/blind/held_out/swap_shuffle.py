"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import itertools
import math

import numpy as np


def right_binomial_swaps(deck, steps, rng):
    cards = list(deck)
    m = len(cards)
    for _ in range(rng.binomial(steps, 0.5)):
        i = int(rng.integers(m))
        j = (i + int(rng.integers(1, m))) % m
        cards[i], cards[j] = cards[j], cards[i]
    return np.array(cards)


def wrong_always_swaps__always_swaps(deck, steps, rng):
    """Has no coin, so swaps at every step."""
    for _ in range(steps):
        pair = rng.choice(len(deck), size=2, replace=False)
        deck[pair] = deck[pair[::-1]]
    return deck


def wrong_positions_may_coincide__positions_may_coincide(deck, steps, rng):
    """Draws the two positions independently, so they may be the same."""
    positions = rng.integers(0, len(deck), size=(steps, 2))
    heads = rng.random(steps) < 0.5
    out = np.array(deck)
    for a, b in positions[heads]:
        out[a], out[b] = out[b], out[a]
    return out


def wrong_always_swaps__counts_only_swaps(deck, steps, rng):
    """Advances the step counter only when a swap happens."""
    done = 0
    while done < steps:
        i, j = rng.choice(len(deck), 2, replace=False)
        if rng.integers(2) == 1:
            temp = deck[i]
            deck[i] = deck[j]
            deck[j] = temp
            done += 1
    return deck


def wrong_one_pair_for_all_steps__pair_drawn_once(deck, steps, rng):
    """Draws the pair before the loop and reuses it at every step."""
    cards = list(deck)
    p, q = rng.permutation(len(cards))[:2]
    for step in range(steps):
        if rng.uniform() < 0.5:
            cards[p], cards[q] = cards[q], cards[p]
    return np.array(cards)
