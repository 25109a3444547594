"""Model-written from the text of the exercise alone."""

import random
import statistics

import numpy as np


def right_recursive_stdlib(counts, prior, start, m, steps, rng):
    source = random.Random(int(rng.integers(2**62)))
    extra, b = float(counts[3] + prior[0]), float(counts[1] + counts[2] + prior[1])

    def imputations(rounds):
        thetas = [start] * m
        if rounds > 1:
            thetas = [
                source.betavariate(z + extra, b)
                for z in source.choices(imputations(rounds - 1), k=m)
            ]
        return [sum(source.random() < t / (2 + t) for _ in range(int(counts[0]))) for t in thetas]

    zs = imputations(steps)
    shapes = [z + extra for z in zs]
    mean = statistics.fmean(a / (a + b) for a in shapes)
    square = statistics.fmean(a * (a + 1) / (a + b) / (a + b + 1) for a in shapes)
    return sorted(zs), mean, (square - mean**2) ** 0.5


def right_multinomial_gammas(counts, prior, start, m, steps, rng):
    theta = np.full(m, start)
    b = counts[1] + counts[2] + prior[1]
    for _ in range(steps):
        z = rng.binomial(counts[0], theta / (2 + theta))
        a = z + counts[3] + prior[0]
        g = rng.gamma(np.repeat(a, rng.multinomial(m, np.ones(m) / m)))
        theta = g / (g + rng.gamma(b, size=m))
    mu = (a / (a + b)).astype(np.float32)
    return z.astype(float), mu.mean(), np.sqrt(mu.var() + np.mean(mu * (1 - mu) / (a + b + 1)))
