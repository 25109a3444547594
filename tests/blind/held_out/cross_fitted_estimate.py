"""Model-written from the text of the exercise alone, and model-labelled."""

import numpy as np


def right_dealt_and_rolled(g, h, h_mean, sample, folds, size, rng):
    x = sample(folds * size, rng)
    table = np.array([g(x), h(x)], dtype=float).reshape(2, size, folds)
    total = 0.0
    for _ in range(folds):
        y, z = table[:, :, 1:].reshape(2, -1)
        beta = 0.0 if (z == z[0]).all() else np.cov(y, z)[0, 1] / z.var(ddof=1)
        own_y, own_z = table[:, :, 0].mean(axis=1)
        total += own_y - beta * (own_z - h_mean)
        table = np.roll(table, 1, axis=2)
    return total / folds


def wrong_fitted_on_one_other_fold__mean_of_slopes(g, h, h_mean, sample, folds, size, rng):
    """Averages the other folds' separate slopes rather than fitting one on their pooled draws."""

    def slope(x):
        if np.ptp(h(x)) == 0:
            return 0.0
        c = np.cov(g(x), h(x))
        return c[0, 1] / c[1, 1]

    batches = [sample(size, rng) for _ in range(folds)]
    slopes = [slope(x) for x in batches]
    return np.mean(
        [
            np.mean(g(x) - (sum(slopes) - s) / (folds - 1) * (h(x) - h_mean))
            for x, s in zip(batches, slopes)
        ]
    )


def wrong_means_include_the_fold__global_centring(g, h, h_mean, sample, folds, size, rng):
    """Centres the slope's sums at the means of all the draws, the fold's own included."""
    x = sample(folds * size, rng)
    G, H = np.array(g(x), float), np.array(h(x), float)
    dg, dh = G - G.mean(), H - H.mean()
    fold = np.arange(folds * size) // size
    beta = np.zeros(folds)
    for k in range(folds):
        rest = fold != k
        if H[rest].max() > H[rest].min():
            beta[k] = dg[rest] @ dh[rest] / (dh[rest] @ dh[rest])
    return np.mean(G - beta[fold] * (H - h_mean))


def wrong_divisors_differ__mixed_divisors(g, h, h_mean, sample, folds, size, rng):
    """Divides np.cov (m - 1) by np.var (m), inflating every slope."""
    parts = np.split(sample(folds * size, rng), folds)
    corrected = []
    for k, part in enumerate(parts):
        train = np.concatenate(parts[:k] + parts[k + 1 :])
        v = np.var(h(train))
        b = np.cov(g(train), h(train))[0][1] / v if v > 1e-20 else 0
        corrected.extend(g(part) - b * (h(part) - h_mean))
    return sum(corrected) / len(corrected)


def wrong_fitted_on_its_own_fold__fits_own_fold(g, h, h_mean, sample, folds, size, rng):
    """Fits each slope on the fold that it corrects."""
    total = 0.0
    for _ in range(folds):
        xs = sample(size, rng)
        gs, hs = [float(v) for v in g(xs)], [float(v) for v in h(xs)]
        gm, hm = sum(gs) / size, sum(hs) / size
        beta = 0.0
        if len(set(hs)) > 1:
            beta = sum((a - gm) * (b - hm) for a, b in zip(gs, hs)) / sum((b - hm) ** 2 for b in hs)
        total += gm - beta * (hm - h_mean)
    return total / folds
