"""The known mistakes of `likelihood_weighting`."""

from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.exercises.ch07._networks import (
    FORWARD,
    PARENTS_SORTED,
    WEIGHTING,
    Observed,
    Parents,
    Tables,
    entries,
    invert,
    network_of,
    walk,
)
from autograder.exercises.ch07._weight_mistakes import weight_mistakes
from autograder.properties import mistake
from course.core import Array

Result = tuple[Array, Array]


def _pass(parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator) -> Array:
    return walk(parents, tables, n, lambda i, rows: evidence.get(i, invert(rows, rng.random(n))))


@mistake(
    "evidence_not_weighted",
    "All your weights are 1. Setting a variable is not conditioning on it: the weight must say how "
    "likely each observation was, given its parents.",
    WEIGHTING,
)
def evidence_not_weighted(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator
) -> Result:
    return _pass(parents, tables, evidence, n, rng), np.ones(n)


@mistake(
    "weight_is_the_joint",
    "Your weight multiplies the entries of every variable. Those of the drawn variables cancel "
    "against the proposal, and only the observed ones remain.",
    WEIGHTING,
)
def weight_is_the_joint(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator
) -> Result:
    x = _pass(parents, tables, evidence, n, rng)
    return x, entries(parents, tables, x, range(len(tables))).prod(axis=0)


@mistake(
    "observed_root_not_weighted",
    "An observed variable without parents adds nothing to your weight. Its prior probability is a "
    "factor too, or the mean weight is not P(evidence).",
    WEIGHTING,
)
def observed_root_not_weighted(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator
) -> Result:
    x = _pass(parents, tables, evidence, n, rng)
    return x, entries(parents, tables, x, [i for i in evidence if parents[i]]).prod(axis=0)


@mistake(
    "evidence_drawn",
    "You draw the observed variables like the others. They must be set before their children are "
    "drawn, so that the children see the observed states.",
    WEIGHTING,
    written_in=(False, True),
    weighted_last=(False, True),
)
def evidence_drawn(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator, **how: bool
) -> Result:
    x, weights = _pass(parents, tables, {}, n, rng), np.ones(n)
    for i, state in sorted(evidence.items()):
        weights *= tables[i][(*x[:, parents[i]].T, state)]
    if how["written_in"]:
        x[:, list(evidence)] = list(evidence.values())
    return x, entries(parents, tables, x, evidence).prod(axis=0) if how[
        "weighted_last"
    ] else weights


@mistake(
    "state_0_not_observed",
    "An observation of state 0 is treated as no observation, since 0 counts as false. Ask whether "
    "the variable is in the dict.",
    WEIGHTING,
)
def state_0_not_observed(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator
) -> Result:
    evidence = {i: state for i, state in evidence.items() if state}
    x = _pass(parents, tables, evidence, n, rng)
    return x, entries(parents, tables, x, evidence).prod(axis=0)


@mistake(
    "parents_sorted",
    PARENTS_SORTED,
    FORWARD,
)
def parents_sorted(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator
) -> Result:
    parents = [tuple(sorted(each)) for each in parents]
    x = _pass(parents, tables, evidence, n, rng)
    return x, entries(parents, tables, x, evidence).prod(axis=0)


@mistake(
    "evidence_not_written",
    "An observed variable still has state 0 when its children look it up. Write the observed state "
    "into the row as soon as the pass reaches it.",
    WEIGHTING,
    later=("never", "written", "written and weighted"),
)
def evidence_not_written(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator, later: str
) -> Result:
    x, weights = _pass(parents, tables, dict.fromkeys(evidence, 0), n, rng), np.ones(n)
    for i, state in evidence.items():
        weights *= tables[i][(*x[:, parents[i]].T, state)]
    if later != "never":
        x[:, list(evidence)] = list(evidence.values())
    if later == "written and weighted":
        weights = entries(parents, tables, x, evidence).prod(axis=0)
    return x, weights


@mistake(
    "drawn_variables_weighted",
    "Your weight multiplies the entries of the variables that you drew. Those cancel against the "
    "proposal: it is the observed ones that count.",
    WEIGHTING,
)
def drawn_variables_weighted(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator
) -> Result:
    x, drawn = _pass(parents, tables, evidence, n, rng), set(range(len(tables))) - set(evidence)
    return x, entries(parents, tables, x, drawn).prod(axis=0)


@mistake(
    "wrong_entry_of_the_row",
    "You weight by the wrong entry of the row. It is the probability of the observed state, not of "
    "a fixed, a likeliest or a drawn one, and not its complement.",
    WEIGHTING,
    entry=(
        lambda rows, state, u: rows[:, 0],
        lambda rows, state, u: rows[:, 1],
        lambda rows, state, u: rows[:, state - 1],
        lambda rows, state, u: rows.max(axis=1),
        lambda rows, state, u: 1 - rows[:, state],
        lambda rows, state, u: rows[np.arange(len(u)), invert(rows, u)],
    ),
)
def wrong_entry_of_the_row(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator, entry: Any
) -> Result:
    x, weights = _pass(parents, tables, evidence, n, rng), np.ones(n)
    for i, state in evidence.items():
        rows = np.broadcast_to(tables[i][tuple(x[:, parents[i]].T)], (n, tables[i].shape[-1]))
        weights *= entry(rows, state, rng.random(n))
    return x, weights


@mistake(
    "weight_ignores_the_parents",
    "All the passes of a call get one weight. The chance of an observation must come from the row "
    "that its parents select in that pass.",
    WEIGHTING,
    source=("first row", "mean row", "marginal"),
)
def weight_ignores_the_parents(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator, source: str
) -> Result:
    network, weight = network_of(parents, tables), 1.0
    for i, state in evidence.items():
        column, marginal = tables[i][..., state].ravel(), network.probs @ network.agrees({i: state})
        weight *= {"first row": column[0], "mean row": column.mean(), "marginal": marginal}[source]
    return _pass(parents, tables, evidence, n, rng), np.full(n, weight)


@mistake(
    "rejection_for_weighting",
    "You draw the observed variables, and give weight 1 or 0 according to whether they agree. That "
    "is rejection. Set them, and weight by how likely they were.",
    WEIGHTING,
    written_in=(False, True),
)
def rejection_for_weighting(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator, written_in: bool
) -> Result:
    x = _pass(parents, tables, {}, n, rng)
    weights = (x[:, list(evidence)] == list(evidence.values())).all(axis=1)
    if written_in:
        x[:, list(evidence)] = list(evidence.values())
    return x, weights


@mistake(
    "states_equally_likely",
    "You choose the unobserved states with equal chances. Draw each from the row that its parents "
    "select.",
    WEIGHTING,
    joint=(False, True),
)
def states_equally_likely(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator, joint: bool
) -> Result:
    x = _pass(parents, [np.ones_like(t) / t.shape[-1] for t in tables], evidence, n, rng)
    return x, entries(parents, tables, x, range(len(tables)) if joint else evidence).prod(axis=0)


@mistake(
    "one_uniform_for_all_variables",
    "All the variables of a pass share one uniform, which ties them together. Each needs its own.",
    FORWARD,
)
def one_uniform_for_all_variables(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator
) -> Result:
    u = rng.random(n)
    x = walk(parents, tables, n, lambda i, rows: evidence.get(i, invert(rows, u)))
    return x, entries(parents, tables, x, evidence).prod(axis=0)


@mistake(
    "zero_weights_redrawn",
    "You start again when a pass has weight 0. Those zeros belong in the mean weight, which is too "
    "high without them.",
    WEIGHTING,
)
def zero_weights_redrawn(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator
) -> Result:
    x, factors = passes(parents, tables, evidence, 4 * n + 50, rng)
    kept = np.flatnonzero(factors.all(axis=0))[:n]
    return x[kept], factors.prod(axis=0)[kept]


def passes(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator
) -> tuple[Array, Array]:
    x = _pass(parents, tables, evidence, n, rng)
    return x, entries(parents, tables, x, sorted(evidence))


MISTAKES = [
    evidence_not_weighted,
    weight_is_the_joint,
    observed_root_not_weighted,
    evidence_drawn,
    state_0_not_observed,
    parents_sorted,
    evidence_not_written,
    drawn_variables_weighted,
    wrong_entry_of_the_row,
    weight_ignores_the_parents,
    rejection_for_weighting,
    states_equally_likely,
    one_uniform_for_all_variables,
    zero_weights_redrawn,
    *weight_mistakes(passes),
]
