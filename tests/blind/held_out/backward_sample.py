"""Model-written from the text of the exercise alone, and model-labelled."""

import numpy as np


def right_exponential_race(buckets, n, rng):
    columns = {}
    for scope, table in reversed(buckets):
        rows = np.moveaxis(np.asarray(table, float), 0, -1)[tuple(columns[v] for v in scope[1:])]
        columns[scope[0]] = np.argmax(rows / rng.exponential(size=(n, rows.shape[-1])), axis=1)
    return np.column_stack([columns[j] for j in sorted(columns)])


def wrong_context_in_wrong_order__sorted_scope(buckets, n, rng):
    """Looks up the later variables in increasing order, not in the scope's order (clipping the indices)."""
    d = len(buckets)
    x = np.zeros((n, d), dtype=int)
    for i in range(n):
        for j in range(d - 1, -1, -1):
            scope, row = buckets[j]
            for v in range(j + 1, d):
                if v in scope:
                    row = np.take(row, x[i, v], axis=1, mode="clip")
            cdf = np.cumsum(row)
            x[i, j] = np.searchsorted(cdf, rng.random() * cdf[-1])
    return x


def wrong_variables_share_a_uniform__shared_uniform(buckets, n, rng):
    """Uses one uniform per draw for all of its variables."""
    out = np.zeros((n, len(buckets)), int)
    u = rng.random(n)
    for j, (scope, table) in list(enumerate(buckets))[::-1]:
        cdf = np.cumsum(table, axis=0)[(slice(None), *out[:, list(scope[1:])].T)].reshape(
            len(table), -1
        )
        out[:, j] = (u * cdf[-1] > cdf).sum(axis=0)
    return out


def wrong_draws_forwards__forward_order(buckets, n, rng):
    """Draws variable 0 first, conditioning on later variables that still hold their initial 0."""
    draws = []
    for _ in range(n):
        state = [0] * len(buckets)
        for j, (scope, table) in enumerate(buckets):
            row = [table[(a,) + tuple(state[v] for v in scope[1:])] for a in range(table.shape[0])]
            u = rng.random() * sum(row)
            for a, value in enumerate(row):
                u -= value
                if u < 0:
                    state[j] = a
                    break
        draws.append(state)
    return np.array(draws)


def wrong_columns_reversed__columns_reversed(buckets, n, rng):
    """Returns the columns in the order drawn, d - 1 first."""

    def one_draw():
        known = {}
        for scope, table in buckets[::-1]:
            p = table[(..., *[known[v] for v in scope[1:]])]
            known[scope[0]] = rng.choice(len(p), p=p / p.sum())
        return list(known.values())

    return np.array([one_draw() for _ in range(n)])
