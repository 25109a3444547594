import random

import numpy as np
import scipy.linalg


def right_one_row_at_a_time(mean, cov, n, rng):
    factor = np.linalg.cholesky(cov)
    return [list(mean + factor @ [random.gauss(0, 1) for _ in mean]) for _ in range(n)]


def right_symmetric_root_in_float32(mean, cov, n, rng):
    variances, axes = np.linalg.eigh(cov.astype(np.float32))
    root = (axes * np.sqrt(variances)) @ axes.T
    return (root @ rng.standard_normal((len(mean), n), dtype=np.float32)).T + mean


def right_upper_factor_with_jitter(mean, cov, n, rng):
    cov += 1e-6 * np.eye(len(cov))
    return mean + np.random.randn(n, len(mean)) @ scipy.linalg.cholesky(cov)


def right_chain_rule(mean, cov, n, rng):
    x = np.zeros((n, len(mean)))
    for i in range(len(mean)):
        slopes = np.linalg.solve(cov[:i, :i], cov[:i, i])
        x[:, i] = rng.normal(x[:, :i] @ slopes, np.sqrt(cov[i, i] - slopes @ cov[:i, i]))
    return x + mean


def wrong_factor_transposed(mean, cov, n, rng):
    return mean + (scipy.linalg.cholesky(cov) @ rng.normal(size=(len(mean), n))).T


def wrong_no_square_root(mean, cov, n, rng):
    variances, axes = np.linalg.eigh(cov)
    return mean + (rng.normal(size=(n, len(mean))) * variances) @ axes.T


def wrong_draws_in_columns__reshaped_for_transposed(mean, cov, n, rng):
    columns = np.linalg.cholesky(cov) @ rng.normal(size=(len(mean), n))
    return mean + columns.reshape(n, len(mean))
