"""Model-written from the text of the exercise alone, and model-labelled."""

import math
import numpy as np


def right_logaddexp(log_weights):
    a = np.sort(np.asarray(log_weights, dtype=float))[::-1]
    return math.exp(2 * np.logaddexp.reduce(a) - np.logaddexp.reduce(2 * a))


def wrong_largest_not_subtracted__no_shift(log_weights):
    """Exponentiates without subtracting the maximum, so huge or tiny weights give NaN."""
    w = np.exp(log_weights)
    return np.sum(w) ** 2 / np.sum(w**2)


def wrong_not_normalised__not_normalised(log_weights):
    """Uses 1 / sum(w^2) on max-shifted weights that do not sum to 1."""
    top = max(log_weights)
    total = 0.0
    for lw in log_weights:
        total += math.exp(lw - top) ** 2
    return 1 / total


def wrong_largest_not_subtracted__shift_by_mean(log_weights):
    """Shifts by the mean of the finite logs, not the maximum, so widely spread weights overflow."""
    logs = np.array(log_weights, dtype=float)
    logs = logs[np.isfinite(logs)]
    weights = np.exp(logs - logs.mean())
    weights /= weights.sum()
    return float(1 / weights.dot(weights))


def wrong_share_for_size__means_for_sums(log_weights):
    """Uses means in place of sums, so returns ESS / n."""
    scaled = np.exp(np.asarray(log_weights) - np.max(log_weights))
    first, second = scaled.mean(), np.square(scaled).mean()
    return first * first / second
