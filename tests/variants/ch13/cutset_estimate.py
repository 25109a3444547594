import random
from functools import reduce

import numpy as np


def right_every_state_at_once(tables, q, query, n, rng):
    joint = reduce(np.dot, tables[:query]) * reduce(np.dot, tables[query:]).T
    c = rng.choice(len(q), n, p=q)
    terms = joint[c] / q[c, None]
    return terms.sum() / n, terms.sum(axis=0) / terms.sum()


def right_messages_for_each_draw(tables, q, query, n, rng):
    weights, conditionals = [], []
    for c in random.choices(range(len(q)), q, k=n):
        ahead, behind, log_z = tables[0][c], tables[-1][:, c], 0.0
        for table in tables[1:query]:
            log_z += np.log(ahead.sum())
            ahead = ahead / ahead.sum() @ table
        for table in tables[query:-1][::-1]:
            behind = table @ behind
        weights.append(np.exp(log_z + np.log(ahead @ behind) - np.log(q[c])))
        conditionals.append(ahead * behind / (ahead @ behind))
    return [np.mean(weights), np.average(conditionals, axis=0, weights=weights).tolist()]


def right_counts_in_float32(tables, q, query, n, rng):
    start = np.diag(rng.multinomial(n, q) / (q + 1e-12)).astype(np.float32)
    ring = [*tables[query:], start, *tables[:query]]
    masses = np.diag(reduce(np.matmul, [table.astype(np.float32) for table in ring]))
    return masses.sum() / n, masses / masses.sum()


def wrong_sum_of_weights(tables, q, query, n, rng):
    z, marginal = right_every_state_at_once(tables, q, query, n, rng)
    return z * n, marginal


def wrong_two_sets_of_draws(tables, q, query, n, rng):
    first, second = (right_every_state_at_once(tables, q, query, n, rng) for _ in range(2))
    return first[0], second[1]


def wrong_not_drawn_from_q(tables, q, query, n, rng):
    return right_every_state_at_once(tables, (q > 0) / (q > 0).sum(), query, n, rng)
