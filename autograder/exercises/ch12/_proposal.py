"""The mini-bucket proposal of a small model, listed at every configuration."""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.random import Generator

from autograder.exercises.ch12._tables import Pair, Scope, conditional, draw_from, spread
from course.core import Array

Bucket: TypeAlias = list[tuple[float, Scope, Array]]
#: From the weights and tables of a bucket, and its variable's axis, to that variable's law.
Rule: TypeAlias = Callable[[list[tuple[float, Array]], int], Any]


def mixture(parts: list[tuple[float, Array]], j: int) -> Any:
    return sum(w * conditional(psi ** (1 / w), j) for w, psi in parts)


def laws(buckets: list[Bucket], rule: Rule = mixture) -> list[Any]:
    """Each variable's law given the later ones, ready to broadcast."""
    return [
        rule([(w, spread(scope, psi, len(buckets))) for w, scope, psi in bucket], j)
        for j, bucket in enumerate(buckets)
    ]


def tables(factors: list[Pair], buckets: list[Bucket], rule: Rule = mixture) -> tuple[Any, Any]:
    """q and p~/q at every configuration."""
    p: Any = math.prod(spread(scope, table, len(buckets)) for scope, table in factors)
    q: Any = math.prod(laws(buckets, rule))
    return q, p / np.where(q > 0, q, np.inf)


def draw(
    factors: list[Pair], buckets: list[Bucket], n: int, rng: Generator, rule: Rule = mixture
) -> tuple[Array, Array]:
    """Draws from the exact law of whole configurations, and their weights."""
    q, weights = tables(factors, buckets, rule)
    x = draw_from(q, n, rng)
    return x, weights[tuple(x.T)]
