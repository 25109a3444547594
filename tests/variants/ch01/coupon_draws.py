import random
from collections import Counter

import numpy as np


def right_one_coupon_at_a_time(probs, wanted, n, rng):
    results = []
    for _ in range(n):
        held = np.zeros(len(probs), dtype=int)
        while np.any(held < wanted):
            held[rng.choice(len(probs), p=probs)] += 1
        results.append(held.sum())
    return results


def right_standard_library(probs, wanted, n, rng):
    def one():
        short, draws = +Counter(dict(enumerate(wanted))), 0
        while short:
            short -= Counter(random.choices(range(len(probs)), probs))
            draws += 1
        return draws

    return tuple(one() for _ in range(n))


def right_skipping_useless_draws(probs, wanted, n, rng):
    short, draws = np.tile(wanted, (n, 1)), np.zeros(n)
    for _ in range(wanted.sum()):
        useful = np.cumsum(probs * (short > 0), axis=1)
        draws += rng.geometric(np.minimum(useful[:, -1], 1))
        short[np.arange(n), (useful > rng.random((n, 1)) * useful[:, -1:]).argmax(axis=1)] -= 1
    return draws


def wrong_collection_not_reset(probs, wanted, n, rng):
    results = []
    for _ in range(n):
        short, draws = wanted, 0
        while (short > 0).any():
            short[rng.choice(len(probs), p=probs)] -= 1
            draws += 1
        results.append(draws)
    return results


def wrong_unnamed__gives_up_at_twenty(probs, wanted, n, rng):
    return np.minimum(right_skipping_useless_draws(probs, wanted, n, rng), 20)


def wrong_counts_sorted__sorted(probs, wanted, n, rng):
    return np.sort(right_skipping_useless_draws(probs, wanted, n, rng))
