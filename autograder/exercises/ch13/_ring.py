"""Exact sums on a ring, given the state of its cutset."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from course.core import Array
from course.graphical import eliminate
from course.models import Factor, GraphicalModel

Tables = Sequence[Array]


def joint_mass(tables: Tables, query: int) -> Array:
    """The mass of each state of the cutset together with each state of the query."""
    return _eliminated(tuple((t.shape, t.tobytes()) for t in tables), query)


@lru_cache(maxsize=32)
def _eliminated(packed: tuple[tuple[tuple[int, ...], bytes], ...], query: int) -> Array:
    d = len(packed)
    factors = [
        Factor.from_table([i, (i + 1) % d], np.frombuffer(entries).reshape(shape))
        for i, (shape, entries) in enumerate(packed)
    ]
    ring = GraphicalModel({i: range(shape[0]) for i, (shape, _) in enumerate(packed)}, factors)
    joint = np.zeros((ring.sizes[0], ring.sizes[query]))
    for c, row in enumerate(joint):
        rest = eliminate(ring, {0: c}, order=range(1, d))
        if rest.log_z > -np.inf:
            row += np.exp(rest.log_z) * np.array([*rest.marginals([query])[query].values()])
    return joint


def results(joint: Array, q: Array, counts: Array) -> tuple[Any, Array]:
    """(z, marginal) when each state of the cutset was drawn this many times."""
    masses = counts / np.where(q > 0, q, 1) @ joint
    return masses.sum(axis=-1) / counts.sum(axis=-1), masses / masses.sum(axis=-1, keepdims=True)
