"""Model-written from the text of the exercise alone."""

import math
import random
import numpy as np


def right_stdlib(edges, slopes, intercepts, n, rng):
    own = random.Random(int(rng.integers(2**62)))
    pieces = list(zip(edges.tolist(), edges[1:].tolist(), slopes.tolist(), intercepts.tolist()))
    masses = [
        (math.exp(c + s * b) - math.exp(c + s * a)) / s if s else math.exp(c) * (b - a)
        for a, b, s, c in pieces
    ]
    out = []
    for a, b, s, _ in own.choices(pieces, masses, k=n):
        if s == 0:
            out.append(own.uniform(a, b))
        else:
            depth = math.fmod(own.expovariate(abs(s)), b - a)
            out.append(b - depth if s > 0 else a + depth)
    return out


def right_counts_shuffled(edges, slopes, intercepts, n, rng):
    ends = [np.exp(c + s * edges[j : j + 2]) for j, (s, c) in enumerate(zip(slopes, intercepts))]
    mass = np.array(
        [(r - l) / s if s else l * w for (l, r), s, w in zip(ends, slopes, np.diff(edges))]
    )
    parts = []
    for j, count in enumerate(rng.multinomial(n, mass / mass.sum())):
        u = rng.random(count)
        if slopes[j]:
            parts.append(
                (np.log(u * ends[j][0] + (1 - u) * ends[j][1]) - intercepts[j]) / slopes[j]
            )
        else:
            parts.append(edges[j] + u * (edges[j + 1] - edges[j]))
    return rng.permutation(np.concatenate(parts))
