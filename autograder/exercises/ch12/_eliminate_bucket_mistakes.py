"""The known mistakes of `eliminate_bucket`."""

from typing import Any

import numpy as np

from autograder.exercises.ch12._tables import Pair, misread, product
from autograder.properties import mistake

SECTION = "12.2 Buckets and messages"


def _reduced(factors: list[Pair], variable: int, reduce: Any = np.sum) -> Any:
    psi = product(factors)
    return reduce(psi.table, axis=psi.scope.index(variable))


@mistake(
    "sums_before_multiplying",
    "You sum each factor over the variable and then multiply. A sum of products is not a product "
    "of sums: all the factors must see the same state of the variable.",
    SECTION,
)
def sums_before_multiplying(factors: list[Pair], variable: int) -> Any:
    sums = [product([factor]).sum_out(variable) for factor in factors]
    return product([(each.scope, each.table) for each in sums]).table


@mistake(
    "adds_the_factors",
    "You add the tables. That is right for logarithms, but these hold the values themselves.",
    SECTION,
    start=(0, 1),
    reduce=(np.sum, np.prod),
)
def adds_the_factors(factors: list[Pair], variable: int, start: int, reduce: Any) -> Any:
    total = product([(scope, np.exp(table)) for scope, table in factors])
    return reduce(start + total.log_table, axis=total.scope.index(variable))


@mistake(
    "rescales_the_message",
    "Your message has the right proportions but the wrong size. It is a plain sum, neither "
    "averaged nor normalised: its scale is what becomes Z.",
    SECTION,
    divisor=(lambda t, k: t.sum(), lambda t, k: k, lambda t, k: t.max()),
)
def rescales_the_message(factors: list[Pair], variable: int, divisor: Any) -> Any:
    message = _reduced(factors, variable)
    return message / divisor(message, product(factors).sizes[variable])


@mistake(
    "sums_the_first_axis",
    "You always sum over the product's first axis. Find the axis that belongs to `variable`.",
    SECTION,
)
def sums_the_first_axis(factors: list[Pair], variable: int) -> Any:
    return product(factors).table.sum(axis=0)


@mistake(
    "sums_the_wrong_axis",
    "You sum over an axis that need not belong to `variable`. Its axis is its position among the "
    "product's variables, which is not its own number, nor its position in one factor's scope.",
    SECTION,
    axis=(
        lambda factors, variable: variable,
        lambda factors, variable: -1,
        lambda factors, variable: factors[0][0].index(variable),
        lambda factors, variable: factors[-1][0].index(variable),
    ),
)
def sums_the_wrong_axis(factors: list[Pair], variable: int, axis: Any) -> Any:
    return product(factors).table.sum(axis=axis(factors, variable))


@mistake(
    "axes_not_in_order",
    "Your numbers are right, but the message's axes are in another order: that in which you met "
    "the variables, or that of a set, or the reverse. Sort the variables into increasing order.",
    SECTION,
    order=(
        dict.fromkeys,
        set,
        lambda met: sorted(set(met), reverse=True),
    ),
)
def axes_not_in_order(factors: list[Pair], variable: int, order: Any) -> Any:
    met = [v for scope, _ in factors for v in scope]
    return product(factors).sum_to(*(v for v in order(met) if v != variable)).table


@mistake(
    "tables_not_transposed",
    "You are right if every scope is in increasing order, and not otherwise. A table's axes follow "
    "its own scope. Reshaping does not move an axis: transpose the table, or index it in that "
    "order.",
    SECTION,
)
def tables_not_transposed(factors: list[Pair], variable: int) -> Any:
    return _reduced([misread(factor) for factor in factors], variable)


@mistake(
    "permutation_inverted",
    "You transpose with the inverse of the permutation that you need, which shows only with three "
    "axes or more. For each new axis, `transpose` wants the old axis that goes there.",
    SECTION,
    reshaped=(False, True),
)
def permutation_inverted(factors: list[Pair], variable: int, reshaped: bool) -> Any:
    moved = []
    for factor in factors:
        scope, right = misread(factor)
        table = factor[1].transpose(np.argsort(np.argsort(factor[0])))
        moved.append((scope, table.reshape(right.shape) if reshaped else table))
    return _reduced(moved, variable)


@mistake(
    "maximum_for_sum",
    "You take the largest of the products over the variable's states, or multiply them together. "
    "The message is their sum.",
    SECTION,
    reduce=(np.max, np.prod),
)
def maximum_for_sum(factors: list[Pair], variable: int, reduce: Any) -> Any:
    return _reduced(factors, variable, reduce)


@mistake(
    "wrong_axes_left",
    "Your result does not have one axis for each of the other variables. Sum over the axis of "
    "`variable` alone, and drop that axis.",
    SECTION,
    reduce=(
        lambda psi, axis: psi,
        lambda psi, axis: psi.sum(),
        lambda psi, axis: psi.sum(axis, keepdims=True),
        lambda psi, axis: psi.sum(tuple(k for k in range(psi.ndim) if k != axis)),
        lambda psi, axis: psi.sum(axis).ravel(),
    ),
)
def wrong_axes_left(factors: list[Pair], variable: int, reduce: Any) -> Any:
    return _reduced(factors, variable, reduce)


@mistake(
    "states_left_out",
    "Your sum misses some states of the variable. Does your loop overwrite its total, or stop "
    "early? Read the number of states from a table: it need not be 2.",
    SECTION,
    kept=(np.s_[-1:], np.s_[:1], np.s_[:2], np.s_[1:], np.s_[:-1]),
)
def states_left_out(factors: list[Pair], variable: int, kept: slice) -> Any:
    return _reduced(factors, variable, lambda psi, axis: np.moveaxis(psi, axis, 0)[kept].sum(0))


@mistake(
    "variables_taken_as_binary",
    "You give every variable two states. Read each one's number of states from a table's shape.",
    SECTION,
)
def variables_taken_as_binary(factors: list[Pair], variable: int) -> Any:
    return _reduced([(s, t[(slice(2),) * len(s)]) for s, t in factors], variable)


@mistake(
    "factors_miscounted",
    "Your product leaves a factor out, or has one twice. Check what it starts from, and that your "
    "loop multiplies every factor in, however many there are.",
    SECTION,
    used=(
        lambda fs: fs[:2],
        lambda fs: fs[:1],
        lambda fs: fs[-1:],
        lambda fs: fs[1:],
        lambda fs: fs[:-1],
        lambda fs: [fs[0], *fs],
    ),
    all_axes=(True, False),
)
def factors_miscounted(factors: list[Pair], variable: int, used: Any, all_axes: bool) -> Any:
    ones = [(scope, np.ones(table.shape)) for scope, table in factors if all_axes]
    return _reduced(used(factors) + ones, variable)


@mistake(
    "repeated_scope_dropped",
    "Of two factors with the same scope you keep only one, as a dictionary keyed by scope would. "
    "Both belong in the product.",
    SECTION,
    step=(1, -1),
)
def repeated_scope_dropped(factors: list[Pair], variable: int, step: int) -> Any:
    return _reduced(list(dict(factors[::step]).items()), variable)


@mistake(
    "totals_start_wrong",
    "A running total starts from the wrong value. The sum starts at 0, and the product at 1, "
    "afresh for each state of the variable.",
    SECTION,
    reduce=(
        lambda psi, axis: 0 * psi.sum(axis),
        lambda psi, axis: 1 + psi.sum(axis),
        lambda psi, axis: psi.cumprod(axis).sum(axis),
    ),
)
def totals_start_wrong(factors: list[Pair], variable: int, reduce: Any) -> Any:
    return _reduced(factors, variable, reduce)


@mistake(
    "whole_numbers_only",
    "Your message is cut down to whole numbers. Is the array that you fill one of integers?",
    SECTION,
    reduce=(
        lambda psi, axis: np.floor(psi.sum(axis) + 1e-9),
        lambda psi, axis: np.floor(psi + 1e-9).sum(axis),
    ),
)
def whole_numbers_only(factors: list[Pair], variable: int, reduce: Any) -> Any:
    return _reduced(factors, variable, reduce)


@mistake(
    "logarithms_assumed",
    "You take the tables for logarithms, or return one. Both they and the message hold values.",
    SECTION,
    form=((np.exp, np.asarray), (np.exp, np.log), (np.asarray, np.log)),
)
def logarithms_assumed(factors: list[Pair], variable: int, form: Any) -> Any:
    return form[1](_reduced([(s, form[0](t)) for s, t in factors], variable))


@mistake(
    "number_mishandled",
    "You are right unless no other variable is left. The message is then one number, the same sum "
    "of products as before.",
    SECTION,
)
def number_mishandled(factors: list[Pair], variable: int) -> Any:
    message = _reduced(factors, variable)
    return message if message.ndim else np.nan
