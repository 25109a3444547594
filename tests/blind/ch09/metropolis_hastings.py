"""Model-written from the text of the exercise alone."""

import itertools
import math

import numpy as np


def right_generator_plain_ratios(log_p, propose, log_q, x0, n, rng):
    def chain(x):
        while True:
            y = propose(x, rng)
            there = math.exp(log_p(x)) * math.exp(log_q(y, x))
            back = math.exp(log_p(y)) * math.exp(log_q(x, y))
            if back >= there or rng.binomial(1, back / there):
                x = y
            yield x

    return list(itertools.islice(chain(x0), n))


def right_exponential_budgets(log_p, propose, log_q, x0, n, rng):
    budgets = rng.exponential(size=n + 5)[::-1]
    states = [x0]
    energy = -log_p(x0)
    for t in range(n):
        y = propose(states[-1], rng)
        new_energy = -log_p(y)
        cost = new_energy - energy + log_q(y, states[-1]) - log_q(states[-1], y)
        if cost > budgets[t]:
            states.append(states[-1])
        else:
            states.append(y)
            energy = new_energy
    return np.array(states[1:], dtype=float)
