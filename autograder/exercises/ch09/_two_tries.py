"""The exact transition matrix of delayed rejection, with parts that a mistake can replace."""

from bisect import bisect
from functools import cache
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.exercises.ch09._problems import capped, cdfs
from course import mcmc
from course.core import Array


def flows(weights: Array, proposal: Array, alpha: Array) -> Array:
    return np.einsum("x,xy,xy,yz->xyz", weights, proposal, 1 - alpha, proposal)


def trimmed(there: Array) -> Array:
    """The share of each route's flow that the route back can match."""
    return capped(there.T, there) * (there.T > 0)


def transition(
    weights: Array,
    proposal: Array,
    first: Any = mcmc.acceptance_probabilities,
    second: Any = lambda *parts: trimmed(flows(*parts)),
    origin: str = "y",
    fallback: str = "x",
) -> Array:
    """``second(weights, proposal, alpha)`` gives the second try's chances, indexed [x, y, z].

    That try leaves from `origin`, and the chain ends at `fallback` if it is rejected.
    """
    alpha = first(weights, proposal)
    moves = proposal * alpha
    tried = np.einsum(f"xy,{origin}z->xyz", proposal - moves, proposal)
    accepted = tried * second(weights, proposal, alpha)
    moves += accepted.sum(axis=1)
    if fallback == "y":
        moves += (tried - accepted).sum(axis=2)
    return moves + np.diag(np.maximum(1 - moves.sum(axis=1), 0))


@cache
def _rows(matrix: Any, weights: bytes, proposal: bytes) -> list[list[float]]:
    vector = np.frombuffer(weights)
    return cdfs(matrix(vector, np.frombuffer(proposal).reshape(len(vector), -1)))


def walk(
    weights: Array, proposal: Array, x: int, n: int, rng: Generator, matrix: Any = transition
) -> list[int]:
    rows = _rows(matrix, weights.tobytes(), proposal.tobytes())
    return [x := bisect(rows[x], u) for u in rng.random(n).tolist()]
