"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import itertools
import math

import numpy as np


def right_masked_tables(parents, tables, allowed, n, rng):
    cols, weights = [], np.ones(n)
    for v, table in enumerate(tables):
        k = table.shape[-1]
        cut = (table * np.isin(np.arange(k), allowed.get(v, range(k))))[
            tuple(cols[u] for u in parents[v])
        ]
        cols.append((cut / rng.exponential(size=(n, k))).argmax(1))
        if v in allowed:
            weights = weights * cut.sum(-1)
    return np.array(cols).T, weights


def wrong_weight_of_the_drawn_state__weight_of_chosen_state(parents, tables, allowed, n, rng):
    """Weights by the probability of the drawn state rather than the mass of the allowed set."""
    samples, weights = np.zeros((n, len(parents)), dtype=int), np.ones(n)
    for r in range(n):
        for i in range(len(parents)):
            row = tables[i][tuple(samples[r, j] for j in parents[i])]
            if i not in allowed:
                samples[r, i] = rng.choice(len(row), p=row)
                continue
            p = row[list(allowed[i])]
            if p.sum() == 0:
                weights[r] = 0
                break
            samples[r, i] = rng.choice(allowed[i], p=p / p.sum())
            weights[r] *= row[samples[r, i]]
    return samples, weights


def wrong_place_for_state__index_not_state(parents, tables, allowed, n, rng):
    """Stores the position within the allowed tuple rather than the state itself."""
    rows, ws = [], []
    for _ in range(n):
        x, w = [], 1.0
        for v, table in enumerate(tables):
            p = table[tuple(x[u] for u in parents[v])]
            if v in allowed:
                p = [p[s] for s in allowed[v]]
                total = sum(p)
                w *= total
                p = [a / total for a in p] if total > 0 else [1 / len(p)] * len(p)
            x.append(rng.choice(len(p), p=p))
        rows.append(x)
        ws.append(w)
    return np.array(rows), np.array(ws)


def wrong_weight_after_rescaling__mass_after_rescaling(parents, tables, allowed, n, rng):
    """Sums the row after rescaling it, so every possible pass has weight 1."""
    X, W = np.zeros((n, len(tables)), dtype=int), np.ones(n)
    for i, t in enumerate(tables):
        P = t[tuple(X[:, j] for j in parents[i])] * np.ones((n, 1))
        if i in allowed:
            P[:, ~np.isin(np.arange(t.shape[-1]), allowed[i])] = 0
            z = P.sum(1, keepdims=True)
            P /= np.where(z > 0, z, 1)
            W *= P.sum(1)
        X[:, i] = (P.cumsum(1) > rng.random((n, 1))).argmax(1)
    return X, W


def wrong_dead_end_mishandled__dead_pass_keeps_weight(parents, tables, allowed, n, rng):
    """Breaks out when the allowed mass is 0 without setting the weight to 0."""

    def one_pass():
        x, w = [0] * len(tables), 1.0
        for i, pa in enumerate(parents):
            row = tables[i][tuple(x[j] for j in pa)]
            if i in allowed:
                row = np.array([p if s in allowed[i] else 0.0 for s, p in enumerate(row)])
                mass = row.sum()
                if mass == 0:
                    break
                w *= mass
                row = row / mass
            x[i] = rng.choice(len(row), p=row)
        return x, w

    passes = [one_pass() for _ in range(n)]
    return np.array([p[0] for p in passes]), np.array([p[1] for p in passes])
