import random

import numpy as np


def right_recursive(children, root, cost, n, rng):
    def estimate(node):
        below = children(node)
        return cost(node) + (len(below) * estimate(rng.choice(below)) if below else 0)

    return np.mean([estimate(root) for _ in range(n)])


def right_shuffling_in_place(children, root, cost, n, rng):
    total = np.float32(0)
    for _ in range(n):
        level, chance = [root], 1.0
        while level:
            random.shuffle(level)
            chance /= len(level)
            total += np.float32(cost(level[0]) / (chance + 1e-12))
            level = children(level.pop(0))
    return total / n


def right_all_walkers_together(children, root, cost, n, rng):
    def total(node, walkers, weight):
        below = children(node)
        shares = rng.multinomial(walkers, np.ones(len(below)) / len(below)) if below else []
        deeper = sum(total(v, k, weight * len(below)) for v, k in zip(below, shares) if k)
        return walkers * weight * cost(node) + deeper

    return total(root, n, 1) / n


def wrong_root_left_out(children, root, cost, n, rng):
    return right_all_walkers_together(children, root, cost, n, rng) - cost(root)


def wrong_child_never_chosen(children, root, cost, n, rng):
    def estimate(node):
        below = children(node)
        if not below:
            return cost(node)
        return cost(node) + len(below) * estimate(below[int(rng.random() * (len(below) - 1))])

    return sum(estimate(root) for _ in range(n)) / n


def wrong_whole_tree_summed(children, root, cost, n, rng):
    return cost(root) + sum(
        wrong_whole_tree_summed(children, v, cost, n, rng) for v in children(root)
    )
