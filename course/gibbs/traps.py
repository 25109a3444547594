"""Whether the zeros of a model can trap a Gibbs sampler.

An update can reach any possible configuration that differs only within its block. If such moves do
not join all the possible configurations, the chain is reducible: it leaves p invariant and yet
converges to something else. Groups of zeros that share no variable can be examined apart.
"""

import math
import warnings
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from course.gibbs.start import zeros_of
from course.models import Factor, GraphicalModel, Variable

MAX_EXAMINED = 2**16  # Configurations of one group.


class DeterminismWarning(UserWarning):
    """Zeros in the model cut, or may cut, its configurations into parts that no update joins."""


def warn_if_trapped(hidden: GraphicalModel, blocks: Sequence[Sequence[Variable]]) -> None:
    """Warn unless updates of these blocks surely join all the model's possible configurations."""
    zeros = zeros_of(hidden)
    blocks_of: dict[Variable, set[frozenset[Variable]]] = defaultdict(set)
    for block in map(frozenset, blocks):
        for v in block:
            blocks_of[v].add(block)
    for group in _groups(zeros):
        touching = {block for v in group for block in blocks_of[v]}
        if any(block.issuperset(group) for block in touching):
            continue
        names = ", ".join(map(str, group[:8])) + (", ..." if len(group) > 8 else "")
        if math.prod(zeros.sizes[v] + (zeros.sizes[v] == 1) for v in group) > MAX_EXAMINED:
            finding = "may cut the possible configurations (too many to examine) into parts"
        elif (parts := _count_parts(zeros, group, touching)) > 1:
            finding = f"cut the possible configurations into {parts} parts"
        else:
            continue
        warnings.warn(
            f"Determinism can trap this Gibbs sampler: the zeros among {names} {finding} that no "
            "update crosses. A chain stays in the part where it starts, so its averages can be "
            "wrong however long it runs. Put those variables in one block, or sum them out.",
            DeterminismWarning,
            stacklevel=3,
        )
        return


def _groups(zeros: GraphicalModel) -> Iterator[list[Variable]]:
    """The connected components of the graph."""
    seen = set()
    for root in zeros.variables:
        if root not in seen:
            seen.add(root)
            group = [root]
            for v in group:
                fresh = [u for u in zeros.markov_blanket(v) if u not in seen]
                seen.update(fresh)
                group.extend(fresh)
            yield group


def _count_parts(
    zeros: GraphicalModel, group: list[Variable], blocks: set[frozenset[Variable]]
) -> int:
    """Number the configurations, and let each take the least number that an update can reach."""
    factors = dict.fromkeys(f for v in group for f in zeros.factors_of(v))
    possible = Factor.product(factors, group).log_table == 0
    moves = {tuple(axis for axis, v in enumerate(group) if v in block) for block in blocks}
    labels = np.where(possible, np.arange(possible.size).reshape(possible.shape), possible.size)
    while True:
        before = labels
        for axes in moves:
            labels = np.where(possible, labels.min(axis=axes, keepdims=True), possible.size)
        if (labels == before).all():
            return len(np.unique(labels[possible]))
