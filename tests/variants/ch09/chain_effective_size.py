import itertools

import numpy as np


def right_lists(values):
    n, mean = len(values), sum(values) / len(values)
    d = [float(v - mean) for v in values]
    c = lambda k: sum(a * b for a, b in zip(d, d[k:])) / n
    tau, least, variance = -1, float("inf"), c(0)
    for k in range(0, n - 1, 2):
        least = min(least, (c(k) + c(k + 1)) / variance)
        if least <= 0:
            break
        tau += 2 * least
    return n / tau


def _size(rho, n):
    pairs = itertools.takewhile(lambda p: p > 0, map(sum, zip(rho[::2], rho[1::2])))
    return n / (2 * sum(itertools.accumulate(pairs, min)) - 1)


def right_fourier_in_place(values):
    values -= values.mean()
    c = np.fft.irfft(abs(np.fft.rfft(values, 2 * len(values))) ** 2)[: len(values)]
    return _size(c / (c[0] + 1e-12), len(values))


def right_correlate_in_float32(values):
    z = values.astype(np.float32)
    z = (z - z.mean()) / z.std()
    return _size(np.correlate(z, z, "full")[len(z) - 1 :] / len(z), len(z))


def wrong_divisor_shrinks(values):
    d, n = values - values.mean(), len(values)
    return _size([np.mean(d[: n - k] * d[k:]) / d.var() for k in range(n)], n)


def wrong_lags_wrap_round(values):
    d = values - values.mean()
    return _size([d @ np.roll(d, k) / (d @ d) for k in range(len(d))], len(d))


def wrong_capped_at_n(values):
    return min(len(values), right_lists(values))


def wrong_lags_cut_short__only_a_hundred_lags(values):
    d = values - values.mean()
    return _size(np.correlate(d, d, "full")[len(d) - 1 :][:100] / (d @ d), len(d))


def wrong_pairs_not_lowered__only_to_the_one_before(values):
    d = values - values.mean()
    rho = np.correlate(d, d, "full")[len(d) - 1 :] / (d @ d)
    pairs = list(itertools.takewhile(lambda p: p > 0, rho[:-1:2] + rho[1::2]))
    return len(d) / (2 * sum(map(min, pairs, [2, *pairs])) - 1)
