import math

import numpy as np
from scipy import special, stats


def right_scipy(y, weights, means, sds):
    logs = stats.norm.logpdf(y[:, None], means, sds) + np.log(weights)
    return np.exp(logs - special.logsumexp(logs, axis=1, keepdims=True))


def right_lists(y, weights, means, sds):
    rows = []
    for x in y:
        logs = [math.log(w / s) - ((x - c) / s) ** 2 / 2 for w, c, s in zip(weights, means, sds)]
        joint = [math.exp(each - max(logs)) for each in logs]
        rows.append([each / (sum(joint) + 1e-12) for each in joint])
    return rows


def right_float32(y, weights, means, sds):
    y, weights, means, sds = (each.astype(np.float32) for each in (y, weights, means, sds))
    return special.softmax(np.log(weights / sds) - ((y[:, None] - means) / sds) ** 2 / 2, axis=1)


def wrong_densities_underflow(y, weights, means, sds):
    joint = weights * stats.norm.pdf(y[:, None], means, sds)
    return joint / joint.sum(axis=1)[:, None]


def wrong_densities_underflow__one_maximum_for_all_rows(y, weights, means, sds):
    logs = stats.norm.logpdf(y[:, None], means, sds) + np.log(weights)
    joint = np.exp(logs - logs.max())
    return joint / joint.sum(axis=1)[:, None]


def wrong_weights_not_logged(y, weights, means, sds):
    return special.softmax(stats.norm.logpdf(y[:, None], means, sds) + weights, axis=1)
