"""Model-written from the text of the exercise alone, and model-labelled."""

import math
import numpy as np


def right_running_mean(g, log_p, sample_q, log_q, n, rng):
    xs = sample_q(n, rng)
    mean, log_total = 0.0, -math.inf
    for value, lw in zip(np.asarray(g(xs), float).tolist(), (log_p(xs) - log_q(xs)).tolist()):
        if lw > -math.inf:
            top = max(log_total, lw)
            log_total = top + math.log1p(math.exp(-abs(log_total - lw)))
            mean += math.exp(lw - log_total) * (value - mean)
    return mean


def wrong_largest_not_subtracted__no_shift(g, log_p, sample_q, log_q, n, rng):
    """Exponentiates the raw log weights, giving NaN when log_p is off by 1000."""
    x = sample_q(n, rng)
    w = np.exp(log_p(x) - log_q(x))
    return np.sum(w * g(x)) / np.sum(w)


def wrong_divides_twice__divides_by_n_too(g, log_p, sample_q, log_q, n, rng):
    """Takes the mean, not the sum, of normalised weight times g."""

    def softmax(a):
        e = np.exp(a - a.max())
        return e / e.sum()

    draws = sample_q(n, rng)
    return float(np.mean(softmax(log_p(draws) - log_q(draws)) * g(draws)))


def wrong_divides_by_n__never_normalised(g, log_p, sample_q, log_q, n, rng):
    """Divides the max-shifted weighted sum by n rather than by the sum of weights."""
    xs = sample_q(n, rng)
    logs = [log_p(x) - log_q(x) for x in xs]
    biggest = max(logs)
    total = 0.0
    for x, lw in zip(xs, logs):
        total += math.exp(lw - biggest) * g(x)
    return total / n


def wrong_largest_not_subtracted__clipped_logs(g, log_p, sample_q, log_q, n, rng):
    """Clips the log weights to +-700 instead of shifting, so a big offset makes all weights equal."""
    pts = sample_q(n, rng)
    safe = np.clip(log_p(pts) - log_q(pts), -700, 700)
    probs = np.exp(safe)
    probs = probs / probs.sum()
    return probs @ g(pts)
