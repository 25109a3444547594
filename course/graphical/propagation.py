"""Message passing on a graph of clusters: loopy belief propagation and join-graph propagation.

Each cluster a holds a product ψ_a of some factors. It tells a neighbour b all that it has heard
from the others, summed down to the variables on their edge:

    m_{a→b} ∝ Σ ψ_a·Π_{c ≠ b} m_{c→a},        belief b_a ∝ ψ_a·Π_c m_{c→a}.

On a tree the messages are those of bucket elimination, and the beliefs are exact. With loops the
same rule is repeated until it settles, which it need not do. A belief of 0 is always right,
so a proposal made from beliefs has mass wherever p~ has.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from course.core import checks
from course.core.types import Array
from course.graphical.batches import named_marginals
from course.graphical.clusters import hidden_order, split_buckets
from course.graphical.proposal import Proposal, Step, smoothed
from course.models import Evidence, Factor, GraphicalModel, ImpossibleEvidenceError, State, Variable

# With loops and zeros, a log message can fall without limit. It must not overflow into a false 0.
LOWEST = -1e30


@dataclass(frozen=True, eq=False)
class Beliefs:
    """Where message passing stopped.

    Attributes
    ----------
    order
        An elimination order of the unobserved variables. The proposal draws in its reverse.
    clusters
        The normalised belief of each cluster.
    changes
        For each sweep, the largest change in an entry of a normalised message.
    converged
        Whether the last change was within the tolerance. Settled beliefs may still be wrong.
    """

    model: GraphicalModel
    evidence: Evidence
    order: tuple[Variable, ...]
    clusters: tuple[Factor, ...]
    changes: tuple[float, ...]
    converged: bool

    def marginals(self) -> dict[Variable, dict[State, float]]:
        """The approximate {variable: {state: probability}}."""
        found = {v: holding[0].sum_to(v).table for v, holding in self._holding().items()}
        return named_marginals(self.model, self.evidence, found)

    def proposal(self, smoothing: float = 0.01) -> Proposal:
        """Draw each variable from its clusters' beliefs, given what they hold of the earlier ones.

        A step mixes equally the clusters whose contexts lie within no other's. The share
        `smoothing` is spread evenly over the states not ruled out, as beliefs can be too sure.
        """
        holding, drawn, steps = self._holding(), set[Variable](), []
        for x in reversed(self.order):
            by_context = {frozenset(drawn.intersection(b.scope)): b for b in holding[x]}
            parts = [
                belief.sum_to(x, *(v for v in belief.scope if v in context))
                for context, belief in by_context.items()
                if not any(context < other for other in by_context)
            ]
            step = Step.mixing(x, parts)
            # The logarithms tell a true zero from a belief that is too small for a float.
            possible = [np.isfinite(part.log_table) for part in parts]
            tables = (
                smoothed(table, allowed | ~allowed.any(axis=0), smoothing)
                for table, allowed in zip(step.tables, possible, strict=True)
            )
            steps.append(replace(step, tables=tuple(tables)))
            drawn.add(x)
        return Proposal(self.model, self.evidence, tuple(steps))

    def __repr__(self) -> str:
        outcome = "converged" if self.converged else "NOT converged"
        return f"Beliefs({len(self.clusters)} clusters, {outcome} after {len(self.changes)} sweeps)"

    def _holding(self) -> dict[Variable, list[Factor]]:
        holding: dict[Variable, list[Factor]] = {v: [] for v in self.order}
        for belief in self.clusters:
            for v in belief.scope:
                holding[v].append(belief)
        return holding


def belief_propagation(
    model: GraphicalModel,
    evidence: Evidence | None = None,
    order: Iterable[Variable] | None = None,
    *,
    sweeps: int = 100,
    damping: float = 0.0,
    tolerance: float = 1e-6,
) -> Beliefs:
    """Loopy belief propagation: each factor and each variable is a cluster. Exact on a tree.

    Parameters
    ----------
    order
        Messages flow along this elimination order and back. By default, min-fill.
    sweeps, tolerance
        It stops after this many sweeps, or once no message changes by more than the tolerance.
    damping
        The share of the old log message that is kept, from 0 to below 1. It calms oscillation.

    Examples
    --------
    >>> from course.examples.networks import burglary
    >>> beliefs = belief_propagation(burglary(), {"JohnCalls": "yes", "MaryCalls": "yes"})
    >>> round(beliefs.marginals()["Burglary"]["yes"], 6)
    0.284172
    """
    hidden, order = model.condition(evidence), hidden_order(model, evidence, order)
    turn = {variable: i for i, variable in enumerate(order)}
    potentials: list[Factor] = []
    place = {}
    for x in order:
        own = [f for f in hidden.factors_of(x) if len(f.scope) == 1]
        place[x] = len(potentials)
        potentials.append(Factor.product([Factor([x], np.zeros(hidden.sizes[x])), *own]))
        # A factor follows its last variable but one, so that one sweep solves a tree.
        for f in hidden.factors_of(x):
            scope = sorted(f.scope, key=turn.__getitem__)
            if scope[-2:-1] == [x]:
                potentials.append(Factor.product([f], scope))
    edges = {
        (place[v], a): (v,) for a, f in enumerate(potentials) if len(f.scope) > 1 for v in f.scope
    }
    return _propagate(model, evidence, order, potentials, edges, sweeps, damping, tolerance)


def join_graph_propagation(
    model: GraphicalModel,
    i_bound: int,
    evidence: Evidence | None = None,
    order: Iterable[Variable] | None = None,
    *,
    sweeps: int = 100,
    damping: float = 0.0,
    tolerance: float = 1e-6,
) -> Beliefs:
    """Propagation between mini-buckets of ``i_bound + 1`` variables. Exact at the order's width.

    Each is joined to the one that receives its message, and those of one bucket are joined in a
    chain by their variable (Mateescu, Kask, Gogate and Dechter, 2010). The other parameters are
    as in `belief_propagation`.

    Examples
    --------
    >>> from course.examples.networks import ising_grid
    >>> join_graph_propagation(ising_grid(3, 3, 0.4, field=0.1), i_bound=3)
    Beliefs(9 clusters, converged after 2 sweeps)
    """
    hidden, order = model.condition(evidence), hidden_order(model, evidence, order)
    plan = split_buckets(hidden, order, i_bound)
    potentials = []
    edges: dict[tuple[int, int], tuple[Variable, ...]] = {}
    for a, cluster in enumerate(plan):
        ones = Factor(cluster.scope, np.zeros([hidden.sizes[v] for v in cluster.scope]))
        potentials.append(Factor.product([ones, *cluster.factors]))
        edges |= {(sender, a): plan[sender].scope[1:] for sender in cluster.senders}
        if a > 0 and plan[a - 1].variable == cluster.variable:
            edges[a - 1, a] = (cluster.variable,)
    return _propagate(model, evidence, order, potentials, edges, sweeps, damping, tolerance)


def _propagate(
    model: GraphicalModel,
    evidence: Evidence | None,
    order: tuple[Variable, ...],
    potentials: Sequence[Factor],
    edges: Mapping[tuple[int, int], tuple[Variable, ...]],
    sweeps: int,
    damping: float,
    tolerance: float,
) -> Beliefs:
    """All scopes are in elimination order, so that a message is moved by a reshape alone."""
    sweeps, tolerance = checks.count(sweeps, "sweeps"), checks.positive(tolerance, "tolerance")
    if not 0 <= checks.number(damping, "damping") < 1:
        raise ValueError(f"damping must be at least 0 and below 1, not {damping}.")
    if any(f.log_total == -math.inf for f in model.condition(evidence).factors):
        raise ImpossibleEvidenceError.of(evidence)

    inbox: list[dict[int, Array]] = [{} for _ in potentials]  # inbox[b][a] is ln m_{a→b}
    summed = {}
    for pair, shared in edges.items():
        for a, b in (pair, pair[::-1]):
            summed[a, b] = tuple(i for i, v in enumerate(potentials[a].scope) if v not in shared)
            shape = [size if v in shared else 1 for v, size in potentials[b].sizes.items()]
            inbox[b][a] = np.full(shape, -math.log(math.prod(shape)))

    def heard(a: int, but: int | None = None) -> Array:
        return sum((m for c, m in inbox[a].items() if c != but), start=potentials[a].log_table)

    def normalised(log_table: Array) -> Array:
        log_total = np.logaddexp.reduce(log_table, axis=None)
        if log_total == -math.inf:
            raise ImpossibleEvidenceError.of(evidence)
        return np.where(log_table > -np.inf, np.maximum(log_table - log_total, LOWEST), -np.inf)

    forwards = sorted((a, b) for a, b in summed if a < b)
    schedule = forwards + [(b, a) for a, b in reversed(forwards)]
    changes: list[float] = []
    while len(changes) < sweeps and not (changes and changes[-1] <= tolerance):
        change = 0.0
        for a, b in schedule:
            old = inbox[b][a]
            new = np.logaddexp.reduce(heard(a, but=b), axis=summed[a, b]).reshape(old.shape)
            inbox[b][a] = normalised(damping * old + (1 - damping) * new if damping else new)
            change = max(change, float(np.abs(np.exp(inbox[b][a]) - np.exp(old)).max()))
        changes.append(change)
    beliefs = tuple(Factor(f.scope, normalised(heard(a))) for a, f in enumerate(potentials))
    converged = changes[-1] <= tolerance
    return Beliefs(model, dict(evidence or {}), order, beliefs, tuple(changes), converged)
