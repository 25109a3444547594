"""Model-written from the text of the exercise alone."""

import numpy as np
from scipy.optimize import minimize_scalar


def right_scalar_loop(log_p, log_q, low, high):
    points = [min(high, low + (high - low) * i / 10000) for i in range(10001)]
    return max(float(log_p(x)) - float(log_q(x)) for x in points) + 0.01


def right_polished(log_p, log_q, low, high):
    x = np.linspace(low, high, 20001)
    gap = log_p(x) - log_q(x)
    i = int(gap.argmax())
    bounds = x[max(i - 1, 0)], x[min(i + 1, 20000)]
    best = minimize_scalar(lambda t: min(1e9, log_q(t) - log_p(t)), bounds=bounds, method="bounded")
    return np.float32(max(gap[i], -best.fun))
