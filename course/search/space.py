"""The search tree of a graphical model, with the mini-bucket heuristic.

A node n gives a state to one variable and to all its ancestors in a pseudo-tree. Its cost c(n) is
the product of the factors that it completes. Below it hangs one branch for each child variable Y,
and the branches' masses multiply:

    V(n) = Π_Y Σ_{children m of n at Y} c(m)·V(m),        Z = V(root).

This is the AND/OR tree. The OR tree is the case in which the pseudo-tree is a chain.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from course.core import Array
from course.graphical import Message, MiniBucketElimination
from course.models import Factor, ImpossibleEvidenceError, Variable
from course.models.factor import log_constant
from course.search.pseudotree import PseudoTree, pseudo_tree


@dataclass(frozen=True, eq=False)
class SearchTree:
    """An AND/OR tree, described by its variables: the nodes are made only as a probe meets them.

    Attributes
    ----------
    sizes
        The number of states of each variable.
    costs
        For each variable, the factors that it completes.
    heuristics
        For each variable Y, factors over Y's ancestors. Their product guesses the mass of the
        branch that begins at Y, and may be 0 only where that mass is. With none, the guess is 1.
    log_constant
        ln of the factors that mention no variable.
    """

    pseudo_tree: PseudoTree
    sizes: Mapping[Variable, int]
    costs: Mapping[Variable, Sequence[Factor]]
    heuristics: Mapping[Variable, Sequence[Factor]]
    log_constant: float = 0.0

    def __post_init__(self) -> None:
        variables = set(self.pseudo_tree.order)
        if set(self.sizes) != variables or not variables >= {*self.costs, *self.heuristics}:
            raise ValueError("sizes, costs and heuristics must go by the pseudo-tree's variables.")
        for y, scope in self.scopes.items():
            for factors, known in ((self.costs, scope), (self.heuristics, scope[1:])):
                allowed = {v: self.sizes[v] for v in known}.items()
                if any(not f.sizes.items() <= allowed for f in factors.get(y, ())):
                    raise ValueError(
                        f"A factor at {y!r} does not fit there. A cost may mention {y!r} and its "
                        "ancestors, and a heuristic the ancestors alone, with the sizes given."
                    )

    @cached_property
    def scopes(self) -> dict[Variable | None, tuple[Variable, ...]]:
        """The states that a node must hold: its own, then ancestors' in use, nearest first."""
        scopes: dict[Variable | None, tuple[Variable, ...]] = {None: ()}
        for turn, y in enumerate(self.pseudo_tree.order):
            above = scopes[self.pseudo_tree.parents[y]]
            scopes[y] = (y, *(v for v in above if self._last_use.get(v, -1) >= turn))
        return scopes

    @cached_property
    def contexts(self) -> dict[Variable, tuple[Variable, ...]]:
        """The part of each scope on which the variables still to be visited depend.

        Two nodes that agree on it have the same future, in their own branch and in all others.
        """
        return {
            y: tuple(v for v in self.scopes[y] if self._last_use.get(v, -1) > turn)
            for turn, y in enumerate(self.pseudo_tree.order)
        }

    @property
    def node_count(self) -> int:
        """The nodes of the whole tree, the root aside."""
        count = {None: 1}
        for y in self.pseudo_tree.order:
            count[y] = count[self.pseudo_tree.parents[y]] * self.sizes[y]
        return sum(count.values()) - 1

    def evaluate(self, y: Variable | None, states: Array) -> tuple[Array, Array]:
        """ln c of nodes at y, and ln of the heuristic with a row for each branch below them.

        `states` has a row for each variable of ``scopes[y]``, and a column for each node.
        """
        strides, tables, rows = self._look_ups[y]
        logs = np.zeros((1 + len(self.pseudo_tree.children[y]), states.shape[1]))
        # One matrix product finds every node's place in every table.
        for row, table, places in zip(rows, tables, strides @ states, strict=True):
            logs[row] += table.take(places.astype(np.intp))
        return logs[0], logs[1:]

    def __repr__(self) -> str:
        forks = any(len(below) > 1 for below in self.pseudo_tree.children.values())
        return (
            f"{'AND/OR' if forks else 'OR'} tree of {len(self.sizes)} variables, height "
            f"{self.pseudo_tree.height} and 10^{math.log10(max(self.node_count, 1)):.1f} nodes"
        )

    @cached_property
    def _last_use(self) -> dict[Variable, int]:
        return {
            v: turn
            for turn, y in enumerate(self.pseudo_tree.order)
            for factor in (*self.costs.get(y, ()), *self.heuristics.get(y, ()))
            for v in factor.scope
        }

    @cached_property
    def _look_ups(self) -> dict[Variable | None, tuple[Array, list[Array], list[int]]]:
        found = {}
        for y, scope in self.scopes.items():
            branches = (self.heuristics.get(child, ()) for child in self.pseudo_tree.children[y])
            products = [self.costs.get(y, ()), *branches]
            factors = [factor for product in products for factor in product]
            rows = [row for row, product in enumerate(products) for _ in product]
            strides = np.zeros((len(factors), len(scope)))  # Floats multiply faster.
            for stride, factor in zip(strides, factors, strict=True):
                stride[[scope.index(v) for v in factor.scope]] = factor.strides
            found[y] = strides, [factor.log_table.ravel() for factor in factors], rows
        return found


def and_or_tree(buckets: MiniBucketElimination) -> SearchTree:
    """The AND/OR tree over the bucket tree of these mini-buckets, with their heuristic.

    The heuristic of a branch is the product of the messages that leave its buckets. It is an
    upper bound on the branch's mass, and exact if no bucket in the branch was split.

    Examples
    --------
    >>> from course.examples.networks import ising_grid
    >>> from course.graphical import weighted_mini_buckets
    >>> and_or_tree(weighted_mini_buckets(ising_grid(1, 3, 0.4), 1, order=[0, 2, 1])).node_count
    10
    """
    return _search_tree(buckets, _bucket_tree(buckets))


def or_tree(buckets: MiniBucketElimination, *, depth_first: bool = False) -> SearchTree:
    """The OR tree, with the mini-bucket heuristic.

    Its levels follow the order of elimination backwards, as the mini-bucket proposal does, or
    with `depth_first` the order in which the AND/OR tree is visited.

    Examples
    --------
    >>> from course.examples.networks import ising_grid
    >>> from course.graphical import weighted_mini_buckets
    >>> or_tree(weighted_mini_buckets(ising_grid(1, 3, 0.4), 1)).node_count
    14
    """
    forked = _bucket_tree(buckets)
    order = forked.order if depth_first else reversed(buckets.order)
    return _search_tree(buckets, PseudoTree.chain(order))


def _bucket_tree(buckets: MiniBucketElimination) -> PseudoTree:
    if not isinstance(buckets, MiniBucketElimination):
        raise ValueError("A search tree is made from `weighted_mini_buckets(model, i_bound)`.")
    return pseudo_tree(buckets.model.condition(buckets.evidence), buckets.order)


def _search_tree(buckets: MiniBucketElimination, tree: PseudoTree) -> SearchTree:
    if buckets.log_bound == -math.inf:
        raise ImpossibleEvidenceError.of(buckets.evidence)
    hidden = buckets.model.condition(buckets.evidence)
    leaving: dict[Variable, list[Message]] = {}
    for y in reversed(tree.order):
        passing = [m for child in tree.children[y] for m in leaving[child] if m.destination != y]
        leaving[y] = passing + [mini.message for mini in buckets.buckets[y]]
    return SearchTree(
        tree,
        hidden.sizes,
        costs={y: [f for mini in buckets.buckets[y] for f in mini.factors] for y in tree.order},
        heuristics={y: [message.factor for message in leaving[y]] for y in tree.order},
        log_constant=log_constant(hidden.factors),
    )
