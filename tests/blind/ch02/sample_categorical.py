"""Model-written from the text of the exercise alone."""

import numpy as np


def right_stick_breaking(probs, n, rng):
    live = [(j, float(p)) for j, p in enumerate(probs) if p > 0]
    rests = [sum(p for _, p in live[i:]) for i in range(len(live))]

    def one():
        for (j, p), rest in zip(live, rests):
            if rng.random() * rest < p:
                return j
        return live[-1][0]

    return [one() for _ in range(n)]


def right_race(probs, n, rng):
    clocks = -np.log1p(-rng.random((n, len(probs))))
    return np.argmax(probs / (clocks + 1e-300), axis=1).astype(np.uint16)
