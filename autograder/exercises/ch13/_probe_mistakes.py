"""The known mistakes of `or_probes` and `and_or_probes`."""

from collections.abc import Callable
from math import prod
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.exercises.ch13._probes import Problem
from autograder.properties import Mistake, mistake
from course.core import Array


def _slipping(problem: Problem, n: int, rng: Generator, slip: str) -> Array:
    """n probes with one named slip. A node that was dropped stays in the tables, as a 0."""
    guesses = problem.heuristics

    def branch(y: int, outside: Array, path: Array) -> Array:
        below = [child for child, parent in enumerate(problem.parents) if parent == y]
        c, outside = problem.costs[y], outside[..., np.newaxis]
        h: Any = prod(guesses[child] for child in below)
        if slip == "h_added" and below:
            h = sum(guesses[child] for child in below)
        h = guesses[y][..., np.newaxis] if slip == "own_h" else h
        order = np.arange(c.size)
        if slip == "one_uniform_by_label" and y:
            # With a shared uniform, the order in which the kept parents are listed matters.
            order = problem.groups[problem.parents[y]].repeat(c.shape[-1]).argsort(kind="stable")
        gain = _gains(outside, c, h, _labels(problem.groups[y], slip), order, rng, slip)
        masses: list[Array] = []
        path = path[..., np.newaxis] * gain  # the product of c/p, without r
        above = {
            "nearest_r": path,
            "nothing_above": path,
            "parent_only": gain,
            "forgets": gain,
            "path_without_p": outside * c * (gain > 0),
        }.get(slip, outside * gain)
        for k, child in enumerate(below):
            done = prod(guesses[j] for j in below[:k]) if slip == "stale" else prod(masses)
            to_do = prod(guesses[j] for j in below[k + (slip != "own_branch") :])
            r = {"no_r": 1, "nothing_above": 1, "no_earlier": to_do, "no_later": done}.get(
                slip, done * to_do
            )
            mass = branch(child, above * r, path)
            masses.append(np.where(mass == 0, 1, mass) if slip == "empty_is_one" else mass)
        value = (
            sum(masses or [np.ones(())])
            if slip == "added"
            else prod(masses[-1:] if slip == "last_branch" else masses)
        )
        if slip == "forgets" and below:
            gain = gain > 0
        terms = gain * value * (outside if slip == "path_twice" else 1)
        if slip == "last_child":
            kept = gain > 0
            terms = terms * (kept.cumsum(axis=-1) == kept.sum(axis=-1, keepdims=True))
        if slip == "averaged" and not below:
            terms = terms / np.maximum(_sum(gain > 0), 1)
        return terms.sum(axis=-1)

    if slip == "one_probe":
        return np.repeat(branch(0, np.ones(1), np.ones(1)), n)
    estimates = branch(0, np.ones(n), np.ones(n))
    if slip == "last_probe":
        return np.full(n, estimates[-1])
    return np.log(estimates) if slip == "log" else estimates


def _labels(labels: Array, slip: str) -> Array:
    index, states = np.arange(labels.size).reshape(labels.shape), labels.shape[-1]
    return {
        "siblings": labels * labels.size + index // states,
        "one_group": 0 * labels,
        "by_state": index % states,
        "all_kept": index,
    }.get(slip, labels)


def _gains(
    outside: Array, c: Array, h: Any, labels: Array, order: Array, rng: Generator, slip: str
) -> Array:
    """What each node multiplies its parent's weight by: c/p if it is kept, and else 0."""
    inherited = outside > 0 if slip in ("no_path", "nothing_above", "c_only") else outside
    own = c > 0 if slip == "no_c" else c
    scores = inherited * own * (1 if slip in ("no_h", "c_only") else h)
    scores = 1.0 * (scores > 0) if slip == "uniform" else scores
    shared = rng.random(len(scores)) if slip.startswith("one_uniform") else None
    gain, present = np.zeros(scores.shape), np.unique(labels)
    for label in present[present < len(present)] if slip == "consecutive" else present:
        members = scores * (labels == label)
        kept = _keep(
            1.0 * (members > 0) if slip == "drawn_uniformly" else members, order, rng, slip, shared
        )
        score = np.where(kept, members, 1)
        p = score / np.where(kept, _sum(scores if slip == "whole_level" else members), 1)
        match slip:
            case "total":
                factor = _sum(members / h) / np.where(kept, outside, 1)
            case "handed_over":
                factor = _sum(c * (members > 0))
            case "no_p":
                factor = c
            case "times_p":
                factor = c * p
            case "by_score":
                factor = c / score
            case "group_size":
                factor = c * _sum(members > 0)
            case "no_cost":
                factor = 1 / p
            case "h_kept":
                factor = c * h / p
            case _:
                factor = c / p
        gain += kept * factor
    return gain


def _sum(table: Array) -> Array:
    return table.sum(axis=tuple(range(1, table.ndim)), keepdims=True)


def _keep(scores: Array, order: Array, rng: Generator, slip: str, u: Array | None) -> Array:
    """In each probe, a mask of the member that is kept."""
    rows = scores.reshape(len(scores), -1)[:, order]
    if slip == "best":
        chosen = rows.argmax(axis=1)
    else:
        totals, u = rows.cumsum(axis=1), rng.random(len(rows)) if u is None else u
        chosen = (totals > u[:, np.newaxis] * totals[:, -1:]).argmax(axis=1)
    return (np.arange(rows.shape[1]) == order[chosen, np.newaxis]).reshape(scores.shape) & (
        scores > 0
    )


def catalogue(
    section: str, problem: Callable[..., Problem], own: list[tuple[str, ...]]
) -> list[Mistake]:
    """An exercise's own mistakes and the shared ones, each as (name, explanation, *slips).

    `problem` is given the arguments before n.
    """

    def run(*arguments: Any, slip: str) -> Array:
        *given, n, rng = arguments
        return _slipping(problem(*given), n, rng, slip)

    return [mistake(name, text, section, slip=slips)(run) for name, text, *slips in own + SHARED]


SHARED: list[tuple[str, ...]] = [
    (
        "heuristic_ignored",
        "Your scores leave out the node's heuristic. That is unbiased, but it is another sampler, "
        "blind to the mass below a node.",
        "no_h",
    ),
    (
        "path_ignored",
        "Your scores hold nothing from above the node. Nodes with different parents compete, so "
        "what each inherits must count too.",
        "no_path",
        "nothing_above",
        "c_only",
    ),
    (
        "cost_not_in_the_score",
        "Your scores leave out the node's own cost. That is unbiased, but it is another sampler.",
        "no_c",
    ),
    (
        "keeps_the_best",
        "You keep the node with the highest score. The mass below the others is then never "
        "counted: each needs its chance.",
        "best",
    ),
    (
        "chosen_uniformly",
        "Every member of a group has the same chance of being kept. The chance must be in "
        "proportion to its score.",
        "uniform",
        "drawn_uniformly",
    ),
    (
        "wrong_p",
        "You make up for the dropped nodes by the wrong factor. Divide by the chance that the node "
        "was kept, which is its score over the total score of its own group.",
        "times_p",
        "whole_level",
        "by_score",
        "group_size",
    ),
    (
        "heuristic_in_the_weight",
        "The heuristic stays in what a kept node passes on, as it does if you pass on the score. "
        "It only guides the choice: the node contributes its cost over p.",
        "h_kept",
    ),
    (
        "cost_not_in_the_weight",
        "A kept node contributes 1/p, without its cost. The cost is in the score, and must be in "
        "the estimate as well.",
        "no_cost",
    ),
    (
        "groups_ignored",
        "You do not group the nodes by their labels. Look up each child in `groups`, and keep one "
        "node for each label.",
        "one_group",
        "by_state",
        "all_kept",
    ),
    (
        "labels_taken_as_consecutive",
        "You miss the groups with large labels. The labels need not run 0, 1, 2, …: go through "
        "those that occur.",
        "consecutive",
    ),
    (
        "one_uniform_for_all_groups",
        "One uniform makes the choice in all the groups of a level, which ties them together. Each "
        "needs its own.",
        "one_uniform",
        "one_uniform_by_label",
    ),
    (
        "one_probe_repeated",
        "All the estimates of a call come from one probe.",
        "one_probe",
        "last_probe",
    ),
    (
        "logarithm_returned",
        "You return the logarithm of each estimate. Return the estimate itself.",
        "log",
    ),
]
