"""Model-written from the text of the exercise alone, and model-labelled."""

import math
import numpy as np


def right_pairwise_odds(y, weights, means, sds):
    score = np.log(weights / sds) - np.square(np.subtract.outer(y, means) / sds) / 2
    return 1 / np.exp(np.minimum(score[:, None, :] - score[:, :, None], 600)).sum(2)


def wrong_densities_underflow__underflow_epsilon(y, weights, means, sds):
    """Uses raw densities with an epsilon in the denominator, so far points get rows of zeros."""
    p = weights * np.exp(-0.5 * ((y[:, None] - means) / sds) ** 2) / (sds * np.sqrt(2 * np.pi))
    return p / (p.sum(axis=1, keepdims=True) + 1e-300)


def wrong_scale_left_out__no_log_sd(y, weights, means, sds):
    """Omits the 1/sd factor of the normal density."""
    rows = []
    for v in y:
        logs = [math.log(w) - (v - m) ** 2 / (2 * s * s) for w, m, s in zip(weights, means, sds)]
        e = [math.exp(l - max(logs)) for l in logs]
        rows.append([x / sum(e) for x in e])
    return np.array(rows)


def wrong_densities_underflow__global_max(y, weights, means, sds):
    """Subtracts the whole array's maximum, not each row's, so far points among near ones give NaN."""
    L = np.zeros((len(y), len(means)))
    for j in range(len(means)):
        L[:, j] = np.log(weights[j]) - np.log(sds[j]) - 0.5 * ((y - means[j]) / sds[j]) ** 2
    R = np.exp(L - np.max(L))
    return R / R.sum(1)[:, np.newaxis]


def wrong_sds_taken_for_variances__sd_as_variance(y, weights, means, sds):
    """Treats sds as variances."""

    def log_normal(x, mu, var):
        return -0.5 * np.log(2 * np.pi * var) - (x - mu) ** 2 / (2 * var)

    joint = np.log(weights) + log_normal(y.reshape(-1, 1), means, sds)
    return np.exp(joint - np.logaddexp.reduce(joint, axis=1, keepdims=True))
