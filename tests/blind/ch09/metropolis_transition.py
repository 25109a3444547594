"""Model-written from the text of the exercise alone."""

from fractions import Fraction

import numpy as np


def right_fractions(weights, proposal):
    k = len(weights)
    rows = [[Fraction(0)] * k for _ in range(k)]
    for i in range(k):
        for j in range(k):
            q = Fraction(float(proposal[i][j]))
            there = Fraction(float(weights[i])) * q
            back = Fraction(float(weights[j])) * Fraction(float(proposal[j][i]))
            accept = back / there if there > back else 1
            rows[i][j] += q * accept
            rows[i][i] += q * (1 - accept)
    return [[float(v) for v in row] for row in rows]


def right_float32_flows(weights, proposal):
    flow = np.diag(weights) @ proposal
    matrix = np.array(proposal, dtype=np.float32)
    alive = weights > 0
    matrix[alive] = np.minimum(flow, flow.T)[alive] / weights[alive, None]
    return matrix + np.diag(1 - matrix.sum(axis=1))
