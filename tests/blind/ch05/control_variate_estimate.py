"""Model-written from the text of the exercise alone."""

import itertools
import statistics

import numpy as np


def right_pairwise(g, h, h_mean, sample, pilot, n, rng):
    main = [sample(1, rng)[0] for _ in range(n)]
    points = [(float(h(x)), float(g(x))) for x in sample(pilot, rng)]
    steps = [(a - c, b - d) for (a, b), (c, d) in itertools.combinations(points, 2)]
    bottom = sum(a * a for a, _ in steps)
    beta = sum(a * b for a, b in steps) / bottom if bottom else 0
    return statistics.fmean(g(x) - beta * (h(x) - h_mean) for x in main)


def right_polyfit(g, h, h_mean, sample, pilot, n, rng):
    x = sample(pilot + n, rng)
    ys, hs = g(x), h(x)
    beta = np.polyfit(hs[n:], ys[n:], 1)[0] if len(set(hs[n:])) > 1 else 0.0
    return np.float32(ys[:n].mean() + beta * (h_mean - hs[:n].mean()))
