"""The known mistakes of `sample_mvn`."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.linalg import cholesky, inv
from numpy.random import Generator

from autograder.properties import mistake
from course.core import Array

SECTION = "2.7 The multivariate Gaussian"


def _normals(mean: Array, n: int, rng: Generator) -> Array:
    return rng.standard_normal((n, len(mean)))


def _by_eigenvectors(cov: Array, descending: bool = False) -> Array:
    variances, axes = np.linalg.eigh(cov)
    return (axes * np.sqrt(variances))[:, :: -1 if descending else 1]


@mistake(
    "factor_transposed",
    "Your factor is the wrong way round, so the covariance is Lᵀ·L and not L·Lᵀ. The formula L·z "
    "is for a column z, and your draws are rows. (scipy.linalg.cholesky returns Lᵀ by default, "
    "and np.linalg.cholesky returns L.)",
    SECTION,
    root=(cholesky, _by_eigenvectors, lambda cov: _by_eigenvectors(cov, descending=True)),
)
def factor_transposed(mean: Array, cov: Array, n: int, rng: Generator, root: Any) -> Any:
    return mean + _normals(mean, n, rng) @ root(cov)


@mistake(
    "no_square_root",
    "Your draws have the covariance Σ·Σ, because you take no square root. As in one dimension, "
    "standard normals are scaled by a standard deviation, and not by a variance.",
    SECTION,
)
def no_square_root(mean: Array, cov: Array, n: int, rng: Generator) -> Any:
    return mean + _normals(mean, n, rng) @ cov


@mistake(
    "root_of_each_entry",
    "You take the square root of each entry of cov. You need a matrix L whose matrix product "
    "with its own transpose is cov.",
    SECTION,
    root=(np.sqrt, lambda cov: np.sqrt(abs(cov)), lambda cov: np.sign(cov) * np.sqrt(abs(cov))),
)
def root_of_each_entry(mean: Array, cov: Array, n: int, rng: Generator, root: Any) -> Any:
    return mean + _normals(mean, n, rng) @ root(cov)


@mistake(
    "correlations_ignored",
    "Each coordinate has the right law, but they are independent of each other: you use only the "
    "diagonal of cov.",
    SECTION,
)
def correlations_ignored(mean: Array, cov: Array, n: int, rng: Generator) -> Any:
    return mean + _normals(mean, n, rng) * np.sqrt(np.diag(cov))


@mistake(
    "mean_misplaced",
    "The covariance is right, but the draws are centred in the wrong place. Add the mean once, "
    "after the multiplication by the factor.",
    SECTION,
    times=((0, 0), (1, 0), (1, 1), (0, -1), (0, 2)),  # before the multiplication, and after it
)
def mean_misplaced(mean: Array, cov: Array, n: int, rng: Generator, times: tuple[int, int]) -> Any:
    return (_normals(mean, n, rng) + times[0] * mean) @ cholesky(cov).T + times[1] * mean


@mistake(
    "uniforms_for_normals",
    "You feed the factor with uniforms. It needs standard normals.",
    SECTION,
    ends=((0, 1), (-1, 1), (-(3**0.5), 3**0.5)),
)
def uniforms_for_normals(mean: Array, cov: Array, n: int, rng: Generator, ends: Any) -> Any:
    return mean + rng.uniform(ends[0], ends[1], (n, len(mean))) @ cholesky(cov).T


@mistake(
    "one_normal_for_a_row",
    "All the entries of your z are the same number, so the draws lie on a line. Each draw needs d "
    "independent normals.",
    SECTION,
)
def one_normal_for_a_row(mean: Array, cov: Array, n: int, rng: Generator) -> Any:
    return mean + rng.standard_normal((n, 1)) * cholesky(cov).sum(axis=1)


@mistake(
    "rows_repeated",
    "All the rows of a call are the same. Each needs a new z, and a place of its own in memory.",
    SECTION,
)
def rows_repeated(mean: Array, cov: Array, n: int, rng: Generator) -> Any:
    return np.repeat(mean + _normals(mean, 1, rng) @ cholesky(cov).T, n, axis=0)


def _with_root(problem: tuple[Any, ...], root: Callable[[Array], Array]) -> Array:
    mean, cov, n, rng = problem
    return mean + _normals(mean, n, rng) @ root(cov).T


@mistake(
    "only_a_diagonal_used",
    "Your coordinates are independent of each other, and have the wrong variances too. Each z "
    "needs a matrix product with the whole of a square root of cov, and not a product entry by "
    "entry.",
    SECTION,
    scales=(np.diag, lambda cov: np.diag(cholesky(cov)), lambda cov: cholesky(cov).sum(axis=1)),
)
def only_a_diagonal_used(*problem: Any, scales: Any) -> Any:
    return _with_root(problem, lambda cov: np.diag(scales(cov)))


@mistake(
    "factor_inverted",
    "You use an inverse, which gives the draws a covariance like Σ⁻¹. The density needs the "
    "inverse of cov, but drawing needs a square root of cov itself.",
    SECTION,
    root=(lambda cov: inv(cholesky(cov)), lambda cov: cholesky(inv(cov))),
)
def factor_inverted(*problem: Any, root: Any) -> Any:
    return _with_root(problem, root)


@mistake(
    "variances_mishandled",
    "Your draws lack the variances, or get them twice. A square root of cov already holds them, "
    "and needs standard normals.",
    SECTION,
    root=(
        lambda cov: np.eye(len(cov)),
        lambda cov: cholesky(cov) * np.sqrt(np.diag(cov)),
        lambda cov: (cholesky(cov).T * np.sqrt(np.diag(cov))).T,
        lambda cov: (cholesky(cov).T / np.sqrt(np.diag(cov))).T,
        lambda cov: np.linalg.eigh(cov)[1],
    ),
)
def variances_mishandled(*problem: Any, root: Any) -> Any:
    return _with_root(problem, root)


@mistake(
    "draws_in_columns",
    "You make one draw in each column, and return that array as it is or reshaped. Each row must "
    "be one draw, and only a transpose keeps a draw's coordinates together.",
    SECTION,
    reshaped=("never", "before the mean", "after the mean"),
)
def draws_in_columns(mean: Array, cov: Array, n: int, rng: Generator, reshaped: str) -> Any:
    x = _with_root((mean, cov, n, rng), cholesky)
    if reshaped == "before the mean":
        return mean + (x - mean).T.reshape(x.shape)
    return x.T if reshaped == "never" else x.T.reshape(x.shape)


@mistake(
    "axis_of_length_1",
    "You go wrong only where n or d is 1. The result must still have both its axes, with the "
    "shape (n, d), and cov is still a variance.",
    SECTION,
)
def axis_of_length_1(*problem: Any) -> Any:
    return _with_root(problem, cholesky).squeeze()
