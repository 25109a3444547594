import math

import numpy as np
from scipy import special


def right_loop(log_p, log_p0, states):
    return sum(math.exp(log_p0(x) - log_p(x)) for x in states.tolist()) / len(states)


def right_logsumexp(log_p, log_p0, states):
    return np.exp(special.logsumexp(log_p0(states) - log_p(states)) - np.log(len(states)))


def right_counts_in_float32(log_p, log_p0, states):
    points, counts = np.unique(states, return_counts=True)
    terms = np.exp(np.float32(log_p0(points)) - np.float32(log_p(points)))
    return np.average(terms, weights=counts)


def wrong_reciprocal_taken(log_p, log_p0, states):
    return 1 / right_loop(log_p, log_p0, states)


def wrong_density_left_out(log_p, log_p0, states):
    return np.mean(np.exp(-log_p(states)))


def wrong_burn_in_discarded(log_p, log_p0, states):
    return right_loop(log_p, log_p0, states[len(states) // 10 :])
