import math
import random

import numpy as np


def right_precision_in_place(mean, cov, x0, n, rng):
    precision, states = np.linalg.inv(cov), np.empty((n, 2), np.float32)
    for t in range(n):
        for j in (0, 1):
            centre = mean[j] - precision[0, 1] / precision[j, j] * (x0[1 - j] - mean[1 - j])
            x0[j] = rng.normal(centre, precision[j, j] ** -0.5)
        states[t] = x0
    return states


def right_standardised_lists(mean, cov, x0, n, rng):
    s, t = math.sqrt(cov[0][0]), math.sqrt(cov[1][1])
    rho, b, states = cov[0][1] / (s * t), (x0[1] - mean[1]) / t, []
    for _ in range(n):
        a = random.gauss(rho * b, math.sqrt(1 - rho**2))
        b = random.gauss(rho * a, math.sqrt(1 - rho**2))
        states.append((mean[0] + s * a, mean[1] + t * b))
    return states


def right_linear_filter(mean, cov, x0, n, rng):
    from scipy.signal import lfilter

    a, b = cov[0, 1] / cov[1, 1], cov[0, 1] / cov[0, 0]
    e, f = np.sqrt(np.diag(cov) * (1 - a * b))[:, None] * rng.standard_normal((2, n))
    y = lfilter([1], [1, -a * b], np.append(x0[1] - mean[1], b * e + f))
    return mean + np.column_stack([a * y[:-1] + e, y[1:]])


def wrong_includes_the_start(mean, cov, x0, n, rng):
    return [tuple(x0), *right_standardised_lists(mean, cov, x0, n - 1, rng)]


def wrong_independent_draws(mean, cov, x0, n, rng):
    return mean + rng.standard_normal((n, 2)) @ np.linalg.cholesky(cov).T


def wrong_start_forgotten__at_the_mean(mean, cov, x0, n, rng):
    return right_standardised_lists(mean, cov, mean, n, rng)


def wrong_one_array_in_every_row(mean, cov, x0, n, rng):
    return right_standardised_lists(mean, cov, x0, n, rng)[-1:] * n
