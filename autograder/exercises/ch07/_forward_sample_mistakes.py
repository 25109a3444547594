"""The known mistakes of `forward_sample`."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.exercises.ch07._networks import (
    FORWARD,
    PARENTS_SORTED,
    Parents,
    Tables,
    invert,
    network_of,
    walk,
)
from autograder.properties import mistake
from course.core import Array


def _wrapping(parents: Parents, tables: Tables, n: int, rng: Generator) -> Array:
    """Draws from tables that may not fit their parents: a state beyond an axis wraps round."""
    most = max(max(table.shape) for table in tables)
    wide = [t[np.ix_(*(np.arange(most) % k for k in t.shape[:-1]))] for t in tables]
    return _forward(parents, wide, n, rng)


def _forward(parents: Parents, tables: Tables, n: int, rng: Generator) -> Array:
    return walk(parents, tables, n, lambda i, rows: invert(rows, rng.random(n)))


@mistake(
    "parents_sorted",
    PARENTS_SORTED,
    FORWARD,
    order=(sorted, reversed, partial(sorted, reverse=True)),
)
def parents_sorted(parents: Parents, tables: Tables, n: int, rng: Generator, order: Any) -> Array:
    return _forward([tuple(order(each)) for each in parents], tables, n, rng)


@mistake(
    "one_uniform_for_all_variables",
    "All the variables of a draw share one uniform, which ties them together. Each needs its own.",
    FORWARD,
)
def one_uniform_for_all_variables(
    parents: Parents, tables: Tables, n: int, rng: Generator
) -> Array:
    u = rng.random(n)
    return walk(parents, tables, n, lambda i, rows: invert(rows, u))


@mistake(
    "one_uniform_for_all_draws",
    "A call returns n copies of one row. Either the draws share their random numbers, or you store "
    "the same list or array each time, and then go on changing it.",
    FORWARD,
)
def one_uniform_for_all_draws(parents: Parents, tables: Tables, n: int, rng: Generator) -> Array:
    return walk(parents, tables, n, lambda i, rows: invert(rows, rng.random()))


@mistake(
    "parents_ignored",
    "Every draw uses the first row of each table, as if all parents were in state 0. Look the row "
    "up with the states that this draw has given the parents, which must be drawn first.",
    FORWARD,
)
def parents_ignored(parents: Parents, tables: Tables, n: int, rng: Generator) -> Array:
    first_rows = [table.reshape(-1, table.shape[-1])[0] for table in tables]
    return _forward([()] * len(tables), first_rows, n, rng)


@mistake(
    "two_states_only",
    "You toss a coin between states 0 and 1. A variable may have more states than two.",
    FORWARD,
    by=(0, 1),
    heads=(0, 1),
)
def two_states_only(
    parents: Parents, tables: Tables, n: int, rng: Generator, by: int, heads: int
) -> Array:
    return walk(parents, tables, n, lambda i, rows: (rng.random(n) < rows[:, by]) == heads)


@mistake(
    "likeliest_state",
    "You take the likeliest state of each row, so nothing is random. Draw from the row.",
    FORWARD,
)
def likeliest_state(parents: Parents, tables: Tables, n: int, rng: Generator) -> Array:
    return walk(parents, tables, n, lambda i, rows: np.argmax(rows, axis=1))


@mistake(
    "parents_from_another_draw",
    "You look a row up with the states that the parents had in another draw. Use those of the "
    "draw that you are making.",
    FORWARD,
    other=(lambda n: np.arange(n) - 1, lambda n: np.zeros(n, dtype=int)),
)
def parents_from_another_draw(
    parents: Parents, tables: Tables, n: int, rng: Generator, other: Callable[[int], Array]
) -> Array:
    def choose(i: int, rows: Array) -> Array:
        rows = rows[other(n)]
        if other(n)[0] < 0:  # the first draw finds a row that is still all zeros
            rows[0] = tables[i][(0,) * len(parents[i])]
        return invert(rows, rng.random(n))

    return walk(parents, tables, n, choose)


@mistake(
    "wrong_variables_as_parents",
    "You look a row up with the states of the wrong variables. They are those that parents[i] "
    "lists, which need not be the first ones, nor the ones just before i.",
    FORWARD,
    chosen=(lambda i, m: range(m), lambda i, m: [i - 1] * m),
)
def wrong_variables_as_parents(
    parents: Parents, tables: Tables, n: int, rng: Generator, chosen: Any
) -> Array:
    others = [tuple(chosen(i, len(each))) for i, each in enumerate(parents)]
    return _forward(others, tables, n, rng)


@mistake(
    "parents_numbers_for_states",
    "You index a table with the numbers of the parents. It needs the states that they have in "
    "this draw.",
    FORWARD,
)
def parents_numbers_for_states(parents: Parents, tables: Tables, n: int, rng: Generator) -> Array:
    rows = [table[each] for table, each in zip(tables, parents, strict=True)]
    return _forward([()] * len(tables), rows, n, rng)


@mistake(
    "one_parent_only",
    "You cope with one parent, but not with several. Each parent picks along its own axis of the "
    "table, so index it with a tuple of all their states. A list means something else to numpy.",
    FORWARD,
    keep=("first", "last", "refused"),
)
def one_parent_only(parents: Parents, tables: Tables, n: int, rng: Generator, keep: str) -> Array:
    if keep == "refused" and max(map(len, parents)) > 1:
        raise ValueError("The probabilities must have one axis.")
    axis = -2 if keep == "last" else 0
    cut = [np.moveaxis(t, axis, -2)[(0,) * (t.ndim - 2)] if t.ndim > 2 else t for t in tables]
    return _wrapping([each[-1:] if keep == "last" else each[:1] for each in parents], cut, n, rng)


@mistake(
    "variables_drawn_apart",
    "You draw each variable from an average of its table's rows, whatever its parents did. The "
    "states of the parents in the same draw choose one row.",
    FORWARD,
    marginals=(False, True),
)
def variables_drawn_apart(
    parents: Parents, tables: Tables, n: int, rng: Generator, marginals: bool
) -> Array:
    laws = [table.reshape(-1, table.shape[-1]).mean(axis=0) for table in tables]
    if marginals:
        network = network_of(parents, tables)
        laws = [np.bincount(column, network.probs) for column in network.configurations.T]
    return _forward([()] * len(tables), laws, n, rng)


@mistake(
    "states_equally_likely",
    "You choose states with equal chances. Each draw must be given the probabilities of its row, "
    "and a variable without parents has its whole table as that row.",
    FORWARD,
    roots_only=(False, True),
)
def states_equally_likely(
    parents: Parents, tables: Tables, n: int, rng: Generator, roots_only: bool
) -> Array:
    flat = [t if roots_only and t.ndim > 1 else np.ones_like(t) / t.shape[-1] for t in tables]
    return _forward(parents, flat, n, rng)


@mistake(
    "wrong_axis",
    "You take the probabilities along the wrong axis of a table. The parents come first, and the "
    "last axis is the variable's own state.",
    FORWARD,
)
def wrong_axis(parents: Parents, tables: Tables, n: int, rng: Generator) -> Array:
    turned = [np.moveaxis(table / table.sum(axis=0).clip(1e-12), 0, -1) for table in tables]
    return _wrapping(parents, turned, n, rng)


@mistake(
    "no_cumulative_sum",
    "You compare a uniform with each probability by itself. To draw from a row, compare it with "
    "the running totals.",
    FORWARD,
    pick=(
        lambda below: below.argmax(axis=1),
        lambda below: np.where(below.any(axis=1), below.argmax(axis=1), below.shape[1] - 1),
        lambda below: (~below[:, :-1]).sum(axis=1),
        lambda below: (~below).sum(axis=1).clip(max=below.shape[1] - 1),
    ),
)
def no_cumulative_sum(parents: Parents, tables: Tables, n: int, rng: Generator, pick: Any) -> Array:
    return walk(parents, tables, n, lambda i, rows: pick(rng.random((n, 1)) < rows))


@mistake(
    "wrong_state_for_the_uniform",
    "You turn a uniform into the wrong state. It picks the first state whose running total exceeds "
    "it, counting from 0: look at the direction of your comparison, and for a stray ± 1.",
    FORWARD,
    change=(
        lambda s, k: k - 1 - s,
        lambda s, k: np.maximum(s - 1, 0),
        lambda s, k: s - 1,
        lambda s, k: np.minimum(s + 1, k - 1),
    ),
)
def wrong_state_for_the_uniform(
    parents: Parents, tables: Tables, n: int, rng: Generator, change: Any
) -> Array:
    def choose(i: int, rows: Array) -> Array:
        return change(invert(rows, rng.random(n)), rows.shape[1])

    return walk(parents, tables, n, choose)


@mistake(
    "uniform_for_each_state",
    "You draw a new uniform for each state of a row. One uniform must be compared with all the "
    "running totals.",
    FORWARD,
)
def uniform_for_each_state(parents: Parents, tables: Tables, n: int, rng: Generator) -> Array:
    def choose(i: int, rows: Array) -> Array:
        return (rng.random(rows.shape) < rows.cumsum(axis=1)).argmax(axis=1)

    return walk(parents, tables, n, choose)


@mistake(
    "variable_skipped",
    "Your pass misses a variable, which is left in state 0. Visit all d, with parents or without.",
    FORWARD,
    skipped=(
        lambda i, parents: i == len(parents) - 1,
        lambda i, parents: i == 0,
        lambda i, parents: not parents[i],
    ),
)
def variable_skipped(
    parents: Parents, tables: Tables, n: int, rng: Generator, skipped: Any
) -> Array:
    def choose(i: int, rows: Array) -> Array | int:
        return 0 if skipped(i, parents) else invert(rows, rng.random(n))

    return walk(parents, tables, n, choose)


@mistake(
    "roots_drawn_once",
    "A variable without parents has one state in all the rows of a call. It needs n draws too.",
    FORWARD,
)
def roots_drawn_once(parents: Parents, tables: Tables, n: int, rng: Generator) -> Array:
    return walk(
        parents, tables, n, lambda i, rows: invert(rows, rng.random(n if parents[i] else 1))
    )


@mistake(
    "rows_not_filled",
    "Some of your rows are never written, and stay all zeros. Check the range of the loop over the "
    "draws, and that the `return` comes after it.",
    FORWARD,
    empty=(np.s_[1:], np.s_[:1], np.s_[-1:]),
)
def rows_not_filled(*call: Any, empty: slice) -> Array:
    x = _forward(*call)
    x[empty] = 0
    return x


@mistake(
    "rows_in_order",
    "Your rows have the right frequencies, but equal ones are grouped together. The place of a "
    "draw must say nothing about its states.",
    FORWARD,
)
def rows_in_order(*call: Any) -> Array:
    x = _forward(*call)
    return x[np.lexsort(x.T[::-1])]


@mistake(
    "wrong_layout",
    "Your result must have a row for each of the n draws, and a column for each variable.",
    FORWARD,
    change=(np.transpose, lambda x: x[0], lambda x: x[1:], lambda x: np.vstack([x, x[:1]])),
)
def wrong_layout(*call: Any, change: Callable[[Array], Array]) -> Array:
    return change(_forward(*call))


MISTAKES = [
    parents_sorted,
    one_uniform_for_all_variables,
    one_uniform_for_all_draws,
    parents_ignored,
    two_states_only,
    likeliest_state,
    parents_from_another_draw,
    wrong_variables_as_parents,
    parents_numbers_for_states,
    one_parent_only,
    variables_drawn_apart,
    states_equally_likely,
    wrong_axis,
    no_cumulative_sum,
    wrong_state_for_the_uniform,
    uniform_for_each_state,
    variable_skipped,
    roots_drawn_once,
    rows_not_filled,
    rows_in_order,
    wrong_layout,
]
