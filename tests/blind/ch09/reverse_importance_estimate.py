"""Model-written from the text of the exercise alone."""

import math
from collections import Counter

import numpy as np
from scipy.special import logsumexp


def right_counter(log_p, log_p0, states):
    visits = Counter(states.tolist())
    return sum(count * math.exp(log_p0(x) - log_p(x)) for x, count in visits.items()) / len(states)


def right_float32_logsumexp(log_p, log_p0, states):
    terms = (log_p0(states) - log_p(states)).astype(np.float32)
    return np.exp(logsumexp(terms, b=1 / len(states)))
