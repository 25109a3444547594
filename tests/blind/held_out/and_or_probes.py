"""Model-written from the text of the exercise alone, and model-labelled."""

from collections import defaultdict
from math import prod
import numpy as np


def right_flat_loop_recomputed_scores(parents, costs, heuristics, groups, n, rng):
    d = len(parents)
    below = [[b for b in range(d) if parents[b] == y] for y in range(d)]

    def probe():
        kept = [{} for _ in range(d)]  # node -> c / p

        def estimate(y, above):
            return sum(
                r * prod(estimate(b, x) for b in below[y])
                for x, r in kept[y].items()
                if x[:-1] == above
            )

        for y in range(d):
            pools = defaultdict(list)
            for above in kept[parents[y]] if y else [()]:
                outside, via, x = 1.0, y, above
                while via:
                    a = parents[via]
                    outside *= kept[a][x]
                    for b in below[a]:
                        if b != via:
                            outside *= estimate(b, x) if b < via else heuristics[b][x]
                    via, x = a, x[:-1]
                for s in range(costs[y].shape[-1]):
                    x = above + (s,)
                    score = outside * costs[y][x] * prod(heuristics[b][x] for b in below[y])
                    if score > 0:
                        pools[groups[y][x]].append((score, x))
            for pool in pools.values():
                score, x = min(pool, key=lambda e: rng.exponential() / e[0])
                kept[y][x] = costs[y][x] * sum(e[0] for e in pool) / score
        return estimate(0, ())

    return np.array([probe() for _ in range(n)], float)


def wrong_other_branches_ignored__no_r(parents, costs, heuristics, groups, n, rng):
    """Scores leave out r, the branches off the path (still unbiased, wrong law)."""

    def visit(y, path_weight):
        branches = [b for b, p in enumerate(parents) if p == y]
        bins = defaultdict(list)
        for up, w in path_weight.items():
            for s in range(costs[y].shape[-1]):
                x = up + (s,)
                score = w * costs[y][x] * prod(heuristics[b][x] for b in branches)
                if score > 0:
                    bins[groups[y][x]].append((x, score))
        ratio = {}
        for members in bins.values():
            p = np.array([s for _, s in members])
            p = p / p.sum()
            j = rng.choice(len(p), p=p)
            ratio[members[j][0]] = costs[y][members[j][0]] / p[j]
        down = {x: path_weight[x[:-1]] * r for x, r in ratio.items()}
        results = [visit(b, down) for b in branches]
        out = dict.fromkeys(path_weight, 0.0)
        for x, r in ratio.items():
            out[x[:-1]] += r * prod(e[x] for e in results)
        return out

    return np.array([visit(0, {(): 1.0})[()] for _ in range(n)])


def wrong_heuristic_of_a_finished_branch__finished_by_heuristic(
    parents, costs, heuristics, groups, n, rng
):
    """Finished branches enter r by their heuristics rather than their estimates."""

    def branch(y, outside):
        kids = np.flatnonzero(np.array(parents) == y)
        score = outside[..., None] * costs[y]
        for b in kids:
            score = score * heuristics[b]
        value = np.zeros(score.shape)
        for label in np.unique(groups[y][score > 0]):
            p = (score * (groups[y] == label)).ravel()
            p /= p.sum()
            j = rng.choice(p.size, p=p)
            value.flat[j] = costs[y].flat[j] / p[j]
        base = outside[..., None] * value
        for b in kids:
            value = value * branch(b, base * prod(heuristics[o] for o in kids if o != b))
        return value.sum(-1)

    return np.array([branch(0, np.array(1.0)) for _ in range(n)])


def wrong_groups_only_siblings__groups_per_parent(parents, costs, heuristics, groups, n, rng):
    """Recurses over nodes, keeping one child per label for each parent node separately."""
    kids = {y: [k for k in range(len(parents)) if parents[k] == y] for y in range(len(parents))}

    def solve(y, node):
        c, labels = costs[y][node], groups[y][node]
        scores = c * prod(heuristics[k][node] for k in kids[y])
        total = 0.0
        for label in set(labels[scores > 0]):
            states = np.flatnonzero(labels == label)
            mass = scores[states].sum()
            s = rng.choice(states, p=scores[states] / mass)
            total += c[s] * mass / scores[s] * prod(solve(k, node + (s,)) for k in kids[y])
        return total

    return [solve(0, ()) for _ in range(n)]


def wrong_one_child_counts__siblings_overwrite(parents, costs, heuristics, groups, n, rng):
    """Assigns rather than adds a kept node's value to its parent's branch, so only the last sibling counts."""

    def expand(y, context):
        later = [v for v in range(y + 1, len(parents)) if parents[v] == y]
        scores = {}
        for parent in context:
            for state, c in enumerate(costs[y][parent]):
                child = (*parent, state)
                scores[child] = context[parent] * c
                for v in later:
                    scores[child] *= heuristics[v][child]
        alive = [x for x in scores if scores[x] > 0]
        value = {}
        for label in sorted({groups[y][x] for x in alive}):
            pool = [x for x in alive if groups[y][x] == label]
            cdf = np.cumsum([scores[x] for x in pool])
            x = pool[np.searchsorted(cdf, rng.random() * cdf[-1])]
            value[x] = costs[y][x] * cdf[-1] / scores[x]
        while later:
            v = later.pop(0)
            got = expand(
                v,
                {
                    x: context[x[:-1]] * value[x] * prod(heuristics[u][x] for u in later)
                    for x in value
                },
            )
            for x in value:
                value[x] *= got.get(x, 0.0)
        return {x[:-1]: value[x] for x in value}

    estimates = np.zeros(n)
    for i in range(n):
        estimates[i] = expand(0, {(): 1.0}).get((), 0.0)
    return estimates
