"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import itertools
import math

import numpy as np


def _one(parents, tables, rng):
    x = []
    for pa, table in zip(parents, tables):
        p = table[tuple(x[j] for j in pa)]
        x.append(int(rng.choice(len(p), p=p)))
    return x


def _batch(parents, tables, n, rng):
    x = np.zeros((n, len(parents)), dtype=int)
    for i, pa in enumerate(parents):
        cdf = tables[i].cumsum(-1)[tuple(x[:, j] for j in pa)]
        x[:, i] = (rng.random((n, 1)) >= cdf[..., :-1]).sum(1)
    return x


def right_lazy_stream(parents, tables, evidence, n, rng):
    stream = (
        row for _ in itertools.count() for row in _batch(parents, tables, 2 * n + 5, rng).tolist()
    )
    good = ((t, r) for t, r in enumerate(stream, 1) if all(r[v] == s for v, s in evidence.items()))
    times, rows = zip(*itertools.islice(good, n))
    return np.array(rows), times[-1]


def wrong_whole_batches_counted__counts_whole_batches(parents, tables, evidence, n, rng):
    """Counts the draws after the nth kept one as tries too."""
    kept, tries = np.empty((0, len(parents)), dtype=int), 0
    while len(kept) < n:
        x = _batch(parents, tables, n, rng)
        tries += n
        kept = np.vstack([kept, x[(x[:, list(evidence)] == list(evidence.values())).all(1)]])
    return kept[:n], tries


def wrong_tries_off_by_one__zero_based_tries(parents, tables, evidence, n, rng):
    """Returns the position of the nth kept draw, which is one less than the tries."""
    pool = _batch(parents, tables, 4 * n, rng)
    while True:
        hits = np.flatnonzero(np.all([pool[:, v] == s for v, s in evidence.items()], axis=0))
        if hits.size >= n:
            return pool[hits[:n]], int(hits[n - 1])
        pool = np.concatenate([pool, _batch(parents, tables, 4 * n, rng)])


def wrong_any_observation_will_do__any_observation(parents, tables, evidence, n, rng):
    """Keeps a draw as soon as any one observation agrees."""
    samples = []
    tries = 0
    while len(samples) < n:
        x = _one(parents, tables, rng)
        tries += 1
        for var, state in evidence.items():
            if x[var] == state:
                samples.append(x)
                break
    return np.array(samples), tries


def wrong_tries_left_out__counts_only_rejections(parents, tables, evidence, n, rng):
    """Counts only the rejected draws as tries."""
    out = np.zeros((n, len(tables)), dtype=int)
    tries = 0
    for r in range(n):
        draw = _one(parents, tables, rng)
        while any(draw[v] != evidence[v] for v in evidence):
            tries += 1
            draw = _one(parents, tables, rng)
        out[r] = draw
    return out, tries
