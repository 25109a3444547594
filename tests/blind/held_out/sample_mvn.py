"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import math

import numpy as np


def right_sequential_conditionals(mean, cov, n, rng):
    rest = np.array(cov, dtype=float)
    x = np.tile(np.asarray(mean, dtype=float), (n, 1))
    for j in range(len(mean)):
        column = rest[j:, j] / math.sqrt(rest[j, j])
        x[:, j:] += np.outer(rng.standard_normal(n), column)
        rest[j:, j:] -= np.outer(column, column)
    return x


def wrong_factor_transposed__no_transpose(mean, cov, n, rng):
    """Computes z @ L instead of z @ L.T."""
    L = np.linalg.cholesky(cov)
    z = rng.standard_normal((n, len(mean)))
    return mean + z @ L


def wrong_no_square_root__cov_for_root(mean, cov, n, rng):
    """Multiplies by cov itself instead of a square root."""
    rows = []
    for _ in range(n):
        z = rng.normal(0, 1, len(mean))
        rows.append(list(mean + np.dot(cov, z)))
    return rows


def wrong_mean_misplaced__mean_before_product(mean, cov, n, rng):
    """Adds the mean before multiplying by L, so the draws have mean L @ mean."""
    shifted = rng.normal(loc=mean, size=(n, len(cov)))
    return np.matmul(shifted, np.linalg.cholesky(cov).transpose())


def wrong_draws_in_columns__reshape_for_transpose(mean, cov, n, rng):
    """Reshapes the (d, n) array of columns to (n, d) instead of transposing it."""
    d = np.shape(cov)[0]
    columns = np.linalg.cholesky(cov).dot(rng.standard_normal((d, n)))
    samples = columns.reshape(n, d)
    return samples + mean
