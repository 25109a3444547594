"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import itertools
import math

import numpy as np


def right_exponential_budget(log_p, propose, log_q, x0, n, rng):
    def step(x, budget):
        y = propose(x, rng)
        return y if log_p(y) + log_q(x, y) + budget > log_p(x) + log_q(y, x) else x

    return list(itertools.accumulate(rng.exponential(size=n), step, initial=x0))[1:]


def wrong_hastings_ratio_inverted__log_q_swapped(log_p, propose, log_q, x0, n, rng):
    """Has the two proposal densities the wrong way up."""
    x, out = x0, []
    for _ in range(n):
        y = propose(x, rng)
        if np.log(rng.random()) < log_p(y) - log_p(x) + log_q(y, x) - log_q(x, y):
            x = y
        out.append(x)
    return np.array(out)


def wrong_hastings_ratio_omitted__no_hastings_correction(log_p, propose, log_q, x0, n, rng):
    """Ignores log_q."""
    chain = [x0]
    while len(chain) <= n:
        candidate = propose(chain[-1], rng)
        alpha = math.exp(min(0, log_p(candidate) - log_p(chain[-1])))
        chain.append(candidate if rng.uniform() < alpha else chain[-1])
    return chain[1:]


def wrong_density_not_updated__stale_log_p(log_p, propose, log_q, x0, n, rng):
    """Never updates the stored log_p of the present state."""
    states = np.empty(n)
    current, current_lp = x0, log_p(x0)
    log_u = np.log(rng.random(n))
    for t in range(n):
        new = propose(current, rng)
        new_lp = log_p(new)
        if log_u[t] < new_lp + log_q(current, new) - current_lp - log_q(new, current):
            current = new
        states[t] = current
    return states


def wrong_start_included__includes_x0(log_p, propose, log_q, x0, n, rng):
    """Returns x0 and only n - 1 steps."""

    def ratio(a, b):
        return np.exp(log_p(b) + log_q(a, b) - log_p(a) - log_q(b, a))

    xs = [x0]
    for i in range(1, n):
        y = propose(xs[i - 1], rng)
        if rng.random() < min(1, ratio(xs[i - 1], y)):
            xs.append(y)
        else:
            xs.append(xs[i - 1])
    return np.array(xs)
