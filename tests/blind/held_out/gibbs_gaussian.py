"""Model-written from the text of the exercise alone, and model-labelled."""

import math
import numpy as np


def right_precision_generator(mean, cov, x0, n, rng):
    precision = np.linalg.inv(cov)

    def chain(d):
        while True:
            for i in (0, 1):
                d[i] = -precision[i, 1 - i] / precision[i, i] * d[
                    1 - i
                ] + rng.standard_normal() / math.sqrt(precision[i, i])
                yield d[i]

    return np.fromiter(chain(np.asarray(x0, float) - mean), float, 2 * n).reshape(n, 2) + mean


def wrong_variance_as_scale__variance_as_scale(mean, cov, x0, n, rng):
    """Passes the conditional variance to rng.normal as the standard deviation."""
    x, y = x0
    out = []
    for _ in range(n):
        x = rng.normal(
            mean[0] + cov[0][1] / cov[1][1] * (y - mean[1]), cov[0][0] - cov[0][1] ** 2 / cov[1][1]
        )
        y = rng.normal(
            mean[1] + cov[0][1] / cov[0][0] * (x - mean[0]), cov[1][1] - cov[0][1] ** 2 / cov[0][0]
        )
        out.append([x, y])
    return np.array(out)


def wrong_stale_value__stale_first(mean, cov, x0, n, rng):
    """Draws the second coordinate given the old first one."""
    slope = cov[0, 1] / np.diag(cov)[::-1]
    sd = np.sqrt(np.diag(cov) - slope * cov[0, 1])
    path = np.empty((n + 1, 2))
    path[0] = x0
    for t in range(n):
        path[t + 1] = mean + slope * (path[t] - mean)[::-1] + sd * rng.standard_normal(2)
    return path[1:]


def wrong_correlation_as_slope__rho_as_slope(mean, cov, x0, n, rng):
    """Uses the correlation as the slope, without the ratio of standard deviations."""
    s1, s2 = math.sqrt(cov[0, 0]), math.sqrt(cov[1, 1])
    rho = cov[0, 1] / (s1 * s2)
    shrink = math.sqrt(1 - rho**2)
    states = np.zeros((n, 2))
    a, b = x0
    for t in range(n):
        a = mean[0] + rho * (b - mean[1]) + s1 * shrink * rng.normal()
        b = mean[1] + rho * (a - mean[0]) + s2 * shrink * rng.normal()
        states[t] = a, b
    return states


def wrong_slopes_swapped__own_variance_in_slope(mean, cov, x0, n, rng):
    """The slope divides the covariance by the drawn coordinate's variance, not the other's."""

    def draw(i, other):
        j = 1 - i
        mu = mean[i] + cov[i, j] / cov[i, i] * (other - mean[j])
        return rng.normal(mu, np.sqrt(np.linalg.det(cov) / cov[j, j]))

    x = np.array(x0, float)
    rows = []
    while len(rows) < n:
        x[0] = draw(0, x[1])
        x[1] = draw(1, x[0])
        rows.append(x.copy())
    return np.array(rows)
