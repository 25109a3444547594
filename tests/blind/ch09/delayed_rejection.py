"""Model-written from the text of the exercise alone."""

import random

import numpy as np


def right_class_of_lists(weights, proposal, x0, n, rng):
    class Walker:
        def __init__(self):
            self.w, self.q, self.x = weights.tolist(), proposal.tolist(), int(x0)
            self.source = random.Random(int(rng.integers(2**62)))

        def refused(self, a, b):
            return max(0.0, self.w[a] * self.q[a][b] - self.w[b] * self.q[b][a])

        def draw(self, a):
            return self.source.choices(range(len(self.w)), self.q[a])[0]

        def step(self):
            x = self.x
            y = self.draw(x)
            if self.source.random() * self.w[x] * self.q[x][y] >= self.refused(x, y):
                self.x = y
            else:
                z = self.draw(y)
                there, back = self.refused(x, y) * self.q[y][z], self.refused(z, y) * self.q[y][x]
                if self.source.random() * there < back:
                    self.x = z
            return self.x

    walker = Walker()
    return [walker.step() for _ in range(n)]


def right_whole_kernel(weights, proposal, x0, n, rng):
    flow = weights[:, None] * proposal
    first = np.minimum(flow, flow.T)
    routes = np.einsum("ab,bc->abc", flow - first, proposal)
    moves = first + np.minimum(routes, routes.transpose(2, 1, 0)).sum(axis=1)
    moves += np.diag(weights - moves.sum(axis=1))
    totals = moves.cumsum(axis=1)
    states = np.empty(n, dtype=np.int16)
    for t, u in enumerate(rng.random(n)):
        states[t] = x0 = np.searchsorted(totals[x0, :-1], u * weights[x0], side="right")
    return states
