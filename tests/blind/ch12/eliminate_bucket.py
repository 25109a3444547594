"""Model-written from the text of the exercise alone."""

import itertools
import math

import numpy as np


def right_nested_lists(factors, variable):
    sizes = {v: k for scope, table in factors for v, k in zip(scope, table.shape)}
    rest = sorted(set(sizes) - {variable})

    def value(state):
        return math.prod(float(t[tuple(state[v] for v in s)]) for s, t in factors)

    def build(state):
        if len(state) == len(rest):
            return sum(value({**state, variable: a}) for a in range(sizes[variable]))
        v = rest[len(state)]
        return [build({**state, v: a}) for a in range(sizes[v])]

    return build({})


def right_einsum_float32(factors, variable):
    letter = dict(zip(sorted({v for s, _ in factors for v in s}), itertools.count(97)))
    inputs = ",".join("".join(chr(letter[v]) for v in s) for s, _ in factors)
    output = "".join(chr(c) for v, c in letter.items() if v != variable)
    return np.einsum(f"{inputs}->{output}", *[t.astype(np.float32) for _, t in factors])
