import random
from math import prod

import numpy as np


def right_from_the_definition(parents, costs, heuristics, groups, n, rng, nearest_only=False):
    """No recursion down the tree: every score is worked out afresh from the kept nodes."""
    below = [[j for j, p in enumerate(parents) if p == y] for y in range(len(parents))]

    def mass(y, above, kept):
        if y >= len(kept):
            return heuristics[y][above]
        mine = (x for x in kept[y] if x[:-1] == above)
        return sum(kept[y][x] * prod(mass(j, x, kept) for j in below[y]) for x in mine)

    def score(y, x, kept):
        total = costs[y][x] * prod(heuristics[j][x] for j in below[y])
        depth = len(x)
        while parents[y] >= 0:
            x = x[:-1]
            total *= kept[parents[y]][x]
            if not nearest_only or len(x) == depth - 1:
                total *= prod(mass(j, x, kept) for j in below[parents[y]] if j != y)
            y = parents[y]
        return total

    def probe():
        kept = []
        for y, parent in enumerate(parents):
            sorted_out = {}
            for above in kept[parent] if y else [()]:
                for x in ((*above, s) for s in range(costs[y].shape[-1])):
                    if value := score(y, x, kept):
                        sorted_out.setdefault(groups[y][x], {})[x] = value
            kept.append({})
            for scores in sorted_out.values():
                (x,) = random.choices(list(scores), list(scores.values()))
                kept[y][x] = costs[y][x] * sum(scores.values()) / scores[x]
        return mass(0, (), kept)

    return [probe() for _ in range(n)]


def right_dense_float32(parents, costs, heuristics, groups, n, rng, later=True):
    def visit(y, outside):
        below = np.flatnonzero(np.array(parents) == y)
        c = costs[y].astype(np.float32)
        scores = (outside[..., None] * c * prod(heuristics[j] for j in below)).reshape(n, -1)
        inverse = np.zeros(scores.shape, dtype=np.float32)
        for label in set(groups[y].flat):
            cdf = np.cumsum(scores * (groups[y].ravel() == label), axis=1)
            rows = np.flatnonzero(cdf[:, -1])
            k = (cdf[rows] > rng.random((len(rows), 1)) * cdf[rows, -1:]).argmax(axis=1)
            inverse[rows, k] = cdf[rows, -1] / scores[rows, k]
        value = c * inverse.reshape(n, *c.shape)
        for j in below:
            rest = prod(heuristics[i] for i in below if i > j and later)
            value = value * visit(j, outside[..., None] * value * rest)
        return value.sum(axis=-1)

    return visit(0, np.ones(n))


def right_ratios_of_guesses(parents, costs, heuristics, groups, n, rng):
    """Each node carries its score, and swaps a branch's guess for its estimate by division."""

    def visit(y, shares):
        below = [j for j in range(len(parents)) if parents[j] == y]
        holders, totals = {}, {}
        for above, share in shares.items():
            for s in range(costs[y].shape[-1]):
                x, label = (*above, s), groups[y][(*above, s)]
                guess = costs[y][x] * prod(heuristics[j][x] for j in below)
                score = share / heuristics[y][above] * guess
                totals[label] = totals.get(label, 0) + score
                if rng.random() * totals[label] < score:
                    holders[label] = x
        mine = {x: totals[label] for label, x in holders.items()}
        for j in below:
            mine = visit(j, mine)
        return {above: sum(v for x, v in mine.items() if x[:-1] == above) for above in shares}

    return np.array([visit(0, {(): float(heuristics[0])})[()] for _ in range(n)])


def wrong_unfinished_branches_ignored(parents, costs, heuristics, groups, n, rng):
    return right_dense_float32(parents, costs, heuristics, groups, n, rng, later=False)


def wrong_higher_branches_ignored(parents, costs, heuristics, groups, n, rng):
    return right_from_the_definition(parents, costs, heuristics, groups, n, rng, nearest_only=True)
