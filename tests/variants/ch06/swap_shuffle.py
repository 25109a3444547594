import random

import numpy as np


def right_lists(deck, steps, rng):
    cards = list(deck)
    for _ in range(steps):
        i, j = random.sample(range(len(cards)), 2)
        if random.getrandbits(1):
            cards[i], cards[j] = cards[j], cards[i]
    return cards


def right_counts_the_swaps_first(deck, steps, rng):
    for _ in range(rng.binomial(steps, 0.5)):
        pair = rng.permutation(len(deck))[:2]
        deck[pair] = deck[pair[::-1]]
    return deck


def right_picks_cards_and_reorders_them(deck, steps, rng):
    for _ in range(steps):
        places = np.isin(deck, rng.choice(deck, 2, replace=False))
        deck[places] = rng.permutation(deck[places])
    return deck.astype(np.float32)


def wrong_always_swaps(deck, steps, rng):
    for _ in range(steps):
        i, j = random.sample(range(len(deck)), 2)
        deck[[i, j]] = deck[[j, i]]
    return deck


def wrong_one_coin_for_all_steps(deck, steps, rng):
    return wrong_always_swaps(deck, steps, rng) if rng.random() < 0.5 else deck


def wrong_steps_off_by_one__one_too_many(deck, steps, rng):
    return right_lists(deck, steps + 1, rng)


def wrong_unfair_coin__nearly_fair(deck, steps, rng):
    return wrong_always_swaps(deck, rng.binomial(steps, 0.45), rng)
