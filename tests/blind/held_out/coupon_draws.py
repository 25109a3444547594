"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import math

import numpy as np


def right_poissonised(probs, wanted, n, rng):
    # Each type arrives as a Poisson process; count spares up to the last finishing time.
    p, w = np.asarray(probs, dtype=float), np.asarray(wanted)
    done = np.zeros((n, len(p)))
    for j in np.flatnonzero(w > 0):
        done[:, j] = rng.gamma(w[j], 1 / p[j], n)
    spare_rate = (done.max(axis=1, keepdims=True) - done) @ p
    return int(w.sum()) + rng.poisson(spare_rate)


def wrong_collection_not_reset__no_copy(probs, wanted, n, rng):
    """Counts down in wanted itself, so every collector after the first makes 0 draws."""
    results = []
    for _ in range(n):
        need = wanted
        draws = 0
        while max(need) > 0:
            need[rng.choice(len(probs), p=probs)] -= 1
            draws += 1
        results.append(draws)
    return results


def wrong_one_copy_each__set_of_types(probs, wanted, n, rng):
    """Tracks only which wanted types were seen, ignoring how many of each are wanted."""

    def one():
        missing = {j for j, w in enumerate(wanted) if w > 0}
        t = 0
        while missing:
            missing.discard(int(rng.choice(len(probs), p=probs)))
            t += 1
        return t

    return np.array([one() for _ in range(n)])


def wrong_stops_at_any_type__all_for_any(probs, wanted, n, rng):
    """Draws only while all wanted types are short, so stops when the first is complete."""
    wanted = np.asarray(wanted)
    on_list = wanted > 0
    out = np.zeros(n, dtype=int)
    for i in range(n):
        have = np.zeros(len(probs), dtype=int)
        while np.all(have[on_list] < wanted[on_list]):
            have[rng.choice(len(probs), p=probs)] += 1
        out[i] = have.sum()
    return out


def wrong_off_by_one__last_draw_uncounted(probs, wanted, n, rng):
    """Drops finished collectors before counting the draw, so the last draw is left out."""
    held = np.zeros((n, len(probs)), dtype=int)
    draws = np.zeros(n, dtype=int)
    active = np.arange(n)
    while active.size:
        held[active, rng.choice(len(probs), size=active.size, p=probs)] += 1
        active = active[(held[active] < wanted).any(axis=1)]
        draws[active] += 1
    return draws
