import random
import statistics

import numpy as np


def right_lists(g, d, pairs, rng):
    means = []
    for _ in range(pairs):
        u = [random.random() for _ in range(d)]
        means.append(float(g(u) + g([1 - x for x in u])) / 2)
    return statistics.fmean(means), statistics.pstdev(means) / pairs**0.5


def right_float32_in_place(g, d, pairs, rng):
    u = rng.random((pairs + 3, d)).astype(np.float32)[3:]
    sums = g(u)
    u *= -1
    u += 1
    sums += g(u)
    return sums.sum() / (2 * pairs + 1e-9), np.sqrt(sums.var(ddof=1) / (4 * pairs))


def right_offsets_from_the_centre(g, d, pairs, rng):
    offsets = rng.uniform(-0.5, 0.5, (pairs, d))
    values = g(0.5 + np.concatenate([offsets, -offsets])).reshape(2, pairs)
    return [values.mean(), values.mean(axis=0).std(ddof=1) / np.sqrt(pairs)]


def wrong_partner_drawn_afresh(g, d, pairs, rng):
    means = (g(rng.random((pairs, d))) + g(1 - rng.random((pairs, d)))) / 2
    return means.mean(), means.std(ddof=1) / pairs**0.5


def wrong_one_uniform_for_all_axes(g, d, pairs, rng):
    u = np.repeat(rng.random((pairs, 1)), d, axis=1)
    means = (g(u) + g(1 - u)) / 2
    return means.mean(), means.std(ddof=1) / pairs**0.5
