"""The known mistakes of `knuth_estimate`."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import Mistake, mistake
from course.core import Array

SECTION = "13.1 One random path"
Children = Callable[[int], list[int]]
Cost = Callable[[int], float]


def _path(
    children: Children,
    root: int,
    cost: Cost,
    rng: Generator,
    among: slice = slice(None),
    u: float | None = None,
) -> tuple[Array, Array]:
    """The numbers of siblings and the costs down one path, both listed from the root."""
    node, siblings, costs = root, [1], [cost(root)]
    while below := children(node):
        choices = below[among] or below
        node = choices[int((rng.random() if u is None else u) * len(choices))]
        siblings.append(len(below))
        costs.append(cost(node))
    return np.array(siblings), np.array(costs)


def _walks(
    term: Callable[..., Any], children: Children, root: int, cost: Cost, n: int, rng: Generator
) -> float:
    """The mean over n paths of ``term(numbers of siblings, costs)``."""
    return sum(term(*_path(children, root, cost, rng)) for _ in range(n)) / n


@mistake("root_left_out", "The root's own cost is missing. It counts, with weight 1.", SECTION)
def root_left_out(*arguments: Any) -> float:
    return _walks(lambda d, c: d.cumprod()[1:] @ c[1:], *arguments)


@mistake(
    "leaf_left_out",
    "The last node of each path is missing. Count a node before you ask whether it has children.",
    SECTION,
    root_first=(False, True),
)
def leaf_left_out(*arguments: Any, root_first: bool) -> float:
    return _walks(
        lambda d, c: c[0] if root_first and len(c) == 1 else d.cumprod()[:-1] @ c[:-1], *arguments
    )


@mistake(
    "only_the_leaf",
    "Only the leaf's cost is counted. Every node of the path stands for its whole level.",
    SECTION,
)
def only_the_leaf(*arguments: Any) -> float:
    return _walks(lambda d, c: d.prod() * c[-1], *arguments)


@mistake(
    "weights_not_multiplied",
    "A node's weight is only its parent's number of children. It must undo every choice above it.",
    SECTION,
)
def weights_not_multiplied(*arguments: Any) -> float:
    return _walks(lambda d, c: d @ c, *arguments)


@mistake(
    "weight_lags",
    "Each node has its parent's weight. Update the weight before you use it for the child.",
    SECTION,
)
def weight_lags(*arguments: Any) -> float:
    return _walks(lambda d, c: d.cumprod() / d @ c, *arguments)


@mistake("costs_ignored", "You count the nodes, whatever `cost` says they are worth.", SECTION)
def costs_ignored(children: Children, root: int, cost: Cost, n: int, rng: Generator) -> float:
    return _walks(lambda d, c: d.cumprod().sum(), children, root, cost, n, rng)


@mistake(
    "one_path",
    "The error does not fall with n, because the result comes from a single path.",
    SECTION,
)
def one_path(children: Children, root: int, cost: Cost, n: int, rng: Generator) -> float:
    return _walks(lambda d, c: d.cumprod() @ c, children, root, cost, 1, rng)


def _term(name: str, explanation: str, *terms: Callable[[Array, Array], Any]) -> Mistake:
    return mistake(name, explanation, SECTION, term=terms)(
        lambda *arguments, term: _walks(term, *arguments)
    )


@mistake(
    "not_reset",
    "Your weight, your total or your node carries over from one probe to the next. Each probe "
    "starts afresh at the root.",
    SECTION,
    carried=("weight", "weight, below the root", "total", "node"),
)
def not_reset(
    children: Children, root: int, cost: Cost, n: int, rng: Generator, carried: str
) -> float:
    total, weight, running = 0.0, 1.0, 0.0
    paths = [_path(children, root, cost, rng) for _ in range(n)]
    for k, (d, c) in enumerate(paths):
        if carried == "node" and k:
            total += paths[0][1][-1]
            continue
        running = (running if carried == "total" else 0) + weight * d.cumprod() @ c
        total += running - ((weight - 1) * c[0] if carried == "weight, below the root" else 0)
        weight *= d.prod() if carried.startswith("weight") else 1
    return total / n


@mistake(
    "not_the_mean",
    "Each probe is right, but you do not return their mean. Add up all n estimates, with the "
    "root's cost in each, and divide by n once.",
    SECTION,
    combine=(
        lambda x, root: x.sum(),
        lambda x, root: np.median(x),
        lambda x, root: x.max(),
        lambda x, root: x[-1] / len(x),
        lambda x, root: x.sum() / (len(x) + 1),
        lambda x, root: x[1:].sum() / len(x),
        lambda x, root: x.mean() - root + root / len(x),
    ),
)
def not_the_mean(
    children: Children, root: int, cost: Cost, n: int, rng: Generator, combine: Any
) -> float:
    paths = (_path(children, root, cost, rng) for _ in range(n))
    return combine(np.array([d.cumprod() @ c for d, c in paths]), cost(root))


@mistake(
    "child_never_chosen",
    "Some child is never chosen. Each must have the same chance, so look at your random index: "
    "`rng.integers` starts at 0 and already leaves out its upper end.",
    SECTION,
    among=(slice(-1), slice(1, None), slice(1), slice(-1, None)),
)
def child_never_chosen(
    children: Children, root: int, cost: Cost, n: int, rng: Generator, among: slice
) -> float:
    paths = (_path(children, root, cost, rng, among=among) for _ in range(n))
    return sum(d.cumprod() @ c for d, c in paths) / n


@mistake(
    "uniform_reused",
    "One uniform makes all the choices of a probe, so some paths never occur. Each step needs its "
    "own.",
    SECTION,
)
def uniform_reused(children: Children, root: int, cost: Cost, n: int, rng: Generator) -> float:
    paths = (_path(children, root, cost, rng, u=u) for u in rng.random(n))
    return sum(d.cumprod() @ c for d, c in paths) / n


@mistake(
    "whole_tree_summed",
    "You visit every node, which gives the exact total. A probe follows one child at each step.",
    SECTION,
)
def whole_tree_summed(children: Children, root: int, cost: Cost, n: int, rng: Generator) -> float:
    nodes = [root]
    for node in nodes:
        nodes.extend(children(node))
    return sum(map(cost, nodes))


MISTAKES = [
    root_left_out,
    leaf_left_out,
    only_the_leaf,
    weights_not_multiplied,
    weight_lags,
    costs_ignored,
    one_path,
    not_reset,
    not_the_mean,
    child_never_chosen,
    uniform_reused,
    whole_tree_summed,
    _term(
        "weights_left_out",
        "You add the costs along the path without weights. A node stands for all those that the "
        "walk might have reached instead.",
        lambda d, c: c.sum(),
    ),
    _term(
        "weights_inverted",
        "Your weight is the chance of reaching the node. It must undo that chance, and so grows "
        "down the path.",
        lambda d, c: 1 / d.cumprod() @ c,
    ),
    _term(
        "weights_added",
        "You add each number of children to the weight. Successive choices multiply.",
        lambda d, c: d.cumsum() @ c,
    ),
    _term(
        "weight_runs_ahead",
        "A node's weight holds its own number of children. It should undo only the choices that "
        "led to the node, so pair each weight with the cost of the child that was just chosen.",
        lambda d, c: c[0] + d.cumprod()[1:] @ c[:-1],
        lambda d, c: d.cumprod()[1:] @ c[:-1],
        lambda d, c: d.cumprod()[1:] @ c[:-1] + d.prod() * c[-1],
        lambda d, c: c[0] + np.append(d[2:], 1).cumprod()[: len(c) - 1] @ c[1:],
    ),
    _term(
        "root_miscounted",
        "The root enters your total wrongly. It counts once, with weight 1 and its own cost.",
        lambda d, c: 1 + d.cumprod()[1:] @ c[1:],
        lambda d, c: c[0] + d.cumprod() @ c,
    ),
    _term(
        "total_overwritten",
        "Only the root and the last node reach your total. Add the term of every node on the path.",
        lambda d, c: c[0] + (d.prod() * c[-1] if len(c) > 1 else 0),
    ),
    _term(
        "final_weight_for_all",
        "You multiply the whole path's cost by the leaf's weight. Each node has the weight that "
        "the walk had on reaching it.",
        lambda d, c: d.prod() * c.sum(),
    ),
]
