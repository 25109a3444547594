import math
import random

import numpy as np


def right_lists(costs, heuristics, groups, n, rng, pick=None):
    def probe():
        level = [((), 1.0)]
        for c, h, labels in zip(costs, heuristics, groups):
            u = rng.random()
            children = [((*x, s), w * c[(*x, s)]) for x, w in level for s in range(c.shape[-1])]
            level = []
            for label in {labels[x] for x, w in children if w}:
                members = [(x, w) for x, w in children if w and labels[x] == label]
                scores = [w * h[x] for x, w in members]
                k = pick(scores, u) if pick else random.choices(range(len(scores)), scores)[0]
                level.append((members[k][0], members[k][1] * sum(scores) / scores[k]))
        return sum(w for _, w in level)

    return [probe() for _ in range(n)]


def right_reservoir_in_logs(costs, heuristics, groups, n, rng):
    results = np.zeros(n)
    for j in range(n):
        level = {(): 0.0}
        for i, c in enumerate(costs):
            holders, totals = {}, {}
            for parent, log_w in level.items():
                for s in np.flatnonzero(c[parent]):
                    x = (*parent, s)
                    score = math.exp(log_w + math.log(c[x] * heuristics[i][x]))
                    label = groups[i][x]
                    totals[label] = totals.get(label, 0) + score
                    if rng.random() * totals[label] <= score:
                        holders[label] = x
            level = {x: math.log(totals[g] / heuristics[i][x]) for g, x in holders.items()}
        results[j] = sum(map(math.exp, level.values()))
    return results


def right_dense_float32(costs, heuristics, groups, n, rng):
    w, rows = np.ones((n, 1), dtype=np.float32), np.arange(n)
    for c, h, labels in zip(costs, heuristics, groups):
        w = np.repeat(w, c.shape[-1], axis=1) * c.ravel().astype(np.float32)
        new = np.zeros_like(w)
        for label in np.unique(labels):
            scores = w * h.ravel() * (labels.ravel() == label)
            p = scores / (scores.sum(axis=1, keepdims=True) + 1e-12)
            k = (p / rng.exponential(size=p.shape)).argmax(axis=1)
            new[rows, k] += np.where(p[rows, k] > 0, w[rows, k] / (p[rows, k] + 1e-12), 0)
        w = new
    return w.sum(axis=1)


def wrong_heuristic_ignored(costs, heuristics, groups, n, rng):
    return right_dense_float32(costs, [np.ones_like(h) for h in heuristics], groups, n, rng)


def wrong_one_uniform_for_all_groups(costs, heuristics, groups, n, rng):
    def pick(scores, u):
        return int(np.searchsorted(np.cumsum(scores), u * sum(scores)))

    return right_lists(costs, heuristics, groups, n, rng, pick)


def wrong_labels_taken_as_consecutive(costs, heuristics, groups, n, rng):
    costs = [c * (g < len(np.unique(g))) for c, g in zip(costs, groups)]
    return right_dense_float32(costs, heuristics, groups, n, rng)
