"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import itertools
import math

import numpy as np


def right_expanded_square(samples, weights, variable, size):
    w = np.asarray(weights) / math.fsum(weights)
    col = np.asarray(samples)[:, variable].astype(int)
    mu, sq = np.bincount(col, w, size), np.bincount(col, w * w, size)
    return mu, np.sqrt(sq * (1 - mu) ** 2 + (1 - np.eye(size)) @ sq * mu**2)


def wrong_error_from_matching_rows_only__sums_matching_only(samples, weights, variable, size):
    """The sum in the standard error leaves out the draws with g = 0."""
    w = weights / weights.sum()
    probs, errors = np.zeros(size), np.zeros(size)
    for s in range(size):
        mine = w[samples[:, variable] == s]
        probs[s] = mine.sum()
        errors[s] = np.sqrt(np.sum(mine**2 * (1 - probs[s]) ** 2))
    return probs, errors


def wrong_error_of_a_plain_count__binomial_error(samples, weights, variable, size):
    """Uses the unweighted standard error sqrt(p(1-p)/n)."""
    totals = [0.0] * size
    for row, w in zip(samples, weights):
        totals[row[variable]] += w
    probs = [t / sum(totals) for t in totals]
    return probs, [math.sqrt(p * (1 - p) / len(samples)) for p in probs]


def wrong_weights_not_squared__weights_not_squared(samples, weights, variable, size):
    """Does not square the normalised weights in the standard error."""
    g = samples[:, [variable]] == np.arange(size)
    mu = np.average(g, axis=0, weights=weights)
    return mu, np.sqrt(np.average((g - mu) ** 2, axis=0, weights=weights))


def wrong_raw_weights_in_the_error__raw_weights_in_error(samples, weights, variable, size):
    """The standard error uses the unnormalised weights."""

    def one(state):
        g = (samples[:, variable] == state).astype(float)
        mu = np.dot(weights, g) / np.sum(weights)
        return mu, np.linalg.norm(weights * (g - mu))

    p, e = zip(*map(one, range(size)))
    return np.array(p), np.array(e)
