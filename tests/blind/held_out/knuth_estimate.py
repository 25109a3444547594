"""Model-written from the text of the exercise alone, and model-labelled."""

import numpy as np


def right_split_the_crowd(children, root, cost, n, rng):
    total, stack = 0.0, [(root, 1.0, n)]
    while stack:
        node, weight, walkers = stack.pop()
        total += weight * walkers * cost(node)
        kids = children(node)
        if len(kids):
            split = rng.multinomial(walkers, [1 / len(kids)] * len(kids))
            stack += [(c, weight * len(kids), int(k)) for c, k in zip(kids, split) if k]
    return total / n


def wrong_root_left_out__root_omitted(children, root, cost, n, rng):
    """Never adds the root's cost."""
    estimates = []
    for _ in range(n):
        node, w, total = root, 1, 0
        while children(node):
            kids = children(node)
            w *= len(kids)
            node = kids[rng.integers(len(kids))]
            total += w * cost(node)
        estimates.append(total)
    return np.mean(estimates)


def wrong_weight_lags__weight_updated_late(children, root, cost, n, rng):
    """Adds the child's cost before multiplying the weight by the branching factor."""
    grand = 0.0
    for _ in range(n):
        weight = 1
        grand += cost(root)
        options = children(root)
        while options:
            here = int(rng.choice(options))
            grand += weight * cost(here)
            weight *= len(options)
            options = children(here)
    return grand / n


def wrong_weights_not_multiplied__weight_not_cumulative(children, root, cost, n, rng):
    """Weights a node by its parent's branching factor alone, not by the product down the path."""

    def walk(node, weight):
        below = children(node)
        if not below:
            return weight * cost(node)
        return weight * cost(node) + walk(below[int(rng.random() * len(below))], len(below))

    return sum(walk(root, 1) for _ in range(n)) / n


def wrong_leaf_left_out__leaf_omitted(children, root, cost, n, rng):
    """Stops at the leaf before adding its cost."""
    totals = np.zeros(n)
    for i in range(n):
        at, d = root, 1.0
        while len(nxt := children(at)) > 0:
            totals[i] += d * cost(at)
            d *= len(nxt)
            at = nxt[rng.choice(len(nxt))]
    return float(totals.mean())
