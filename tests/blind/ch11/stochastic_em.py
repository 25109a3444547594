"""Model-written from the text of the exercise alone."""

import numpy as np


def right_explicit_weights(impute, statistics, maximise, start, gamma, steps, rng):
    seen, path = [], [start]
    while len(path) <= steps:
        seen.append(np.array(statistics(impute(path[-1], rng)), dtype=float))
        weights = [gamma ** (len(seen) - 1 - t) * (1 - gamma if t else 1) for t in range(len(seen))]
        path.append(maximise(sum(w * s for w, s in zip(weights, seen))))
    return tuple(path[1:])


def right_generator_spawn(impute, statistics, maximise, start, gamma, steps, rng):
    def run(theta, smooth):
        for _ in range(steps):
            new = statistics(impute(theta, np.random.default_rng(rng.integers(2**62))))
            smooth = new if smooth is None else new + gamma * (smooth - new)
            theta = maximise(smooth)
            yield theta

    return np.fromiter(run(start, None), dtype=np.float32)
