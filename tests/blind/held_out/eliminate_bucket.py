"""Model-written from the text of the exercise alone, and model-labelled."""

import itertools
import math
import numpy as np


def right_open_grids(factors, variable):
    size = {v: k for s, t in factors for v, k in zip(s, np.shape(t))}
    rest = sorted(set(size) - {variable})
    grid = dict(zip(rest, np.ix_(*[range(size[v]) for v in rest])))
    return sum(
        math.prod(np.asarray(t, float)[tuple(grid.get(v, a) for v in s)] for s, t in factors)
        for a in range(size[variable])
    )


def wrong_tables_not_transposed__reshape_only(factors, variable):
    """Reshapes each table for broadcasting without first transposing its axes into order."""
    names = sorted({v for scope, _ in factors for v in scope})
    product = 1.0
    for scope, table in factors:
        product = product * table.reshape(
            [table.shape[scope.index(v)] if v in scope else 1 for v in names]
        )
    return product.sum(axis=names.index(variable))


def wrong_axes_not_in_order__first_seen_order(factors, variable):
    """Leaves the message's axes in order of first appearance, not increasing order."""
    letter = {}
    for scope, _ in factors:
        for v in scope:
            letter.setdefault(v, chr(97 + len(letter)))
    left = ",".join("".join(letter[v] for v in scope) for scope, _ in factors)
    right = "".join(c for v, c in letter.items() if v != variable)
    return np.einsum(left + "->" + right, *[t for _, t in factors])


def wrong_sums_the_first_axis__sums_first_axis(factors, variable):
    """Always sums axis 0, assuming that the eliminated variable is the smallest."""

    def align(scope, table, everything):
        ordered = np.transpose(table, np.argsort(scope))
        return np.expand_dims(ordered, tuple(i for i, v in enumerate(everything) if v not in scope))

    everything = sorted(set().union(*[f[0] for f in factors]))
    return np.sum(math.prod(align(s, t, everything) for s, t in factors), axis=0)


def wrong_repeated_scope_dropped__dict_drops_duplicates(factors, variable):
    """Keeps the factors in a dict by scope, so only the last of two with one scope counts."""
    tables = dict(factors)
    sizes = {}
    for scope in tables:
        sizes.update(zip(scope, tables[scope].shape))
    others = [v for v in sorted(sizes) if v != variable]
    message = np.zeros([sizes[v] for v in others])
    for states in itertools.product(*[range(sizes[v]) for v in others + [variable]]):
        x = dict(zip(others + [variable], states))
        value = 1.0
        for scope, table in tables.items():
            value *= table[tuple(x[v] for v in scope)]
        message[states[:-1]] += value
    return message if others else float(message)
