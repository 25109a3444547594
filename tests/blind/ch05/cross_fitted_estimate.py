"""Model-written from the text of the exercise alone."""

import statistics

import numpy as np


def right_rotating(g, h, h_mean, sample, folds, size, rng):
    batches = [[(float(h(x)), float(g(x))) for x in sample(size, rng)] for _ in range(folds)]
    out = []
    for _ in range(folds):
        held = batches.pop(0)
        hs, gs = zip(*sum(batches, []))
        beta = statistics.linear_regression(hs, gs).slope if min(hs) < max(hs) else 0
        out += [y - beta * (c - h_mean) for c, y in held]
        batches.append(held)
    return statistics.fmean(out)


def right_shuffled_labels(g, h, h_mean, sample, folds, size, rng):
    label = rng.permutation(np.arange(folds * size) % folds)
    x = sample(folds * size, rng)
    ys, hs = g(x), h(x)
    betas = np.zeros(folds)
    for k in range(folds):
        rest = label != k
        if np.ptp(hs[rest]) > 0:
            design = np.column_stack([hs[rest], np.ones(rest.sum())])
            betas[k] = np.linalg.lstsq(design, ys[rest], rcond=None)[0][0]
    return np.mean(ys - betas[label] * (hs - h_mean))
