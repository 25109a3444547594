"""Forward sampling: one pass through a Bayesian network, parents before children.

Since p(x) = Π_j p(x_j | its parents), drawing each variable from the row of its table that its
parents select is the chain rule. The same pass serves likelihood weighting, where an observed
variable is set instead of drawn, and its entry in that row goes into the weight.

The pass handles a block of draws at once, with one contiguous row of memory for each variable.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from course.core import Array, checks
from course.graphical.batches import state_type
from course.models import Evidence, GraphicalModel, Variable

BLOCK = 16_384  # Draws made at once: few enough for one variable's arrays to stay in the cache.


def forward_sample(model: GraphicalModel, n: int, rng: Generator) -> Array:
    """n independent draws from a Bayesian network: state indices, a column for each variable.

    The indices have the smallest signed type that holds them, usually ``int8``. For arithmetic
    on them, ``model.columns`` gives full-sized integers.

    Examples
    --------
    >>> from course.examples.networks import burglary
    >>> forward_sample(burglary(), 1000, np.random.default_rng()).shape
    (1000, 5)
    """
    return clamped_sample(model, n, rng)[0]


def clamped_sample(
    model: GraphicalModel, n: int, rng: Generator, evidence: Evidence | None = None
) -> tuple[Array, Array]:
    """n passes with the evidence held fixed, and ln Π p(observed | parents) of each."""
    x = np.empty((len(model.variables), checks.count(n)), dtype=state_type(model))
    log_weights, done = np.empty(x.shape[1]), 0
    for block, block_weights in forward_blocks(model, n, rng, evidence):
        place = slice(done, done + len(block))
        x[:, place], log_weights[place], done = block.T, block_weights, place.stop
    return x.T, log_weights


def forward_blocks(
    model: GraphicalModel, n: int, rng: Generator, evidence: Evidence | None = None
) -> Iterator[tuple[Array, Array]]:
    """`clamped_sample` a block at a time, for callers that need not keep every draw."""
    n, rng, visits = checks.count(n), checks.generator(rng), _visits(model, evidence)
    for start in range(0, n, BLOCK):
        m = min(BLOCK, n - start)
        yield _pass(model, visits, m, (rng.random(m) for _ in visits))


def forward_from_uniforms(
    model: GraphicalModel, u: ArrayLike, evidence: Evidence | None = None
) -> tuple[Array, Array]:
    """The draws and log weights that given uniforms lead to, for tracing a pass by hand.

    `u` has a row for each draw, and a column for each unobserved variable in topological order.

    Examples
    --------
    >>> from course.examples.networks import burglary
    >>> calls = {"JohnCalls": "yes", "MaryCalls": "yes"}
    >>> x, log_weights = forward_from_uniforms(burglary(), [[0.62, 0.001, 0.2]], calls)
    >>> burglary().decode(x[0])["Alarm"], np.exp(log_weights)
    ('yes', array([0.63]))
    """
    u, visits = checks.finite(u, "u"), _visits(model, evidence)
    hidden = sum(visit.observed is None for visit in visits)
    if u.ndim != 2 or u.shape[1] != hidden:
        raise ValueError(
            f"u needs a row for each draw and a column for each of the {hidden} unobserved "
            f"variables, but has shape {u.shape}."
        )
    checks.refuse((u < 0) | (u >= 1), u, "u", "a uniform must lie in [0, 1).")
    return _pass(model, visits, len(u), iter(u.T))


@dataclass(frozen=True, eq=False)
class _Visit:
    """What the pass needs of one variable, with its table's rows numbered from 0.

    `table` holds ln p(observed | row), or for a variable to be drawn p(state ≤ s | row) at
    ``[s, row]``, for every state s but the last.
    """

    column: int
    parents: tuple[tuple[int, int], ...]  # The column and the number of states of each.
    observed: int | None
    table: Array

    def rows(self, x: Array) -> Array | int:
        """The row that each draw's parents select. The last parent varies fastest."""
        if not self.parents:
            return 0
        row = x[self.parents[0][0]].astype(np.int32)
        for column, size in self.parents[1:]:
            row *= size
            row += x[column]
        return row.astype(np.intp)


def _visits(model: GraphicalModel, evidence: Evidence | None) -> list[_Visit]:
    observed = model.encode(evidence)

    def visit(v: Variable) -> _Visit:
        log_rows = model.conditional(v).log_table.reshape(-1, model.sizes[v])
        if v in observed:
            table = log_rows[:, observed[v]]
        else:
            cdf = np.exp(log_rows).cumsum(axis=1).T
            # Dividing by the total keeps rounding from ever selecting a state of probability 0.
            table = cdf[:-1] / cdf[-1]
        parents = tuple((model.index(p), model.sizes[p]) for p in model.parents(v))
        return _Visit(model.index(v), parents, observed.get(v), np.ascontiguousarray(table))

    return [visit(v) for v in model.topological_order]


def _pass(
    model: GraphicalModel, visits: list[_Visit], n: int, uniforms: Iterator[Array]
) -> tuple[Array, Array]:
    x, log_weights = np.zeros((len(visits), n), dtype=state_type(model)), np.zeros(n)
    for visit in visits:
        state, rows = x[visit.column], visit.rows(x)
        # Every row exists, and "clip" spares numpy the check.
        if visit.observed is None:
            u = next(uniforms)
            for level in visit.table:  # Inversion: the state is the number of levels up to u.
                state += (u >= level.take(rows, mode="clip")).view(np.int8)
        else:
            state[:] = visit.observed
            log_weights += visit.table.take(rows, mode="clip")
    return x.T, log_weights
