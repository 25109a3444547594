"""Abstraction sampling on an AND/OR tree, held against the exact law of a probe."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.exercises.ch13._probe_mistakes import catalogue
from autograder.exercises.ch13._probes import Problem, Tables, properties
from autograder.properties import Exercise
from course.core import Array

CONTRACT = r"""
- `parents[y]` is the parent of variable $y$ in the pseudo-tree. Variable 0 is the only root, with
  parent −1. The variables are numbered depth first: visit them in that order.
- A node at $y$ is a tuple of states for the path from the root down to $y$. `costs[y][node]` is
  $c \ge 0$, and `groups[y][node]` is a whole-number label, which is not negative.
- `heuristics[y][node]`, for a node *at the parent of* $y$, is above 0. It guesses the mass of that
  node's whole branch at $y$. The root's array has shape `()`.
- Grow a probe as in section 13.7. Among *all* the children at $y$ of the kept nodes, keep one for
  each label, with probability in proportion to its score, and independently of the other groups.
- A node's *score* is $c\,h\,r$ times the product of $c/p$ over its ancestors, where $p$ is the
  probability with which a node was kept. $h$ is the product of the heuristics of the node's own
  branches. $r$ is the product over all the branches that leave the path to it, at any ancestor:
  finished ones by their estimates, and the others by their heuristics.
- A node of score 0 is never kept, so a group may keep none. A branch with no kept node is worth 0.
- Return `n` numbers: $\hat Z$ itself, not its logarithm, for each of `n` independent probes.
  Nothing will overflow. `rng.choice` is allowed.
"""

SECTION = "13.7 Abstraction sampling on the AND/OR tree"


def reference(
    parents: Sequence[int],
    costs: Tables,
    heuristics: Tables,
    groups: Tables,
    n: int,
    rng: Generator,
) -> Array:
    return Problem(parents, costs, heuristics, groups).estimates(n, rng)


def _problem(parents: list[int], costs: Any, heuristics: Any, groups: Any) -> Problem:
    tables, guesses = ([np.array(t, dtype=float) for t in each] for each in (costs, heuristics))
    return Problem(parents, tables, guesses, [*map(np.array, groups)])


THREE_BRANCHES = _problem(
    [-1, 0, 0, 0],
    [[2, 1, 1.5], [[1, 3], [5, 2], [1, 2]], [[2, 1], [1, 4], [0, 3]], [[1, 2], [3, 0], [4, 1]]],
    [1, [7, 3, 4], [2, 7, 3], [4, 1.5, 2]],
    [[0, 1, 0], [[0, 1], [1, 0], [1, 0]], [[0, 0], [0, 1], [1, 0]], [[0, 0], [0, 0], [0, 0]]],
)
NESTED = _problem(
    [-1, 0, 1, 1, 0],
    [
        [0.6, 0.9],
        [[0.5, 1.2], [0.8, 0.3]],
        [[[0.7, 0.2], [0, 0]], [[0.4, 0.9], [1.6, 0.5]]],
        [[[1.9, 0.3], [0.6, 1]], [[0, 0.7], [0.4, 1.1]]],
        [[0.2, 0.9, 0.6], [1.4, 0, 0.3]],
    ],
    [1, [1.1, 2.5], [[1.8, 0.3], [0.6, 1.2]], [[0.7, 1.0], [1.5, 0.6]], [3.1, 0.8]],
    [
        [3, 1],
        [[5, 2], [2, 8]],
        [[[0, 4], [7, 0]], [[4, 0], [0, 4]]],
        [[[1, 1], [1, 1]], [[3, 1], [1, 1]]],
        [[2, 2, 2], [2, 6, 2]],
    ],
)


MISTAKES: list[tuple[str, ...]] = [
    (
        "weight_handed_over",
        "The kept node takes over the costs of its whole group, so mass moves from one "
        "ancestor's branch to another's. It must keep its own cost, divided by its own p.",
        "handed_over",
    ),
    (
        "other_branches_ignored",
        "Your scores leave out r, the branches that leave the node's path. That is unbiased, "
        "but it spends nodes under ancestors whose other branches are worth little or nothing.",
        "no_r",
    ),
    (
        "higher_branches_ignored",
        "Your r holds only the other branches of the node's parent. Branches leave the path at "
        "every ancestor, right up to the root, and they all count.",
        "nearest_r",
    ),
    (
        "heuristic_of_a_finished_branch",
        "A finished branch still enters r by its heuristic. Once it is finished, use its "
        "estimate, which may be 0.",
        "stale",
    ),
    (
        "empty_branch_skipped",
        "A node that keeps no child in some branch is valued as if that branch were not there. "
        "An empty sum is 0, and so the node is worth 0.",
        "empty_is_one",
    ),
    (
        "not_divided_by_p",
        "A kept node does not make up for those that were dropped, so the estimate is too "
        "small. Its term must allow for the chance that it was kept.",
        "no_p",
    ),
    (
        "groups_only_siblings",
        "You group each parent's children separately, as a recursion over nodes would. Recurse "
        "over variables, and group all the nodes of one variable together.",
        "siblings",
    ),
    (
        "finished_branches_ignored",
        "Your r leaves out the branches that are finished. Each enters by its estimate.",
        "no_earlier",
    ),
    (
        "unfinished_branches_ignored",
        "Your r leaves out the branches that are still to come. Each enters by its heuristic.",
        "no_later",
    ),
    (
        "heuristic_of_the_wrong_level",
        "You take `heuristics[y]` as the h of a node at y. That guesses the whole branch at y, for "
        "the parent. A node's h comes from the branches below it.",
        "own_h",
    ),
    (
        "own_branch_in_r",
        "Your r holds the heuristic of the very branch that you descend into. It is for the other "
        "branches alone.",
        "own_branch",
    ),
    (
        "path_incomplete",
        "Your scores hold only part of the path above the node. They need c/p for every ancestor, "
        "right up to the root.",
        "parent_only",
        "path_without_p",
    ),
    (
        "branches_not_multiplied",
        "You do not multiply the branches below a node. They are independent parts of one "
        "configuration, so its value is the product of them all, and so is its heuristic.",
        "added",
        "last_branch",
        "h_added",
    ),
    (
        "path_counted_twice",
        "What you pass down for the scores also enters the estimate of the branch. That estimate "
        "holds only what lies in the branch: the ancestors bring in their own factors.",
        "path_twice",
    ),
    (
        "one_child_counts",
        "Where a node keeps several children in a branch, only one of them counts. Add up their "
        "terms.",
        "last_child",
    ),
]

EXERCISE = Exercise(
    name="and_or_probes",
    chapter=13,
    parameters="parents, costs, heuristics, groups, n, rng",
    contract=CONTRACT,
    reference=reference,
    properties=properties(
        {"parents = [-1, 0, 0, 0]": THREE_BRANCHES, "parents = [-1, 0, 1, 1, 0]": NESTED},
        lambda problem: (problem.parents, problem.costs, problem.heuristics, problem.groups),
    ),
    mistakes=catalogue(SECTION, Problem, MISTAKES),
    time_limit=90,
)
