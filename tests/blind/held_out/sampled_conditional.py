"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import itertools
import math

import numpy as np


def _path(initial, transition, length, rng):
    out, law = [], initial
    for _ in range(length):
        out.append(int(rng.choice(len(law), p=law)))
        law = transition[out[-1]]
    return out


def _paths(initial, transition, length, n, rng):
    x = np.empty((n, length), dtype=int)
    x[:, 0] = rng.choice(len(initial), size=n, p=initial)
    cdf = np.cumsum(transition, axis=1)[:, :-1]
    for t in range(1, length):
        x[:, t] = (rng.random((n, 1)) >= cdf[x[:, t - 1]]).sum(1)
    return x


def right_population_counts(initial, transition, query, evidence, n, rng):
    k = len(initial)
    counts = np.zeros((k, k), dtype=int)  # [state at the query, present state]
    counts[0] = rng.multinomial(n, initial)
    for t in range(max(query, *evidence) + 1):
        if t:
            counts = sum(rng.multinomial(counts[:, i], transition[i]) for i in range(k))
        if t in evidence:
            counts[:, np.arange(k) != evidence[t]] = 0
        if t == query:
            counts = np.diag(counts.sum(0))
    kept = int(counts.sum())
    return counts.sum(1) / max(kept, 1), kept


def wrong_divides_by_n__divides_by_n(initial, transition, query, evidence, n, rng):
    """Divides the counts by n rather than by the number kept."""
    counts = np.zeros(len(initial))
    kept = 0
    for _ in range(n):
        p = _path(initial, transition, max(query, max(evidence)) + 1, rng)
        if all(p[t] == s for t, s in evidence.items()):
            counts[p[query]] += 1
            kept += 1
    return counts / n, kept


def wrong_none_kept__nan_when_none_kept(initial, transition, query, evidence, n, rng):
    """Returns NaNs (0/0) rather than zeros when no path is kept."""
    x = _paths(initial, transition, max([query, *evidence]) + 1, n, rng)
    ok = (x[:, list(evidence)] == list(evidence.values())).all(axis=1)
    return np.bincount(x[ok, query], minlength=len(initial)) / ok.sum(), int(ok.sum())


def wrong_part_of_the_evidence__last_evidence_only(initial, transition, query, evidence, n, rng):
    """Overwrites the match flag in the loop, so only the last evidence entry counts."""
    length = max(list(evidence.keys()) + [query]) + 1
    found = []
    for i in range(n):
        path = _path(initial, transition, length, rng)
        for pos in evidence:
            if path[pos] == evidence[pos]:
                match = True
            else:
                match = False
        if match:
            found.append(path[query])
    if not found:
        return [0.0] * len(initial), 0
    return [found.count(j) / len(found) for j in range(len(initial))], len(found)


def wrong_evidence_on_one_side_only__future_evidence_ignored(
    initial, transition, query, evidence, n, rng
):
    """Simulates only up to the query, so evidence after it is never tested."""
    tally = np.zeros(len(initial))
    for row in _paths(initial, transition, query + 1, n, rng):
        if all(evidence.get(t, s) == s for t, s in enumerate(row)):
            tally[row[-1]] += 1
    kept = int(tally.sum())
    return (tally / kept if kept else tally), kept
