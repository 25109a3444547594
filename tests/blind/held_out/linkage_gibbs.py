"""Model-written from the text of the exercise alone, and model-labelled."""

import numpy as np


def right_coins_and_order_statistic(counts, start, steps, rng):
    y1, y2, y3, y4 = map(int, counts)
    theta, path = start, []
    for _ in range(steps):
        heads = y4 + np.count_nonzero(rng.random(y1) * (2 + theta) < theta)
        theta = np.partition(rng.random(heads + y2 + y3 + 1), heads)[heads]
        path.append(theta)
    return np.array(path)


def wrong_shapes_lack_the_one__no_plus_one(counts, start, steps, rng):
    """Uses the exponents as Beta shapes, without adding 1 (floored at 0.001 to avoid errors)."""
    y1, y2, y3, y4 = counts
    theta, out = start, []
    for _ in range(steps):
        z = rng.binomial(y1, theta / (2 + theta))
        theta = rng.beta(max(z + y4, 1e-3), max(y2 + y3, 1e-3))
        out.append(theta)
    return out


def wrong_expected_count__mean_of_z(counts, start, steps, rng):
    """Uses the expected z instead of drawing it."""
    path = np.full(steps + 1, float(start))
    for t in range(steps):
        z = counts[0] * path[t] / (path[t] + 2)
        path[t + 1] = rng.beta(1 + z + counts[3], 1 + counts[1:3].sum())
    return path[1:]


def wrong_path_includes_the_start__includes_start(counts, start, steps, rng):
    """Returns start and the first steps - 1 draws."""

    def advance(theta):
        hidden = rng.binomial(counts[0], (theta / 4) / (0.5 + theta / 4))
        return rng.beta(hidden + counts[3] + 1, counts[1] + counts[2] + 1)

    chain = [start]
    while len(chain) < steps:
        chain.append(advance(chain[-1]))
    return np.array(chain)


def wrong_imputes_at_the_start__theta_never_updated(counts, start, steps, rng):
    """Draws every z at start rather than at the newest theta."""
    z = rng.binomial(counts[0], start / (2 + start), size=steps)
    return rng.beta(z + counts[3] + 1, counts[1] + counts[2] + 1)
