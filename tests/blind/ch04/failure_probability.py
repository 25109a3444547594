"""Model-written from the text of the exercise alone."""

import math
import random

import numpy as np
from scipy import stats


def right_lists(fails, centres, n, rng):
    r = random.Random(int(rng.integers(2**62)))
    cs = [list(map(float, c)) for c in centres]
    total = 0.0
    for _ in range(n):
        x = [r.gauss(a, 1) for a in r.choice(cs)]
        if fails(np.array(x)):
            total += len(cs) / sum(
                math.exp(sum(a * b - a * a / 2 for a, b in zip(c, x))) for c in cs
            )
    return total / n


def right_half_spaces(fails, centres, n, rng):
    lengths = np.linalg.norm(centres, axis=1)
    units, mass = centres / lengths[:, None], stats.norm.sf(lengths)
    j = rng.choice(len(centres), n, p=mass / mass.sum())
    z = rng.standard_normal((n, centres.shape[1]))
    along = stats.norm.isf((1 - rng.random(n)) * mass[j])
    x = z + (along - (z * units[j]).sum(axis=1))[:, None] * units[j]
    covers = np.maximum((x @ units.T >= lengths).sum(axis=1), 1)
    return mass.sum() * np.mean(fails(x) / covers)
