"""Model-written from the text of the exercise alone."""

import math
import random
from statistics import NormalDist

import numpy as np
from scipy.stats import norm


def right_standard_library(f, z0, state_var, noise_var, observations, n, rng):
    source = random.Random(int(rng.integers(2**62)))
    variance = 1 / (1 / state_var + 1 / noise_var)
    spread = math.sqrt(state_var + noise_var)
    cloud, means, total = [z0] * n, [], 0.0
    for y in observations:
        predicted = [float(f(z)) for z in cloud]
        weights = [NormalDist(m, spread).pdf(y) for m in predicted]
        cloud = [
            source.gauss(variance * (m / state_var + y / noise_var), variance**0.5)
            for m in predicted
        ]
        means.append(sum(w * z for w, z in zip(weights, cloud)) / sum(weights))
        total += math.log(sum(weights) / n)
        cloud = source.choices(cloud, weights, k=n)
    return means, total


def right_full_ratio_lazy(f, z0, state_var, noise_var, observations, n, rng):
    z, w = np.full(n, float(z0)), np.full(n, 1 / n)
    gain = state_var / (state_var + noise_var)
    means, factors = [], []
    for y in observations:
        if 1 / (w @ w) < n / 4:
            points = (np.arange(n) + rng.random(n)) / n
            z, w = z[np.searchsorted(np.cumsum(w)[:-1], points)], np.full(n, 1 / n)
        m = f(z)
        # Condition a joint draw of the state and its reading on the real reading.
        z = m + np.sqrt(state_var) * rng.standard_normal(n)
        z = z + gain * (y - z - np.sqrt(noise_var) * rng.standard_normal(n))
        logs = norm.logpdf(
            np.array([z - m, y - z, z - m - gain * (y - m)]),
            scale=np.sqrt([[state_var], [noise_var], [gain * noise_var]]),
        )
        w = w * np.exp(logs[0] + logs[1] - logs[2])
        factors.append(w.sum())
        w = w / w.sum()
        means.append(w @ z)
    return np.array(means), np.log(factors).sum()
