"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import itertools
import math

import numpy as np


def right_bisection(transition, start, end, length, n, rng):
    powers = [np.linalg.matrix_power(transition, m) for m in range(length)]
    x = np.zeros((n, length), dtype=int)
    x[:, 0], x[:, -1] = start, end
    todo = [(0, length - 1)]
    while todo:
        a, b = todo.pop()
        if b - a > 1:
            m = (a + b) // 2
            w = powers[m - a][x[:, a]] * powers[b - m].T[x[:, b]]
            x[:, m] = (w / rng.exponential(size=w.shape)).argmax(1)
            todo += [(a, m), (m, b)]
    return x


def wrong_one_move_too_many__one_move_too_many(transition, start, end, length, n, rng):
    """The lookahead uses one move more than is left; the last state is then set to end."""
    ahead = [np.linalg.matrix_power(transition, length - t)[:, end] for t in range(length)]
    rows = []
    for _ in range(n):
        path = [start]
        for t in range(1, length - 1):
            w = transition[path[-1]] * ahead[t]
            if w.sum() == 0:
                w = transition[path[-1]]
            path.append(rng.choice(len(w), p=w / w.sum()))
        rows.append(path + [end])
    return np.array(rows)


def wrong_end_pasted_on__pins_the_end(transition, start, end, length, n, rng):
    """Runs the ordinary chain and overwrites the last state with end."""
    out = np.full((n, length), start)
    cdf = np.cumsum(transition, axis=1)[:, :-1]
    for t in range(1, length):
        out[:, t] = (rng.random((n, 1)) >= cdf[out[:, t - 1]]).sum(1)
    out[:, -1] = end
    return out


def wrong_from_the_end__transposed_message(transition, start, end, length, n, rng):
    """Computes the backward message as beta @ A rather than A @ beta."""
    k = len(transition)
    beta = np.zeros((length, k))
    beta[-1, end] = 1
    for t in range(length - 2, -1, -1):
        beta[t] = beta[t + 1] @ transition
    paths = np.zeros((n, length), dtype=int)
    paths[:, 0] = start
    for t in range(1, length):
        c = np.cumsum(transition[paths[:, t - 1]] * beta[t], axis=1)
        paths[:, t] = np.argmax(c > rng.random((n, 1)) * c[:, -1:], axis=1)
    return paths


def wrong_independent_positions__independent_marginals(transition, start, end, length, n, rng):
    """Draws every position from its own bridge marginal, ignoring the state before it."""

    def column(t):
        p = (
            np.linalg.matrix_power(transition, t)[start]
            * np.linalg.matrix_power(transition, length - 1 - t)[:, end]
        )
        return rng.choice(len(p), size=n, p=p / p.sum())

    return np.stack([column(t) for t in range(length)], axis=1)
