"""Model-written from the text of the exercise alone."""

import random

import numpy as np


def right_recursive_stdlib(children, root, cost, n, rng):
    source = random.Random(int(rng.integers(2**62)))

    def probe(node):
        below = children(node)
        return cost(node) + (len(below) * probe(source.choice(below)) if below else 0)

    return sum(probe(root) for _ in range(n)) / n


def right_crowd_splitting(children, root, cost, n, rng):
    total, stack = 0.0, [(root, n, 1.0)]
    while stack:
        node, walkers, chance = stack.pop()
        total += walkers * cost(node) / chance
        below = children(node)
        if below:
            shares = rng.multinomial(walkers, np.ones(len(below)) / len(below))
            stack += [(c, k, chance / len(below)) for c, k in zip(below, shares) if k]
    return np.float32(total / n)
