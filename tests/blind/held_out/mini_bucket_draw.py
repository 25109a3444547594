"""Model-written from the text of the exercise alone, and model-labelled."""

import math
import numpy as np


def right_grouped_prefixes(factors, buckets, n, rng):
    d = len(buckets)
    draws, weights = np.zeros((n, d), int), np.zeros(n)

    def descend(j, who, x, q):
        if j < 0:
            draws[who] = [x[v] for v in range(d)]
            weights[who] = math.prod(float(t[tuple(x[v] for v in s)]) for s, t in factors) / q
            return
        law = 0.0
        for w, s, t in buckets[j]:
            row = np.asarray(t, float)[(slice(None), *[x[v] for v in s[1:]])]
            row = (row / row.max()) ** (1 / w)
            law = law + w * row / row.sum()
        picks = rng.choice(len(law), size=len(who), p=law / law.sum())
        for a in np.unique(picks):
            descend(j - 1, who[picks == a], {**x, j: a}, q * law[a])

    descend(d - 1, np.arange(n), {}, 1.0)
    return draws, weights


def wrong_only_the_chosen_part__component_probability(factors, buckets, n, rng):
    """Puts only the chosen mini-bucket's probability into q, not the mixture's."""
    draws, weights = [], []
    for _ in range(n):
        x, q = [0] * len(buckets), 1.0
        for j in reversed(range(len(buckets))):
            w, scope, table = buckets[j][rng.choice(len(buckets[j]), p=[b[0] for b in buckets[j]])]
            row = table[(slice(None),) + tuple(x[v] for v in scope[1:])] ** (1 / w)
            row = row / row.sum()
            x[j] = rng.choice(len(row), p=row)
            q *= row[x[j]]
        draws.append(x)
        weights.append(math.prod(t[tuple(x[v] for v in s)] for s, t in factors) / q)
    return np.array(draws), np.array(weights)


def wrong_power_missing__no_power(factors, buckets, n, rng):
    """Normalises each mini-bucket's row without raising it to 1/w."""
    X = np.zeros((n, len(buckets)), dtype=int)
    W = np.ones(n)
    for j in range(len(buckets) - 1, -1, -1):
        mix = np.zeros((n, buckets[j][0][2].shape[0]))
        for w, scope, table in buckets[j]:
            rows = np.moveaxis(table, 0, -1)[tuple(X[:, v] for v in scope[1:])]
            mix += w * rows / rows.sum(axis=-1, keepdims=True)
        X[:, j] = (mix.cumsum(axis=1) > rng.random((n, 1))).argmax(axis=1)
        W /= mix[np.arange(n), X[:, j]]
    for scope, table in factors:
        W *= table[tuple(X[:, v] for v in scope)]
    return X, W


def wrong_mixed_before_normalising__mix_then_normalise(factors, buckets, n, rng):
    """Mixes the powered rows first and normalises only the mixture."""

    def law(minis, x):
        total = sum(w * t[(..., *x[list(s[1:])])] ** (1 / w) for w, s, t in minis)
        return total / total.sum()

    samples = np.zeros((n, len(buckets)), int)
    ratios = np.empty(n)
    for i, x in enumerate(samples):
        log_q = 0.0
        for j in range(len(buckets))[::-1]:
            p = law(buckets[j], x)
            x[j] = rng.choice(p.size, p=p)
            log_q += math.log(p[x[j]])
        ratios[i] = np.prod([t[tuple(x[list(s)])] for s, t in factors]) * math.exp(-log_q)
    return samples, ratios


def wrong_target_from_the_buckets__target_from_buckets(factors, buckets, n, rng):
    """Takes p~ from the mini-bucket tables, which contain messages too."""
    d = len(buckets)
    all_draws, all_weights = [], []
    for _ in range(n):
        state, p, q = {}, 1.0, 1.0
        for j in range(d - 1, -1, -1):
            k = len(buckets[j][0][2])
            probs = [0.0] * k
            for w, scope, table in buckets[j]:
                rest = tuple(state[v] for v in scope[1:])
                row = [float(table[(a,) + rest]) ** (1 / w) for a in range(k)]
                probs = [old + w * r / sum(row) for old, r in zip(probs, row)]
            state[j] = int(rng.choice(k, p=probs))
            q *= probs[state[j]]
            for _w, scope, table in buckets[j]:
                p *= table[tuple(state[v] for v in scope)]
        all_draws.append([state[j] for j in range(d)])
        all_weights.append(p / q)
    return np.array(all_draws), np.array(all_weights)
