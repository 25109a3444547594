"""The known mistakes of `backward_sample`."""

from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.exercises.ch12._tables import Pair, conditional, draw_from, joint_of
from autograder.properties import mistake
from course.core import Array

SECTION = "12.5 Drawing backwards"
# What code does when a wrong draw leads it to a row of zeros.
AT_ZEROS = (0, -1, "raise")


def _draw(buckets: list[Pair], n: int, rng: Generator) -> Array:
    return draw_from(joint_of(buckets), n, rng)


def _filled(table: Array, at_zeros: Any) -> Array:
    """A row of zeros gives the state `at_zeros`, if that is a number."""
    if not isinstance(at_zeros, int):
        return table
    table = table.copy()
    table[at_zeros] += ~table.any(axis=0)
    return table


def _altered(buckets: list[Pair], n: int, rng: Generator, alter: Any, at_zeros: Any = 0) -> Any:
    altered = [alter(scope, table) for scope, table in buckets]
    x = _draw([(scope, _filled(table, at_zeros)) for scope, table in altered], n, rng)
    if at_zeros == "raise" and not all(t.any(0)[tuple(x.T[list(s[1:])])].all() for s, t in altered):
        raise ValueError("probabilities contain NaN")
    return x


def _rearranged(buckets: list[Pair], n: int, rng: Generator, arrange: Any) -> Any:
    return arrange(_draw(buckets, n, rng))


def _inverted(table: Array, rest_to: int) -> Array:
    """The law from comparing a uniform with running totals that need not end at 1."""
    law = np.diff(np.minimum(table.cumsum(axis=0), 1), axis=0, prepend=0)
    law[rest_to] += np.maximum(1 - law.sum(axis=0), 0)
    return law


def _along_last(table: Array) -> Array:
    return np.asarray(table / np.maximum(table.sum(axis=-1, keepdims=True), 1e-300))


def _invert(buckets: list[Pair], u: Array, context: Any = np.asarray) -> Array:
    """Each variable by the inverse transform, from the uniforms in its row of u."""
    x = np.zeros(u.shape, dtype=int)
    for (j, *rest), table in buckets[::-1]:
        cdf = conditional(_filled(table, 0), 0).cumsum(axis=0)[(slice(-1), *context(x[rest]))]
        x[j] = (u[j] >= cdf.reshape(len(cdf), -1)).sum(axis=0)
    return x.T


context_ignored = mistake(
    "context_ignored",
    "You sum a table over some of its other variables, or all of them, so the draw does not "
    "depend on them. Look up the table at the states that this draw already has.",
    SECTION,
    alter=(
        lambda s, t: (s[:1], t.reshape(len(t), -1).sum(axis=1)),
        lambda s, t: (s[:2], t.reshape(*t.shape[:2], -1).sum(axis=-1)),
    ),
)(_altered)

draws_forwards = mistake(
    "draws_forwards",
    "Every table is read with its other variables at their starting value, as if they had not "
    "been drawn yet. Start with the variable that was eliminated last, and store each state before "
    "the next is drawn.",
    SECTION,
    alter=(
        lambda s, t: (s[:1], t.reshape(len(t), -1)[:, 0]),
        lambda s, t: (s[:1], t.reshape(len(t), -1)[:, -1]),
    ),
    at_zeros=AT_ZEROS,
)(_altered)

context_in_wrong_order = mistake(
    "context_in_wrong_order",
    "You index a table with the later variables in increasing order, or in the reverse of the "
    "scope's. Follow the scope.",
    SECTION,
    alter=[lambda s, t: (tuple(sorted(s)), t)],
    at_zeros=AT_ZEROS,
)(_altered)


@mistake(
    "row_not_normalised",
    "You compare a uniform with running totals that do not end at 1. Look up the row for this "
    "draw's states, and divide it by its own sum: not by that of the table or a column.",
    SECTION,
    form=(
        (np.asarray, -1),
        (np.asarray, 0),
        (lambda t: t / t.sum(), -1),
        (lambda t: t / t.sum(), 0),
        (_along_last, -1),
    ),
)
def row_not_normalised(buckets: list[Pair], n: int, rng: Generator, form: Any) -> Any:
    return _draw([(s, _inverted(form[0](t), form[1])) for s, t in buckets], n, rng)


normalised_along_the_wrong_axis = mistake(
    "normalised_along_the_wrong_axis",
    "You divide a table by its sums along another variable's axis, which changes the ratios "
    "within a row. The variable to draw is on axis 0.",
    SECTION,
    alter=[lambda s, t: (s, _along_last(t))],
)(_altered)

running_total_missing = mistake(
    "running_total_missing",
    "You compare the uniform with each state's own probability. It must be compared with their "
    "running totals.",
    SECTION,
    alter=(
        lambda s, t: (s, _first_above(t, 0)),
        lambda s, t: (s, _first_above(t, -1)),
    ),
)(_altered)


def _first_above(table: Array, rest_to: int) -> Array:
    records = np.maximum.accumulate(conditional(table, 0), axis=0)
    return _inverted(np.diff(records, axis=0, prepend=0), rest_to)


likeliest_state_taken = mistake(
    "likeliest_state_taken",
    "You take the likeliest state of each variable. Draw it, in proportion to the row.",
    SECTION,
    alter=[lambda s, t: (s, 1.0 * np.equal.outer(np.arange(len(t)), t.argmax(axis=0)))],
)(_altered)

tables_ignored = mistake(
    "tables_ignored",
    "You give all the states of a variable the same chance. Does the row reach your draw?",
    SECTION,
    alter=[lambda s, t: (s, np.ones(t.shape))],
)(_altered)

logarithms_assumed = mistake(
    "logarithms_assumed",
    "You take the exponential of the tables. They hold values, and not logarithms.",
    SECTION,
    alter=[lambda s, t: (s, np.exp(t))],
)(_altered)


@mistake(
    "variables_taken_as_binary",
    "You draw only the states 0 and 1. A variable has as many as its table has along axis 0.",
    SECTION,
    law=(
        lambda p: p[:2],
        lambda p: np.array([p[0], p[1:].sum(axis=0)]),
        lambda p: np.array([p[::2].sum(axis=0), p[1]]),
    ),
)
def variables_taken_as_binary(buckets: list[Pair], n: int, rng: Generator, law: Any) -> Any:
    return _draw([(s, law(t)[:, *(slice(2),) * (len(s) - 1)]) for s, t in buckets], n, rng)


@mistake(
    "zero_rows_mishandled",
    "You are right unless a table has a row of zeros. No right draw goes there, so normalise and "
    "check only the row that you have looked up.",
    SECTION,
    error=(ZeroDivisionError, ValueError),
)
def zero_rows_mishandled(buckets: list[Pair], n: int, rng: Generator, error: Any) -> Any:
    if not all(table.any(axis=0).all() for _, table in buckets):
        raise error("a row sums to zero")
    return _draw(buckets, n, rng)


@mistake(
    "variable_skipped",
    "The first or the last variable is never drawn, and stays at 0. Check both ends of the range "
    "of your backward loop.",
    SECTION,
    j=(0, -1),
)
def variable_skipped(buckets: list[Pair], n: int, rng: Generator, j: int) -> Any:
    stuck, (scope, table) = list(buckets), buckets[j]
    stuck[j] = scope[:1], np.eye(len(table))[0]
    return _draw(stuck, n, rng)


@mistake(
    "context_of_another_draw",
    "You look the tables up at the states of another draw, such as the first or the one before. "
    "Each row must use its own.",
    SECTION,
    context=(lambda x: x[:, :1], lambda x: np.roll(x, 1, axis=1)),
)
def context_of_another_draw(buckets: list[Pair], n: int, rng: Generator, context: Any) -> Any:
    return _invert(buckets, rng.random((len(buckets), n)), context)


columns_reversed = mistake(
    "columns_reversed",
    "Your columns are in the order of drawing. Column j must hold variable j.",
    SECTION,
    arrange=[lambda x: x[:, ::-1]],
)(_rearranged)

rows_and_columns_swapped = mistake(
    "rows_and_columns_swapped",
    "You built a row for each variable. Transpose it, so that each row is one draw: reshaping "
    "does not do that.",
    SECTION,
    arrange=(np.transpose, lambda x: x.T.reshape(x.shape)),
)(_rearranged)

draws_sorted = mistake(
    "draws_sorted",
    "Your rows come out sorted, so a row's place says something about it. Keep them in the order "
    "in which they were drawn, or shuffle them.",
    SECTION,
    arrange=(lambda x: x[np.lexsort(x.T[::-1])], lambda x: x[np.lexsort(x.T)]),
)(_rearranged)


@mistake(
    "variables_share_a_uniform",
    "All the variables of a draw use the same uniform, which ties them together in a way that the "
    "model does not. Each needs a fresh one.",
    SECTION,
)
def variables_share_a_uniform(buckets: list[Pair], n: int, rng: Generator) -> Any:
    return _invert(buckets, np.tile(rng.random(n), (len(buckets), 1)))


draws_are_copies = mistake(
    "draws_are_copies",
    "All the rows of one call are the same. Each draw needs uniforms of its own, and a list or a "
    "row of its own to be kept in.",
    SECTION,
    arrange=[lambda x: x[:1].repeat(len(x), axis=0)],
)(_rearranged)
