import itertools
import math

import numpy as np


def right_loops(factors, variable):
    sizes = {v: k for scope, table in factors for v, k in zip(scope, table.shape)}
    others = sorted(v for v in sizes if v != variable)
    message = np.zeros([sizes[v] for v in others])
    for states in itertools.product(*(range(k) for k in sizes.values())):
        x = dict(zip(sizes, states))
        value = math.prod(table[tuple(x[v] for v in scope)] for scope, table in factors)
        message[tuple(x[v] for v in others)] += value
    return message.tolist()


def right_einsum_in_float32(factors, variable):
    others = sorted({v for scope, _ in factors for v in scope} - {variable})
    operands = []
    while factors:
        scope, table = factors.pop()
        operands += [table.astype(np.float32), list(scope)]
    return np.einsum(*operands, others)


def right_broadcast_logarithms(factors, variable):
    order = sorted({v for scope, _ in factors for v in scope})
    total = 0
    for scope, table in factors:
        missing = [i for i, v in enumerate(order) if v not in scope]
        total = total + np.expand_dims(np.log(table + 1e-300).transpose(np.argsort(scope)), missing)
    return np.exp(np.logaddexp.reduce(total, axis=order.index(variable)))


def wrong_tables_not_transposed(factors, variable):
    sizes = {v: k for scope, table in factors for v, k in zip(scope, table.shape)}
    order = sorted(sizes)
    total = 1
    for scope, table in factors:
        total = total * table.reshape([sizes[v] if v in scope else 1 for v in order])
    return total.sum(axis=order.index(variable))


def wrong_permutation_inverted(factors, variable):
    moved = [(sorted(s), t.transpose(np.argsort(np.argsort(s)))) for s, t in factors]
    return right_einsum_in_float32(moved, variable)


def wrong_repeated_scope_dropped(factors, variable):
    return right_loops(list(dict(factors).items()), variable)


def wrong_axes_not_in_order__set(factors, variable):
    others = list({v for scope, _ in factors for v in scope} - {variable})
    return np.einsum(*(part for s, t in factors for part in (t, list(s))), others)
