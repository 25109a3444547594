import statistics

import numpy as np


def right_lists(g, h, h_mean, sample, pilot, n, rng):
    draws = [sample(1, rng)[0] for _ in range(pilot)]
    ys, cs = [float(g(x)) for x in draws], [float(h(x)) for x in draws]
    beta = statistics.linear_regression(cs, ys).slope if len(set(cs)) > 1 else 0
    return sum(g(x) - beta * (h(x) - h_mean) for x in sample(n, rng)) / n


def right_one_batch_in_float32(g, h, h_mean, sample, pilot, n, rng):
    x = sample(n + pilot, rng)
    y, c = g(x).astype(np.float32), h(x).astype(np.float32)
    deviations = c[n:] - c[n:].mean()
    beta = deviations @ (y[n:] - y[n:].mean()) / (deviations @ deviations + 1e-8)
    return y[:n].mean() + beta * (h_mean - c[:n].mean())


def right_covariance_matrix(g, h, h_mean, sample, pilot, n, rng):
    x, trial = sample(n, rng), sample(pilot, rng)
    cov = np.cov(g(trial), h(trial))
    beta = cov[0, 1] / cov[1, 1] if cov[1, 1] else 0.0
    return np.mean(g(x) - beta * h(x)) + beta * h_mean


def wrong_no_correction(g, h, h_mean, sample, pilot, n, rng):
    x = sample(n, rng)
    return np.mean(g(x) - 2.5 * (h(x) - h(x).mean()))


def wrong_separate_draws(g, h, h_mean, sample, pilot, n, rng):
    trial = sample(pilot, rng)
    deviations = h(trial) - h(trial).mean()
    beta = deviations @ g(trial) / (deviations @ deviations + 1e-12)
    return np.mean(g(sample(n, rng)) - beta * (h(sample(n, rng)) - h_mean))
