import itertools

import numpy as np


def _forward(parents, tables, m, rng):
    x = np.zeros((m, len(tables)), dtype=int)
    for i, table in enumerate(tables):
        x[:, i] = (rng.random((m, 1)) > table[tuple(x[:, parents[i]].T)].cumsum(-1)[..., :-1]).sum(
            1
        )
    return x


def right_early_exit(parents, tables, evidence, n, rng):
    kept, tries = [], 0
    while len(kept) < n:
        tries += 1
        x = []
        for i, table in enumerate(tables):
            x.append(rng.choice(table.shape[-1], p=table[tuple(x[p] for p in parents[i])]))
            if i in evidence and x[i] != evidence[i]:
                break
        else:
            kept.append(x)
    return kept, tries


def right_growing_batch(parents, tables, evidence, n, rng):
    x = _forward(parents, tables, n, rng)
    while True:
        good = np.flatnonzero(np.all(x[:, list(evidence)] == list(evidence.values()), axis=1))
        if len(good) >= n:
            return x[good[:n]].astype(float), good[n - 1] + 1.0
        x = np.vstack([x, _forward(parents, tables, len(x), rng)])


def right_stream(parents, tables, evidence, n, rng):
    stream = (x for _ in itertools.count() for x in _forward(parents, tables, 50, rng).tolist())
    good = ((t, x) for t, x in enumerate(stream, 1) if all(x[i] == s for i, s in evidence.items()))
    tries, rows = zip(*itertools.islice(good, n))
    return rows, tries[-1]


def wrong_tries_off_by_one(parents, tables, evidence, n, rng):
    x, tries = right_stream(parents, tables, evidence, n, rng)
    return x, tries - 1


def wrong_one_observation_checked(parents, tables, evidence, n, rng):
    return right_growing_batch(parents, tables, dict(list(evidence.items())[-1:]), n, rng)


def wrong_unnamed__padded_with_repeats(parents, tables, evidence, n, rng):
    x, tries = right_growing_batch(parents, tables, evidence, (n + 1) // 2, rng)
    return np.resize(x, (n, len(tables))), 2 * tries
