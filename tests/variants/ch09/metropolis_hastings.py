import math
import random

import numpy as np


def right_plain_ratio_with_an_epsilon(log_p, propose, log_q, x0, n, rng):
    x, path = x0, []
    while len(path) < n:
        y = propose(x, rng)
        top = math.exp(log_p(y)) * math.exp(log_q(x, y))
        bottom = math.exp(log_p(x)) * math.exp(log_q(y, x))
        if random.random() <= min(1, top / (bottom + 1e-12)):
            x = y
        path.append(x)
    return path


def right_exponentials_in_float32_with_spare_draws(log_p, propose, log_q, x0, n, rng):
    path = np.full(n + 1, x0, dtype=np.float32)
    slack = rng.exponential(size=n + 5)
    for t in range(n):
        pair = np.array([path[t], propose(path[t], rng)])
        flows = log_p(pair) + log_q(pair[::-1], pair)
        path[t + 1] = pair[int(flows[0] - flows[1] < slack[t])]
    return path[1:]


def right_draws_only_when_going_downhill(log_p, propose, log_q, x0, n, rng):
    def states(x):
        for _ in range(n):
            y = propose(x, rng)
            if np.isfinite(log_p(y)):
                gain = log_p(y) - log_p(x) + log_q(x_to=x, x_from=y) - log_q(x_to=y, x_from=x)
                x = y if gain >= 0 or np.random.rand() < np.exp(gain) else x
            yield x

    return tuple(states(float(x0)))


def _step(log_p, propose, log_q, x, rng, u):
    y = propose(x, rng)
    return y if u < np.exp(log_p(y) + log_q(x, y) - log_p(x) - log_q(y, x)) else x


def wrong_hastings_ratio_inverted(log_p, propose, log_q, x0, n, rng):
    return right_plain_ratio_with_an_epsilon(log_p, propose, lambda a, b: log_q(b, a), x0, n, rng)


def wrong_accepts_too_seldom__lazy(log_p, propose, log_q, x, n, rng):
    return [
        x := _step(log_p, propose, log_q, x, rng, rng.random()) if rng.random() < 0.5 else x
        for _ in range(n)
    ]


def wrong_uniform_reused(log_p, propose, log_q, x, n, rng):
    u = rng.random()
    return [x := _step(log_p, propose, log_q, x, rng, u) for _ in range(n)]


def wrong_steps_not_recorded__thinned(log_p, propose, log_q, x, n, rng):
    return [x := _step(log_p, propose, log_q, x, rng, u) for u in rng.random(2 * n)][1::2]
