"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import itertools
import math

import numpy as np


def right_clamp_then_score(parents, tables, evidence, n, rng):
    cols = {v: np.full(n, s) for v, s in evidence.items()}
    for v, table in enumerate(tables):
        if v not in cols:
            p = table[tuple(cols[u] for u in parents[v])]
            cols[v] = (p / rng.exponential(size=(n, table.shape[-1]))).argmax(1)
    weights = math.prod(
        (tables[v][tuple(cols[u] for u in (*parents[v], v))] for v in evidence), start=np.ones(n)
    )
    return np.column_stack([cols[v] for v in sorted(cols)]), weights


def wrong_weight_overwritten__weight_overwritten(parents, tables, evidence, n, rng):
    """Assigns rather than multiplies, so only the last observation is in the weight."""
    samples, weights = np.zeros((n, len(parents)), dtype=int), np.ones(n)
    for r in range(n):
        for i in range(len(parents)):
            row = tables[i][tuple(samples[r, j] for j in parents[i])]
            if i in evidence:
                samples[r, i] = evidence[i]
                weights[r] = row[evidence[i]]
            else:
                samples[r, i] = rng.choice(len(row), p=row)
    return samples, weights


def wrong_state_0_not_observed__state_zero_unobserved(parents, tables, evidence, n, rng):
    """Tests evidence.get(i) for truth, so an observed state 0 is treated as unobserved."""

    def one_pass():
        x, w = [], 1.0
        for i, (pa, table) in enumerate(zip(parents, tables)):
            p = table[tuple(x[j] for j in pa)]
            seen = evidence.get(i)
            if seen:
                w *= p[seen]
                x.append(seen)
            else:
                x.append(rng.choice(len(p), p=p))
        return x, w

    xs, ws = zip(*[one_pass() for _ in range(n)])
    return np.array(xs), np.array(ws)


def wrong_evidence_drawn__clamped_afterwards(parents, tables, evidence, n, rng):
    """Writes the evidence in after a full forward pass, so children saw drawn states."""
    X = np.zeros((n, len(tables)), dtype=int)
    for i, pa in enumerate(parents):
        cdf = tables[i].cumsum(-1)[tuple(X[:, j] for j in pa)]
        X[:, i] = (rng.random((n, 1)) >= cdf[..., :-1]).sum(1)
    W = np.ones(n)
    for v, s in sorted(evidence.items()):
        X[:, v] = s
        W *= tables[v][tuple(X[:, j] for j in (*parents[v], v))]
    return X, W


def wrong_weight_is_the_joint__weight_is_joint(parents, tables, evidence, n, rng):
    """Multiplies in the probability of every variable, not just the observed ones."""
    rows, weights = [], []
    while len(rows) < n:
        value, factors = {}, []
        for v in range(len(tables)):
            dist = tables[v][tuple(value[p] for p in parents[v])]
            value[v] = evidence[v] if v in evidence else rng.choice(len(dist), p=dist)
            factors.append(dist[value[v]])
        rows.append(list(value.values()))
        weights.append(math.prod(factors))
    return np.array(rows), np.array(weights)
