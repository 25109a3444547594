"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import itertools
import math

import numpy as np


def _alpha(w, q, a, b):
    there, back = w[a] * q[a][b], w[b] * q[b][a]
    return back / there if there > back else 1.0


def right_exact_kernel(weights, proposal, x0, n, rng):
    w = np.asarray(weights, dtype=float)
    flow = w[:, None] * proposal
    taken = np.minimum(flow, flow.T)
    routes = (flow - taken)[:, :, None] * np.asarray(proposal)[None]
    K = (taken + np.minimum(routes, routes.transpose(2, 1, 0)).sum(1)) / np.where(w > 0, w, 1)[
        :, None
    ]
    K += np.diag(np.maximum(1 - K.sum(1), 0))
    cdf = K.cumsum(1)
    cdf = (cdf / cdf[:, -1:]).tolist()
    return list(
        itertools.accumulate(rng.random(n), lambda x, u: bisect.bisect_right(cdf[x], u), initial=x0)
    )[1:]


def wrong_rejection_left_out__no_rejection_factors(weights, proposal, x0, n, rng):
    """Leaves the chance of rejection, 1 - alpha, out of both flows."""
    k, x, out = len(weights), x0, []
    for _ in range(n):
        y = rng.choice(k, p=proposal[x])
        if rng.random() < _alpha(weights, proposal, x, y):
            x = y
        else:
            z = rng.choice(k, p=proposal[y])
            there = weights[x] * proposal[x, y] * proposal[y, z]
            back = weights[z] * proposal[z, y] * proposal[y, x]
            if rng.random() < back / there:
                x = z
        out.append(x)
    return np.array(out)


def wrong_no_second_try__second_proposal_from_x(weights, proposal, x0, n, rng):
    """Draws the second proposal from row x rather than row y."""

    def F(a, b, c):
        return weights[a] * proposal[a, b] * (1 - _alpha(weights, proposal, a, b)) * proposal[b, c]

    def step(x):
        y = rng.choice(len(weights), p=proposal[x])
        if rng.random() < _alpha(weights, proposal, x, y):
            return y
        z = rng.choice(len(weights), p=proposal[x])
        return z if rng.random() * F(x, y, z) < F(z, y, x) else x

    chain = [x0]
    for _ in range(n):
        chain.append(step(chain[-1]))
    return chain[1:]


def wrong_proposal_factor_wrong__last_factor_cancelled(weights, proposal, x0, n, rng):
    """Omits the second proposal's probability from both flows, as if it cancelled."""
    flow = weights[:, None] * proposal
    rejected = np.maximum(flow - flow.T, 0)
    states, x = np.zeros(n, dtype=int), x0
    for t, (u, v) in enumerate(rng.random((n, 2))):
        y = rng.choice(weights.size, p=proposal[x])
        if u * flow[x, y] < flow[y, x]:
            x = y
        else:
            z = rng.choice(weights.size, p=proposal[y])
            x = z if v * rejected[x, y] < rejected[z, y] else x
        states[t] = x
    return states


def wrong_rejection_factor_wrong__reverse_alpha_swapped(weights, proposal, x0, n, rng):
    """The route back uses 1 - alpha(y, z) rather than 1 - alpha(z, y)."""
    w, q = list(weights), np.asarray(proposal).tolist()
    path, cur = [], x0
    while len(path) < n:
        first = rng.choice(len(w), p=q[cur])
        a1 = _alpha(w, q, cur, first)
        if rng.uniform() < a1:
            cur = first
            path.append(cur)
            continue
        second = rng.choice(len(w), p=q[first])
        num = w[second] * q[second][first] * (1 - _alpha(w, q, first, second)) * q[first][cur]
        den = w[cur] * q[cur][first] * (1 - a1) * q[first][second]
        if rng.uniform() < min(1, num / den):
            cur = second
        path.append(cur)
    return path
