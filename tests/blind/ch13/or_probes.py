"""Model-written from the text of the exercise alone."""

import random

import numpy as np


def right_reservoir(costs, heuristics, groups, n, rng):
    source = random.Random(int(rng.integers(2**62)))

    def probe():
        level = [((), 1.0)]
        for c, h, g in zip(costs, heuristics, groups):
            mass, held = {}, {}
            for node, w in level:
                for s in range(c.shape[-1]):
                    child = (*node, s)
                    score = w * c[child] * h[child]
                    if score > 0:
                        mass[g[child]] = mass.get(g[child], 0) + score
                        if source.random() * mass[g[child]] <= score:
                            held[g[child]] = child
            level = [(child, mass[label] / h[child]) for label, child in held.items()]
        return sum(w for _, w in level)

    return [probe() for _ in range(n)]


def right_dense_race(costs, heuristics, groups, n, rng):
    w = np.ones((n, 1))
    for c, h, g in zip(costs, heuristics, groups):
        score = np.repeat(w, c.shape[-1], axis=1) * (c * h).ravel()
        w = np.zeros_like(score)
        for label in np.unique(g):
            inside = score * (g.ravel() == label)
            winner = np.argmax(inside / rng.exponential(size=inside.shape), axis=1)
            w[np.arange(n), winner] += inside.sum(axis=1) / h.ravel()[winner]
    return w.sum(axis=1).astype(np.float32)
