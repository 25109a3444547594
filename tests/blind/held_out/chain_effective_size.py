"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import itertools
import math

import numpy as np


def right_fft_running_minimum(values):
    n = len(values)
    c = np.fft.irfft(abs(np.fft.rfft(values - np.mean(values), 2 * n)) ** 2)[:n]
    pairs = c[: n - n % 2].reshape(-1, 2).sum(1)
    return n * c[0] / (2 * np.minimum.accumulate(pairs).clip(0).sum() - c[0])


def wrong_pairs_not_lowered__not_monotone(values):
    """Does not lower each pair to the least so far."""
    n = len(values)
    d = values - values.mean()
    rho = np.correlate(d, d, "full")[n - 1 :] / (d @ d)
    tau = -1.0
    for a, b in zip(rho[::2], rho[1::2]):
        if a + b <= 0:
            break
        tau += 2 * (a + b)
    return n / tau


def wrong_divisor_shrinks__divisor_n_minus_k(values):
    """Divides the autocovariance at lag k by n - k."""
    x = np.array(values, dtype=float) - np.mean(values)
    n = x.size

    def rho(k):
        return np.mean(x[: n - k] * x[k:]) / np.var(x)

    least, total = math.inf, 0.0
    for k in range(0, n - 1, 2):
        least = min(least, rho(k) + rho(k + 1))
        if least <= 0:
            break
        total += least
    return n / (2 * total - 1)


def wrong_lag_zero_miscounted__plus_one(values):
    """Uses tau = 1 + 2 * sum of pairs, although the pairs already hold rho_0."""
    n = len(values)
    c = np.asarray(values) - np.mean(values)
    pairs = []
    k = 0
    while k + 1 < n:
        p = (np.dot(c[: n - k], c[k:]) + np.dot(c[: n - k - 1], c[k + 1 :])) / np.dot(c, c)
        if p <= 0:
            break
        pairs.append(min([p] + pairs[-1:]))
        k += 2
    return n / (1 + 2 * sum(pairs))


def wrong_lags_not_paired__stops_at_negative_lag(values):
    """Sums single autocorrelations until the first that is not positive, with no pairs."""
    z = (values - np.mean(values)) / np.std(values)
    rhos = (z[k:] @ z[:-k] / len(z) for k in range(1, len(z)))
    return len(z) / (1 + 2 * sum(itertools.takewhile(lambda r: r > 0, rhos)))
