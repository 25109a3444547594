"""Model-written from the text of the exercise alone."""

import math
import random

import numpy as np


def right_scores_from_scratch(parents, costs, heuristics, groups, n, rng):
    source = random.Random(int(rng.integers(2**62)))
    below = {y: [k for k, p in enumerate(parents) if p == y] for y in range(-1, len(parents))}

    def probe():
        kept = {-1: {(): 1.0}}

        def branch(y, node):
            if y not in kept:
                return float(heuristics[y][node])
            return sum(
                f * math.prod(branch(k, x) for k in below[y])
                for x, f in kept[y].items()
                if x[:-1] == node
            )

        def outside(y, node):
            up = parents[y]
            if up < 0:
                return 1.0
            rest = math.prod(branch(k, node) for k in below[up] if k != y)
            return kept[up][node] * rest * outside(up, node[:-1])

        for y in range(len(parents)):
            piles = {}
            for node in kept[parents[y]]:
                for s in range(costs[y].shape[-1]):
                    x = (*node, s)
                    score = (
                        outside(y, node) * costs[y][x] * math.prod(branch(k, x) for k in below[y])
                    )
                    if score > 0:
                        piles.setdefault(groups[y][x], {})[x] = score
            chosen = {}
            for pile in piles.values():
                x = source.choices(list(pile), list(pile.values()))[0]
                chosen[x] = costs[y][x] * sum(pile.values()) / pile[x]
            kept[y] = chosen
        return branch(0, ())

    return [probe() for _ in range(n)]


def right_dense_batch(parents, costs, heuristics, groups, n, rng):
    def solve(y, outer):
        below = [k for k, p in enumerate(parents) if p == y]
        guesses = [heuristics[k] for k in below]
        score = (outer[..., None] * costs[y] * math.prod(guesses)).reshape(n, -1)
        inverse = np.zeros_like(score)
        rows = np.arange(n)
        for label in set(groups[y].ravel().tolist()):
            inside = score * (groups[y].ravel() == label)
            best = np.argmax(inside / rng.exponential(size=inside.shape), axis=1)
            top = inside[rows, best]
            inverse[rows, best] += inside.sum(axis=1) / np.where(top > 0, top, 1)
        value = inverse.reshape(n, *costs[y].shape) * costs[y]
        for i, k in enumerate(below):
            value = value * solve(k, outer[..., None] * value * math.prod(guesses[i + 1 :]))
        return value.sum(axis=-1)

    return solve(0, np.ones(n)).astype(np.float32)
