"""The known mistakes of `set_evidence_weighting`, and the right draws that they start from."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.exercises.ch07._networks import (
    FORWARD,
    PARENTS_SORTED,
    WEIGHTING,
    Network,
    Parents,
    Tables,
    entries,
    network_of,
)
from autograder.exercises.ch07._weight_mistakes import weight_mistakes
from autograder.properties import mistake
from course.core import Array

Allowed = Mapping[int, tuple[int, ...]]
Result = tuple[Array, Array]
#: Turns a table, and the allowed states, into the proposal's table.
Rule = Callable[[Array, tuple[int, ...]], Array]


def _restricted(table: Array, states: tuple[int, ...]) -> Array:
    return table * [s in states for s in range(table.shape[-1])]


def laws(network: Network, allowed: Allowed, rule: Rule = _restricted) -> tuple[Array, Array]:
    """q, and p where the evidence holds, at every configuration."""
    x = network.configurations
    q, target = np.ones(len(x)), network.probs.copy()
    for i, table in enumerate(network.tables):
        inside = np.array([i not in allowed or s in allowed[i] for s in range(table.shape[-1])])
        rows = rule(table, allowed[i]) if i in allowed else table
        rows = rows + inside * ~rows.any(axis=-1, keepdims=True)
        q *= (rows / rows.sum(axis=-1, keepdims=True))[tuple(x[:, (*network.parents[i], i)].T)]
        target *= inside[x[:, i]]
    return q, target


def reference(parents: Parents, tables: Tables, allowed: Allowed, n: int, rng: Generator) -> Result:
    """Draws from the exact law, with no pass."""
    network = network_of(parents, tables)
    q, target = laws(network, allowed)
    codes = rng.choice(len(q), size=n, p=q)
    return network.configurations[codes], target[codes] / q[codes]


def _by_rule(
    rule: Rule, parents: Parents, tables: Tables, allowed: Allowed, n: int, rng: Generator
) -> Result:
    """Rows from another proposal, with the weights that suit the right one."""
    network = network_of(parents, tables)
    x = network.draw(laws(network, allowed, rule)[0], n, rng)
    return x, _masses(parents, tables, allowed, x).prod(axis=0)


def _ratio(above: Array, below: Array) -> Array:
    return np.divide(above, below, out=np.zeros_like(above), where=below > 0)


def _masses(parents: Parents, tables: Tables, sets: Allowed, x: Array) -> Array:
    masses = np.ones((len(tables), len(x)))
    for i, states in sets.items():
        masses[i] = tables[i][..., states].sum(axis=-1)[tuple(x[:, parents[i]].T)]
    return masses


@mistake(
    "weight_of_the_drawn_state",
    "You weight by the probability of the state that you drew. But q chose among the allowed "
    "states by those same probabilities: write out p/q for one variable, and see what cancels.",
    WEIGHTING,
)
def weight_of_the_drawn_state(
    parents: Parents, tables: Tables, allowed: Allowed, n: int, rng: Generator
) -> Result:
    x, weights = reference(parents, tables, allowed, n, rng)[0], np.ones(n)
    for i in allowed:
        weights *= tables[i][tuple(x[:, (*parents[i], i)].T)]
    return x, weights


@mistake(
    "weight_after_rescaling",
    "Your weights are all 1, or 0 where nothing could be drawn. Take what you need from the row "
    "before you rescale it.",
    WEIGHTING,
    zeros=(False, True),
)
def weight_after_rescaling(
    parents: Parents, tables: Tables, allowed: Allowed, n: int, rng: Generator, zeros: bool
) -> Result:
    x, weights = reference(parents, tables, allowed, n, rng)
    return x, np.sign(weights) if zeros else np.ones(n)


@mistake(
    "uniform_among_the_allowed",
    "You choose among the allowed states with equal chances. They keep their proportions from the "
    "row.",
    WEIGHTING,
    weight=("mass", "entry", "p/q"),
)
def uniform_among_the_allowed(
    parents: Parents, tables: Tables, allowed: Allowed, n: int, rng: Generator, weight: str
) -> Result:
    x, mass = _by_rule(lambda t, s: _restricted(1 + 0 * t, s), parents, tables, allowed, n, rng)
    entry = entries(parents, tables, x, allowed).prod(axis=0)
    choices = np.prod([len(states) for states in allowed.values()])
    return x, {"mass": mass, "entry": entry, "p/q": entry * choices}[weight]


@mistake(
    "row_not_restricted",
    "You draw a listed variable from its whole row, so it can take a state that is not allowed.",
    WEIGHTING,
    weight=("mass", "indicator", "both"),
)
def row_not_restricted(
    parents: Parents, tables: Tables, allowed: Allowed, n: int, rng: Generator, weight: str
) -> Result:
    x, mass = _by_rule(lambda table, states: table, parents, tables, allowed, n, rng)
    inside = np.ones(n)
    for i, states in allowed.items():
        inside *= np.isin(x[:, i], states)
    return x, {"mass": mass, "indicator": inside, "both": mass * inside}[weight]


@mistake(
    "dead_ends_redrawn",
    "You start again when a pass has weight 0. Those zeros belong in the mean weight, which is too "
    "high without them.",
    WEIGHTING,
)
def dead_ends_redrawn(
    parents: Parents, tables: Tables, allowed: Allowed, n: int, rng: Generator
) -> Result:
    network = network_of(parents, tables)
    q, target = laws(network, allowed)
    x = network.draw(q * (target > 0), n, rng)
    return x, _masses(parents, tables, allowed, x).prod(axis=0)


@mistake(
    "weight_of_the_proposal",
    "You weight by the rescaled probability of the state that you drew, which is its factor of q. "
    "The weight is p/q: write that out for one variable, and see what cancels.",
    WEIGHTING,
    inverted=(False, True),
)
def weight_of_the_proposal(
    parents: Parents, tables: Tables, allowed: Allowed, n: int, rng: Generator, inverted: bool
) -> Result:
    x, weights = reference(parents, tables, allowed, n, rng)
    q = _ratio(entries(parents, tables, x, allowed).prod(axis=0), weights)
    return x, _ratio(np.ones(n), q) if inverted else q


@mistake(
    "weight_is_the_joint",
    "Your weight has the entries of the unlisted variables in it. They are in both p and q, and "
    "cancel.",
    WEIGHTING,
    listed_too=(False, True),
)
def weight_is_the_joint(
    parents: Parents, tables: Tables, allowed: Allowed, n: int, rng: Generator, listed_too: bool
) -> Result:
    x, weights = reference(parents, tables, allowed, n, rng)
    variables = [i for i in range(len(tables)) if listed_too or i not in allowed]
    return x, entries(parents, tables, x, variables).prod(axis=0) * (1 if listed_too else weights)


@mistake(
    "wrong_factor_from_the_row",
    "Your rows are right, but a listed variable gives the wrong factor. It is the entry of p over "
    "the entry of q, which comes out the same whichever allowed state was drawn. It is not a mean, "
    "a product or a count of entries, nor the part of the row that was removed.",
    WEIGHTING,
    factor=(
        lambda kept, k: kept.mean(axis=-1),
        lambda kept, k: kept.prod(axis=-1),
        lambda kept, k: kept.max(axis=-1),
        lambda kept, k: kept[..., 0],
        lambda kept, k: 1 - kept.sum(axis=-1),
        lambda kept, k: kept.sum(axis=-1) ** 2,
        lambda kept, k: np.full(kept.shape[:-1], kept.shape[-1] / k),
    ),
)
def wrong_factor_from_the_row(
    parents: Parents, tables: Tables, allowed: Allowed, n: int, rng: Generator, factor: Any
) -> Result:
    x, weights = reference(parents, tables, allowed, n, rng)
    weights = np.sign(weights)
    for i, states in allowed.items():
        weights *= factor(tables[i][..., states], tables[i].shape[-1])[tuple(x[:, parents[i]].T)]
    return x, weights


@mistake(
    "table_rescaled_in_place",
    "Only the first pass to use a row gets the right weight. You rescale the row inside the table "
    "itself, so later passes find that it already sums to 1. Work on a copy.",
    WEIGHTING,
)
def table_rescaled_in_place(
    parents: Parents, tables: Tables, allowed: Allowed, n: int, rng: Generator
) -> Result:
    x = reference(parents, tables, allowed, n, rng)[0]
    masses = _masses(parents, tables, allowed, x)
    weights = np.sign(masses)
    for i in allowed:
        first = np.unique(x[:, parents[i]] @ 10 ** np.arange(len(parents[i])), return_index=True)[1]
        weights[i, first] = masses[i, first]
    return x, weights.prod(axis=0)


@mistake(
    "place_for_state",
    "You draw a place in the list of allowed states, and do not turn it back into the right state. "
    "The probabilities and the states must be in the same order, and the tuple may be unsorted.",
    WEIGHTING,
    order=(
        lambda states: (range(len(states)), states),
        lambda states: (range(len(states)), sorted(states)),
        lambda states: (sorted(states), states),
        lambda states: (states, sorted(states)),
    ),
)
def place_for_state(*call: Any, order: Any) -> Result:
    def rule(table: Array, states: tuple[int, ...]) -> Array:
        stored, read = order(states)
        return table[..., read] @ np.eye(table.shape[-1])[stored,]

    return _by_rule(rule, *call)


@mistake(
    "one_allowed_state_only",
    "You set a listed variable to one of its allowed states, as if it had been observed. Draw "
    "among all of them, by their probabilities in the row.",
    WEIGHTING,
    pick=(lambda states: states[0], lambda states: states[-1], max),
    whole_set_weighted=(False, True),
)
def one_allowed_state_only(
    parents: Parents,
    tables: Tables,
    allowed: Allowed,
    *rest: Any,
    pick: Any,
    whole_set_weighted: bool,
) -> Result:
    one = {i: (pick(states),) for i, states in allowed.items()}
    x, weights = reference(parents, tables, one, *rest)
    return x, _masses(parents, tables, allowed, x).prod(axis=0) if whole_set_weighted else weights


@mistake(
    "likeliest_allowed_state",
    "You take the likeliest of the allowed states. Draw among them, by their probabilities.",
    WEIGHTING,
)
def likeliest_allowed_state(*call: Any) -> Result:
    def rule(table: Array, states: tuple[int, ...]) -> Array:
        return np.eye(table.shape[-1])[_restricted(table, states).argmax(axis=-1)]

    return _by_rule(rule, *call)


@mistake(
    "row_not_rescaled",
    "You remove the other states from a row, but draw from what is left as it stands. It no longer "
    "sums to 1, so rescale it first.",
    WEIGHTING,
    beyond=(lambda states: 0, lambda states: -1, lambda states: states[-1], None),
)
def row_not_rescaled(*call: Any, beyond: Any) -> Result:
    def rule(table: Array, states: tuple[int, ...]) -> Array:
        if beyond is None:
            raise ValueError("Probabilities do not sum to 1.")
        rows = _restricted(table, states)
        rows[..., beyond(states)] += np.maximum(1 - rows.sum(axis=-1), 0)
        return rows

    return _by_rule(rule, *call)


@mistake(
    "allowed_states_removed",
    "You remove the allowed states from the row. They are the ones to keep.",
    WEIGHTING,
)
def allowed_states_removed(
    parents: Parents, tables: Tables, allowed: Allowed, *rest: Any
) -> Result:
    others = {
        i: tuple(s for s in range(tables[i].shape[-1]) if s not in states)
        for i, states in allowed.items()
    }
    x = _by_rule(_restricted, parents, tables, others, *rest)[0]
    return x, _masses(parents, tables, others, x).prod(axis=0)


@mistake(
    "tuple_as_index",
    "You raise an IndexError as soon as a variable is listed. To numpy a tuple is one index for "
    "each axis: to pick several entries of a row, turn the states into a list.",
    WEIGHTING,
)
def tuple_as_index(parents: Parents, tables: Tables, allowed: Allowed, *rest: Any) -> Result:
    if any(len(states) > 1 for states in allowed.values()):
        raise IndexError("Too many indices for a row.")
    return reference(parents, tables, allowed, *rest)


@mistake(
    "dead_end_mishandled",
    "You go wrong only where the allowed states of a row can all have probability 0. Such a pass "
    "stays among the n, with weight 0. Deal with it before you divide, and before you leave the "
    "loop.",
    WEIGHTING,
    weight=(np.nan, 1.0),
)
def dead_end_mishandled(*call: Any, weight: float) -> Result:
    x, weights = reference(*call)
    return x, np.where(weights > 0, weights, weight)


@mistake(
    "listed_variable_not_weighted",
    "Some listed variables add nothing to your weight. Every one gives a factor, even if it has no "
    "parents, or a single allowed state.",
    WEIGHTING,
    skipped=(lambda mine, states: not mine, lambda mine, states: len(states) == 1),
)
def listed_variable_not_weighted(
    parents: Parents, tables: Tables, allowed: Allowed, *rest: Any, skipped: Any
) -> Result:
    x = reference(parents, tables, allowed, *rest)[0]
    some = {i: states for i, states in allowed.items() if not skipped(parents[i], states)}
    return x, _masses(parents, tables, some, x).prod(axis=0)


@mistake(
    "listed_state_not_stored",
    "A listed variable is always in state 0. Draw one of its allowed states, and write that into "
    "the row before its children look it up.",
    WEIGHTING,
)
def listed_state_not_stored(*call: Any) -> Result:
    return _by_rule(lambda table, states: _restricted(1 + 0 * table, (0,)), *call)


@mistake("parents_sorted", PARENTS_SORTED, FORWARD)
def parents_sorted(parents: Parents, tables: Tables, allowed: Allowed, *rest: Any) -> Result:
    ascending = [tuple(sorted(each)) for each in parents]
    for each, table in zip(ascending, tables, strict=True):
        if table.shape[:-1] != tuple(tables[p].shape[-1] for p in each):
            raise IndexError("A parent's state is beyond its axis.")
    return reference(ascending, tables, allowed, *rest)


def passes(
    parents: Parents, tables: Tables, allowed: Allowed, n: int, rng: Generator
) -> tuple[Array, Array]:
    x = reference(parents, tables, allowed, n, rng)[0]
    return x, _masses(parents, tables, allowed, x)[sorted(allowed)]


#: All but those that cover an experiment, which the exercise adds.
MISTAKES = [
    weight_of_the_drawn_state,
    weight_after_rescaling,
    uniform_among_the_allowed,
    row_not_restricted,
    dead_ends_redrawn,
    weight_of_the_proposal,
    weight_is_the_joint,
    wrong_factor_from_the_row,
    table_rescaled_in_place,
    place_for_state,
    one_allowed_state_only,
    likeliest_allowed_state,
    row_not_rescaled,
    allowed_states_removed,
    tuple_as_index,
    listed_variable_not_weighted,
    listed_state_not_stored,
    parents_sorted,
    *weight_mistakes(passes),
]
