"""Model-written from the text of the exercise alone."""

import itertools
import math

import numpy as np


def right_lazy_iterators(values):
    n = len(values)
    mean = math.fsum(values) / n
    centred = [float(v) - mean for v in values]

    def product(lag):
        return sum(a * b for a, b in zip(centred, centred[lag:]))

    pairs = (product(lag) + product(lag + 1) for lag in range(0, n, 2))
    kept = itertools.accumulate(itertools.takewhile(lambda p: p > 0, pairs), min)
    return n / (2 * sum(kept) / product(0) - 1)


def right_float32_fft(values):
    n = len(values)
    centred = (values - np.mean(values)).astype(np.float32)
    power = np.abs(np.fft.rfft(centred, 2 * n)) ** 2
    covariance = np.fft.irfft(power)[: n - n % 2]
    pairs = covariance.reshape(-1, 2).sum(axis=1) / covariance[0]
    return n / (2 * np.minimum.accumulate(pairs).clip(0).sum() - 1)
