import math

import numpy as np
from scipy.special import logsumexp, softmax


def right_lists(log_weights):
    top = max(log_weights)
    weights = [math.exp(each - top) for each in log_weights]
    return sum(weights) ** 2 / sum(w * w for w in weights)


def right_all_in_logs(log_weights):
    return np.exp(2 * logsumexp(log_weights) - logsumexp(2 * log_weights))


def right_float32_with_an_epsilon(log_weights):
    return 1 / (np.sum(softmax(log_weights.astype(np.float32)) ** 2) + 1e-12)


def right_in_place_by_the_variance(log_weights):
    log_weights -= log_weights.max()
    w = np.exp(log_weights, out=log_weights)
    return len(w) / (1 + w.var() / w.mean() ** 2)


def wrong_largest_not_subtracted(log_weights):
    w = np.exp(log_weights)
    return 1 / np.sum((w / w.sum()) ** 2)


def wrong_squares_missing__largest_weight(log_weights):
    return 1 / softmax(log_weights).max()


def wrong_rounded(log_weights):
    return round(1 / np.sum(softmax(log_weights) ** 2))
