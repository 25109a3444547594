import statistics

import numpy as np


def right_lists(g, h, h_mean, sample, folds, size, rng):
    batches = [[(float(h(x)), float(g(x))) for x in sample(size, rng)] for _ in range(folds)]
    total = 0
    for batch in batches:
        cs, ys = zip(*(p for other in batches if other is not batch for p in other), strict=True)
        beta = statistics.linear_regression(cs, ys).slope if len(set(cs)) > 1 else 0
        total += sum(y - beta * (c - h_mean) for c, y in batch)
    return total / (folds * size)


def right_sums_with_one_fold_taken_out(g, h, h_mean, sample, folds, size, rng):
    x = sample(folds * size, rng)
    y, c = g(x).reshape(size, folds), h(x).reshape(size, folds)
    sy, sc, syc, scc = (v.sum() - v.sum(axis=0) for v in (y, c, y * c, c * c))
    m = (folds - 1) * size
    return np.mean(y - (m * syc - sy * sc) / (m * scc - sc**2 + 1e-9) * (c - h_mean))


def right_shuffled_masks_in_float32(g, h, h_mean, sample, folds, size, rng):
    x, fold = sample(folds * size, rng), rng.permutation(folds * size) % folds
    y, c = g(x).astype(np.float32), h(x).astype(np.float32)
    terms = y.copy()
    for k in range(folds):
        deviations = c[fold != k] - c[fold != k].mean()
        if deviations.any():
            beta = deviations @ y[fold != k] / (deviations @ deviations)
            terms[fold == k] -= beta * (c[fold == k] - h_mean)
    return terms.mean()


def wrong_fitted_on_all_the_draws(g, h, h_mean, sample, folds, size, rng):
    x = sample(folds * size, rng)
    deviations = h(x) - h(x).mean()
    beta = deviations @ g(x) / (deviations @ deviations + 1e-12)
    return g(x).mean() - beta * (h(x).mean() - h_mean)


def wrong_fitted_on_all_the_draws__slopes_averaged(g, h, h_mean, sample, folds, size, rng):
    x = sample(folds * size, rng).reshape(folds, size)
    deviations = h(x) - h(x).mean(axis=1, keepdims=True)
    betas = (deviations * g(x)).sum(axis=1) / ((deviations**2).sum(axis=1) + 1e-12)
    return g(x).mean() - betas.mean() * (h(x).mean() - h_mean)
