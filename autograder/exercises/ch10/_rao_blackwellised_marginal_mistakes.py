"""The known mistakes of `rao_blackwellised_marginal`."""

from typing import Any

import numpy as np

from autograder.properties import mistake
from course.core import Array

BLANKET, AVERAGING = "10.4 Any graphical model", "10.5 Rao-Blackwellisation"
Parents = list[tuple[int, ...]]


def _entries(parents: Parents, tables: list[Array], x: Array, variable: int, i: int) -> Array:
    """Table i at each row of x, for each state of the variable."""
    states = np.arange(tables[variable].shape[-1])
    return tables[i][tuple(states if v == variable else x[:, [v]] for v in (*parents[i], i))]


def _product(parents: Parents, tables: list[Array], x: Array, variable: int, of: Any) -> Array:
    ones = np.ones((len(x), tables[variable].shape[-1]))
    return np.prod([ones * _entries(parents, tables, x, variable, i) for i in of], axis=0)


def _children(parents: Parents, variable: int) -> list[int]:
    return [i for i, own in enumerate(parents) if variable in own]


def _family(parents: Parents, tables: list[Array], x: Array, variable: int) -> Array:
    return _product(parents, tables, x, variable, [variable, *_children(parents, variable)])


def _mean_law(weights: Array) -> Array:
    return (weights / weights.sum(axis=1, keepdims=True)).mean(axis=0)


@mistake(
    "counts_the_states",
    "You count how often each state occurs. That is the histogram. Average the conditional "
    "probabilities, in which the variable's own column plays no part.",
    AVERAGING,
)
def counts_the_states(parents: Parents, tables: list[Array], x: Array, variable: int) -> Any:
    return np.bincount(x[:, variable], minlength=tables[variable].shape[-1]) / len(x)


@mistake(
    "ignores_the_children",
    "Only the variable's own table affects your result. It also appears in the table of each of "
    "its children. Look those up with each state in its place: at the row's own state they cancel.",
    BLANKET,
)
def ignores_the_children(parents: Parents, tables: list[Array], x: Array, variable: int) -> Any:
    return _mean_law(_product(parents, tables, x, variable, [variable]))


@mistake(
    "one_child_only",
    "Only one child's table reaches your product. Every child contributes a factor.",
    BLANKET,
    last=(False, True),
)
def one_child_only(
    parents: Parents, tables: list[Array], x: Array, variable: int, last: bool
) -> Any:
    children = _children(parents, variable)
    chosen = children[-1:] if last else children[:1]
    return _mean_law(_product(parents, tables, x, variable, [variable, *chosen]))


@mistake(
    "normalises_after_averaging",
    "You add up the products of all the rows and normalise once. That gives likely blankets extra "
    "weight, which the sampler has given them already. Normalise each row, and then average.",
    AVERAGING,
)
def normalises_after_averaging(
    parents: Parents, tables: list[Array], x: Array, variable: int
) -> Any:
    total = _family(parents, tables, x, variable).sum(0)
    return total / total.sum()


@mistake(
    "never_normalises",
    "You average the products of table entries as they are. They are only proportional to the "
    "conditional: divide each row's by their sum over the variable's states.",
    BLANKET,
)
def never_normalises(parents: Parents, tables: list[Array], x: Array, variable: int) -> Any:
    return _family(parents, tables, x, variable).mean(0)


@mistake(
    "own_table_left_out",
    "You use only the children's tables. The variable's own table, given its parents, is a factor "
    "too.",
    BLANKET,
)
def own_table_left_out(parents: Parents, tables: list[Array], x: Array, variable: int) -> Any:
    ones = np.ones((len(x), tables[variable].shape[-1]))
    return _mean_law(ones * _product(parents, tables, x, variable, _children(parents, variable)))


@mistake(
    "entries_added",
    "You add entries of different tables. The joint probability is their product, and only their "
    "logarithms add.",
    BLANKET,
    own_too=(True, False),
)
def entries_added(
    parents: Parents, tables: list[Array], x: Array, variable: int, own_too: bool
) -> Any:
    own, *others = (
        _product(parents, tables, x, variable, [i])
        for i in (variable, *_children(parents, variable))
    )
    return _mean_law(own + sum(others) if own_too or not others else own * sum(others))


@mistake(
    "parents_out_of_order",
    "You index a table by the parents in the wrong order. Its axes follow `parents[i]` as it is "
    "given, which need not be sorted.",
    BLANKET,
    order=(sorted, reversed),
)
def parents_out_of_order(
    parents: Parents, tables: list[Array], x: Array, variable: int, order: Any
) -> Any:
    return _mean_law(_family([tuple(order(own)) for own in parents], tables, x, variable))


@mistake(
    "last_child_overwrites",
    "Only the last child's table counts. Its entry replaces those before it: multiply them.",
    BLANKET,
)
def last_child_overwrites(parents: Parents, tables: list[Array], x: Array, variable: int) -> Any:
    return _mean_law(
        _product(parents, tables, x, variable, [variable, *_children(parents, variable)][-1:])
    )


@mistake(
    "product_not_reset",
    "Your product carries over from one row to the next. Start it afresh for each row.",
    AVERAGING,
)
def product_not_reset(*arguments: Any) -> Any:
    return _mean_law(_family(*arguments).cumprod(axis=0))


@mistake(
    "rows_left_out",
    "Your conditionals are right, but not every row counts in the mean. Use them all, from the "
    "first to the last, and a repeated row as often as it occurs.",
    AVERAGING,
    rows=(
        lambda x: x[-1:],
        lambda x: x[:1],
        lambda x: np.unique(x, axis=0),
        lambda x: x[len(x) // 10 :],
        lambda x: x[len(x) // 2 :],
        lambda x: x[1:],
        lambda x: x[:-1],
    ),
)
def rows_left_out(parents: Parents, tables: list[Array], x: Array, variable: int, rows: Any) -> Any:
    return _mean_law(_family(parents, tables, rows(x), variable))


@mistake(
    "wrong_divisor",
    "You add up the right conditionals, but do not divide by the number of rows, so the result "
    "does not sum to 1.",
    AVERAGING,
    divisor=("none", "variables", "states", "rows less 1"),
)
def wrong_divisor(
    parents: Parents, tables: list[Array], x: Array, variable: int, divisor: str
) -> Any:
    law = _mean_law(_family(parents, tables, x, variable))
    by = {"none": 1, "variables": len(parents), "states": len(law), "rows less 1": len(x) - 1}
    return law * len(x) / by[divisor]


@mistake(
    "normalised_over_rows",
    "You divide by sums that run over the rows. Each row's products must sum to 1 over the "
    "variable's states: look at the axis.",
    AVERAGING,
    axis=(0, None),
)
def normalised_over_rows(*arguments: Any, axis: int | None) -> Any:
    products = _family(*arguments)
    return (products / products.sum(axis=axis)).mean(axis=0)


@mistake(
    "one_state_a_row",
    "Each row of yours gives to one state only, its likeliest or the one that it holds. Every "
    "state should get its conditional probability from every row.",
    AVERAGING,
    state=("likeliest", "held", "held, rescaled"),
)
def one_state_a_row(
    parents: Parents, tables: list[Array], x: Array, variable: int, state: str
) -> Any:
    products = _family(parents, tables, x, variable)
    laws, one_hot = products / products.sum(axis=1, keepdims=True), np.eye(products.shape[1])
    if state == "likeliest":
        return one_hot[laws.argmax(axis=1)].mean(axis=0)
    shares = (laws * one_hot[x[:, variable]]).mean(axis=0)
    return shares if state == "held" else shares / shares.sum()


@mistake(
    "state_never_tried",
    "All your states get the same product, because you look up the row as it stands. Put each "
    "state in turn into the variable's place first.",
    BLANKET,
)
def state_never_tried(parents: Parents, tables: list[Array], x: Array, variable: int) -> Any:
    return np.full(tables[variable].shape[-1], 1 / tables[variable].shape[-1])


MISTAKES = [
    counts_the_states,
    ignores_the_children,
    one_child_only,
    normalises_after_averaging,
    never_normalises,
    own_table_left_out,
    entries_added,
    parents_out_of_order,
    last_child_overwrites,
    product_not_reset,
    rows_left_out,
    wrong_divisor,
    normalised_over_rows,
    one_state_a_row,
    state_never_tried,
]
