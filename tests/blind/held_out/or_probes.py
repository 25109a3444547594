"""Model-written from the text of the exercise alone, and model-labelled."""

from collections import defaultdict
import numpy as np


def right_dense_race_all_probes(costs, heuristics, groups, n, rng):
    w = np.ones((n, 1))
    every = np.arange(n)
    for c, h, g in zip(costs, heuristics, groups):
        score = np.repeat(w, c.shape[-1], axis=1) * (c * h).ravel()
        w = np.zeros(score.shape)
        for label in np.unique(g):
            cols = np.flatnonzero(g.ravel() == label)
            s = score[:, cols]
            win = cols[np.argmax(s / rng.exponential(size=s.shape), axis=1)]
            w[every, win] = s.sum(1) / h.ravel()[win]
    return w.sum(1)


def wrong_heuristic_in_the_weight__heuristic_in_weight(costs, heuristics, groups, n, rng):
    """The kept node's weight is score / p, so the heuristic stays in the weight."""
    out = []
    for _ in range(n):
        level = {(): 1.0}
        for c, h, g in zip(costs, heuristics, groups):
            bins = defaultdict(dict)
            for node, w in level.items():
                for s in range(c.shape[-1]):
                    x = node + (s,)
                    if c[x] > 0:
                        bins[g[x]][x] = w * c[x] * h[x]
            level = {}
            for members in bins.values():
                total = sum(members.values())
                j = rng.choice(len(members), p=[v / total for v in members.values()])
                level[list(members)[j]] = total
        out.append(sum(level.values()))
    return np.array(out)


def wrong_path_ignored__score_without_parent_weight(costs, heuristics, groups, n, rng):
    """Scores children by c * h alone, without the parent's weight (still unbiased, wrong law)."""

    def probe():
        kept = [((), 1.0)]
        for i in range(len(costs)):
            kids = [
                (x + (s,), w)
                for x, w in kept
                for s in range(costs[i].shape[-1])
                if costs[i][x + (s,)] > 0
            ]
            kept = []
            for label in {groups[i][x] for x, _ in kids}:
                same = [k for k in kids if groups[i][k[0]] == label]
                p = np.array([costs[i][x] * heuristics[i][x] for x, _ in same], float)
                p /= p.sum()
                j = rng.choice(len(p), p=p)
                x, w = same[j]
                kept.append((x, w * costs[i][x] / p[j]))
        return sum(w for _, w in kept)

    return [probe() for _ in range(n)]


def wrong_groups_only_siblings__groups_per_parent(costs, heuristics, groups, n, rng):
    """Keeps one child per label for each parent, not among all children of the level."""

    def value(node):
        i = len(node)
        if i == len(costs):
            return 1.0
        c, g = costs[i][node], groups[i][node]
        score = c * heuristics[i][node]
        total = 0.0
        for label in np.unique(g[score > 0]):
            p = score * (g == label)
            p = p / p.sum()
            s = rng.choice(len(p), p=p)
            total += c[s] / p[s] * value(node + (s,))
        return total

    return np.array([value(()) for _ in range(n)])


def wrong_not_divided_by_p__no_division_by_p(costs, heuristics, groups, n, rng):
    """The kept node's weight is w * c, without dividing by its probability."""
    z = np.zeros(n)
    for t in range(n):
        weights = {(): 1.0}
        for depth, table in enumerate(costs):
            totals, winner = {}, {}
            for parent in weights:
                for state in range(table.shape[-1]):
                    child = (*parent, state)
                    mass = weights[parent] * table[child]
                    score = mass * heuristics[depth][child]
                    if score == 0:
                        continue
                    label = groups[depth][child]
                    totals[label] = totals.get(label, 0) + score
                    if rng.random() < score / totals[label]:
                        winner[label] = (child, mass)
            weights = dict(winner.values())
        z[t] = sum(weights.values())
    return z
