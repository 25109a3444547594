"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import itertools
import math

import numpy as np


def right_exponential_race(parents, tables, n, rng):
    cols = []
    for pa, table in zip(parents, tables):
        clocks = rng.exponential(size=(n, table.shape[-1]))
        cols.append((table[tuple(cols[j] for j in pa)] / clocks).argmax(1))
    return np.array(cols, dtype=float).T


def wrong_parents_sorted__parents_in_index_order(parents, tables, n, rng):
    """Collects parent states in variable order, not the given order (clipped to stay in range)."""
    rows = []
    for _ in range(n):
        x = []
        for i in range(len(parents)):
            row = tables[i]
            for j in range(i):
                if j in parents[i]:
                    row = row[min(x[j], len(row) - 1)]
            x.append(rng.choice(len(row), p=row))
        rows.append(x)
    return np.array(rows)


def wrong_one_uniform_for_all_draws__same_list_appended(parents, tables, n, rng):
    """Appends one list n times, so every row equals the last draw."""
    state = [0] * len(tables)
    result = []
    for _ in range(n):
        for v, table in enumerate(tables):
            p = table[tuple(state[u] for u in parents[v])]
            state[v] = rng.choice(len(p), p=p)
        result.append(state)
    return np.array(result)


def wrong_one_uniform_for_all_variables__one_uniform_per_row(parents, tables, n, rng):
    """Uses the same uniform for every variable of a row."""
    X = np.zeros((n, len(parents)), dtype=int)
    u = rng.random((n, 1))
    for i, pa in enumerate(parents):
        cdf = tables[i].cumsum(-1)[tuple(X[:, j] for j in pa)]
        X[:, i] = (u >= cdf[..., :-1]).sum(1)
    return X


def wrong_parents_ignored__row_stored_late(parents, tables, n, rng):
    """Reads parents from the output row before it is filled, so they are always state 0."""
    samples = np.zeros((n, len(parents)), dtype=int)
    for r in range(n):
        draw = []
        for i in range(len(parents)):
            key = tuple(samples[r, p] for p in parents[i])
            draw.append(rng.choice(tables[i].shape[-1], p=tables[i][key]))
        samples[r] = draw
    return samples
