"""Model-written from the text of the exercise alone, and model-labelled."""

from functools import reduce
import numpy as np


def right_multinomial_einsum(tables, q, query, n, rng):
    live = np.flatnonzero(q)
    times = rng.multinomial(n, q[live] / q[live].sum())
    eye = np.eye(len(q))[live]
    out = np.linalg.multi_dot([eye, *tables[:query]])
    back = np.linalg.multi_dot([*tables[query:], eye.T])
    mass = np.einsum("c,cj,jc->j", times / q[live] / n, out, back)
    return mass.sum(), mass / mass.sum()


def wrong_conditionals_not_weighted__unweighted_conditionals(tables, q, query, n, rng):
    """Averages the conditionals without the importance weights."""
    left, right = reduce(np.matmul, tables[:query]), reduce(np.matmul, tables[query:])
    weights, laws = [], []
    for c in rng.choice(len(q), size=n, p=q):
        v = left[c] * right[:, c]
        weights.append(v.sum() / q[c])
        laws.append(v / v.sum())
    return np.mean(weights), np.mean(laws, axis=0)


def wrong_mass_counted_twice__weight_twice(tables, q, query, n, rng):
    """Weights the unnormalised vector Z(c) p(x|c) by Z(c)/q(c), so Z(c) enters the marginal twice."""
    joint = reduce(np.dot, tables[:query]) * reduce(np.dot, tables[query:]).T
    c = rng.choice(len(q), n, p=q)
    w = joint[c].sum(1) / q[c]
    marginal = w @ joint[c]
    return w.mean(), marginal / marginal.sum()


def wrong_ring_left_open__ring_not_closed(tables, q, query, n, rng):
    """Sums the last table over x_0 instead of fixing it at c."""
    back = np.ones(len(q))
    for t in reversed(tables[query:]):
        back = t @ back
    z, acc = 0.0, 0.0
    for _ in range(n):
        c = rng.choice(len(q), p=q)
        forward = tables[0][c]
        for i in range(1, query):
            forward = forward @ tables[i]
        z += forward @ back / q[c]
        acc = acc + forward * back / q[c]
    return z / n, acc / z


def wrong_not_divided_by_q__weight_without_q(tables, q, query, n, rng):
    """Uses Z(c) as the weight, without dividing by q(c)."""

    def solve(c):
        a = b = np.eye(len(q))[c]
        for table in tables[:query]:
            a = a.dot(table)
        for table in tables[query:][::-1]:
            b = table.dot(b)
        return a * b

    states, times = np.unique(rng.choice(len(q), size=n, p=q), return_counts=True)
    total = sum(k * solve(c) for c, k in zip(states, times))
    return total.sum() / n, total / total.sum()
