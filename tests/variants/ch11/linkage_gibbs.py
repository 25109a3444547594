import random

import numpy as np


def right_coins(counts, start, steps, rng):
    y1, y2, y3, y4 = map(int, counts)
    path = [start]
    for _ in range(steps):
        z = sum(random.random() * (0.5 + path[-1] / 4) < path[-1] / 4 for _ in range(y1))
        path.append(random.betavariate(z + y4 + 1, y2 + y3 + 1))
    return path[1:]


def right_other_part_and_gammas(counts, start, steps, rng):
    theta, path = start, np.empty(steps, dtype=np.float32)
    for t in range(steps):
        z = counts[0] - np.random.binomial(counts[0], 2 / (2 + theta))
        good, bad = np.random.gamma(z + counts[3] + 1), np.random.gamma(counts[1:3].sum() + 1)
        path[t] = theta = good / (good + bad + 1e-12)
    return path


def right_order_statistic(counts, start, steps, rng):
    if steps == 0:
        return []
    k = rng.binomial(counts[0], start / (2 + start)) + counts[3]
    theta = np.sort(rng.random(k + counts[1] + counts[2] + 1))[k]
    return [theta, *right_order_statistic(counts, theta, steps - 1, rng)]


def wrong_imputes_at_the_start(counts, start, steps, rng):
    z = rng.binomial(counts[0], start / (2 + start), steps)
    return rng.beta(z + counts[3] + 1, counts[1] + counts[2] + 1)


def wrong_wrong_counts_in_the_shapes(counts, start, steps, rng):
    return right_order_statistic(counts[[0, 1, 1, 3]], start, steps, rng)


def wrong_unnamed__each_value_from_its_own_chain(counts, start, steps, rng):
    return [right_order_statistic(counts, start, t + 1, rng)[-1] for t in range(steps)]
