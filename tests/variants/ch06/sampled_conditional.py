import random
from collections import Counter

import numpy as np


def right_stops_at_the_first_mismatch(initial, transition, query, evidence, n, rng):
    found = Counter()
    for _ in range(n):
        row, path = initial, []
        for t in range(max(query, *evidence) + 1):
            path.append(rng.choice(len(row), p=row))
            if evidence.get(t, path[t]) != path[t]:
                break
            row = transition[path[t]]
        else:
            found[path[query]] += 1
    kept = found.total()
    return [found[j] / kept if kept else 0 for j in range(len(initial))], kept


def right_float32_with_spare_steps(initial, transition, query, evidence, n, rng):
    one_hot = [rng.multinomial(1, initial, size=n)]
    for _ in range(query + max(evidence) + 1):
        one_hot.append(rng.multinomial(1, one_hot[-1] @ transition))
    keep = np.ones(n, dtype=np.float32)
    while evidence:
        t, state = evidence.popitem()
        keep *= one_hot[t][:, state]
    return (keep @ one_hot[query] / (keep.sum() + 1e-8)).astype(np.float32), keep.sum()


def right_lists(initial, transition, query, evidence, n, rng):
    states, rows = range(len(initial)), transition.tolist()
    paths = [[first] for first in random.choices(states, initial, k=n)]
    for _ in range(max(query, *evidence)):
        paths = [path + random.choices(states, rows[path[-1]]) for path in paths]
    found = [p[query] for p in paths if all(p[t] == x for t, x in evidence.items())]
    return [found.count(j) / max(len(found), 1) for j in states], len(found)


def wrong_divides_by_n(initial, transition, query, evidence, n, rng):
    probs, kept = right_lists(initial, transition, query, evidence, n, rng)
    return np.array(probs) * kept / n, kept


def wrong_number_of_paths_off_by_one__one_short(initial, transition, query, evidence, n, rng):
    return right_lists(initial, transition, query, evidence, n - 1, rng)


def wrong_counts_smoothed(initial, transition, query, evidence, n, rng):
    probs, kept = right_lists(initial, transition, query, evidence, n, rng)
    return (np.array(probs) * kept + 1) / (kept + len(probs)), kept
