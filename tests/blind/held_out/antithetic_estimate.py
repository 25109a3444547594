"""Model-written from the text of the exercise alone, and model-labelled."""

import math
import statistics
import numpy as np


def right_centred_signs(g, d, pairs, rng):
    v = rng.uniform(-0.5, 0.5, (pairs, 1, d))
    points = (0.5 + v * np.array([[1], [-1]])).reshape(-1, d)
    sums = np.asarray(g(points), float).reshape(pairs, 2).sum(1)
    return sums.mean() / 2, sums.std() / math.sqrt(4 * pairs)


def wrong_error_ignores_pairing__se_all_points(g, d, pairs, rng):
    """Computes the standard error as if the 2 * pairs values were independent."""
    u = rng.random((pairs, d))
    values = np.concatenate([g(u), g(1 - u)])
    return values.mean(), values.std(ddof=1) / np.sqrt(len(values))


def wrong_error_counts_points__se_two_pairs(g, d, pairs, rng):
    """Divides the pair means' standard deviation by sqrt(2 * pairs)."""
    means = []
    for _ in range(pairs):
        point = rng.random(d)
        means.append((float(g(point)) + float(g(1 - point))) / 2)
    centre = sum(means) / pairs
    var = sum((y - centre) ** 2 for y in means) / (pairs - 1)
    return centre, math.sqrt(var / (2 * pairs))


def wrong_partner_drawn_afresh__fresh_partner(g, d, pairs, rng):
    """Mirrors a fresh uniform, so the partners are independent."""

    def draw():
        return rng.uniform(size=(pairs, d))

    y = 0.5 * (g(draw()) + g(1 - draw()))
    return np.mean(y), np.sqrt(np.var(y, ddof=1) / pairs)


def wrong_error_of_the_sums__se_of_sums(g, d, pairs, rng):
    """Takes the standard error from the pair sums without halving, so it is twice too large."""
    U = rng.random((pairs, d))
    totals = [float(a) + float(b) for a, b in zip(g(U), g(1.0 - U))]
    return statistics.fmean(totals) / 2, np.std(totals, ddof=1) / pairs**0.5
