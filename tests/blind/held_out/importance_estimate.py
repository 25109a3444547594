"""Model-written from the text of the exercise alone, and model-labelled."""

import math
import numpy as np


def right_streaming_chunks(g, log_p, sample_q, log_q, n, rng):
    terms = []
    while len(terms) < n:
        x = sample_q(min(n - len(terms), 1 + len(terms)), rng)
        terms.extend(g(x) * np.exp(log_p(x) - log_q(x)))
    return math.fsum(terms) / n


def wrong_self_normalised__self_normalised(g, log_p, sample_q, log_q, n, rng):
    """Divides by the sum of the weights instead of n."""
    xs = sample_q(n, rng)
    return np.average(g(xs), weights=np.exp(log_p(xs) - log_q(xs)))


def wrong_largest_subtracted__shift_not_undone(g, log_p, sample_q, log_q, n, rng):
    """Subtracts the largest log weight and never multiplies it back."""
    draws = sample_q(n, rng)
    log_w = log_p(draws) - log_q(draws)
    log_w = log_w - np.max(log_w)
    values = np.exp(log_w) * g(draws)
    return float(values.mean())


def wrong_zero_weights_mishandled__drops_zero_weights(g, log_p, sample_q, log_q, n, rng):
    """Leaves draws where the target is zero out of the count."""
    terms = []
    for x in sample_q(n, rng):
        lp = log_p(x)
        if lp == -math.inf:
            continue
        terms.append(math.exp(lp - log_q(x)) * g(x))
    return sum(terms) / len(terms) if terms else 0.0


def wrong_weights_guarded__epsilon_denominator(g, log_p, sample_q, log_q, n, rng):
    """Adds 1e-12 to q before dividing, which crushes the weight wherever q is tiny."""

    def weight(x):
        return np.exp(log_p(x)) / (np.exp(log_q(x)) + 1e-12)

    sample = sample_q(n, rng)
    return np.dot(weight(sample), g(sample)) / n
