import random

import numpy as np


def right_one_draw_at_a_time(buckets, n, rng):
    draws = []
    for _ in range(n):
        x = {}
        for scope, table in reversed(buckets):
            row = [table[(k, *(x[v] for v in scope[1:]))] for k in range(len(table))]
            x[scope[0]] = random.choices(range(len(row)), row)[0]
        draws.append([x[j] for j in range(len(buckets))])
    return draws


def right_gumbel_maximum(buckets, n, rng):
    x = np.zeros((n, len(buckets)), dtype=int)
    while buckets:
        scope, table = buckets.pop()
        logs = np.log(np.moveaxis(table, 0, -1) + 1e-300)[tuple(x[:, v] for v in scope[1:])]
        x[:, scope[0]] = (logs + rng.gumbel(size=(n, len(table)))).argmax(axis=1)
    return x.astype(float)


def by_inversion(buckets, u):
    x = np.zeros(u.shape, dtype=int)
    for (j, *rest), table in buckets[::-1]:
        table /= table.sum(axis=0) + 1e-12
        cdf = np.moveaxis(table.astype(np.float32).cumsum(axis=0), 0, -1)[tuple(x[:, rest].T)]
        x[:, j] = (u[:, [j]] * cdf[..., -1:] > cdf).sum(axis=1)
    return x


def right_float32_in_place_with_spare_draws(buckets, n, rng):
    return by_inversion(buckets, rng.random((n + 3, len(buckets))))[3:]


def wrong_variables_share_a_uniform(buckets, n, rng):
    return by_inversion(buckets, rng.random((n, 1)).repeat(len(buckets), axis=1))


def wrong_draws_are_copies(buckets, n, rng):
    return right_one_draw_at_a_time(buckets, 1, rng) * n


def wrong_draws_sorted(buckets, n, rng):
    return sorted(right_gumbel_maximum(buckets, n, rng).tolist())


def wrong_variable_skipped(buckets, n, rng):
    x = right_gumbel_maximum(buckets, n, rng)
    x[:, 0] = 0
    return x


def wrong_unnamed__gumbel_subtracted(buckets, n, rng):
    x = np.zeros((n, len(buckets)), dtype=int)
    for (j, *rest), table in buckets[::-1]:
        logs = np.log(np.moveaxis(table, 0, -1) + 1e-300)[tuple(x[:, rest].T)]
        x[:, j] = (logs - rng.gumbel(size=(n, len(table)))).argmax(axis=1)
    return x
