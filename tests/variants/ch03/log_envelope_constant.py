import math

import numpy as np
from scipy import optimize


def right_plain_densities_in_a_loop(log_p, log_q, low, high):
    points = [low + (high - low) * i / 10_000 for i in range(10_001)]
    return math.log(max(math.exp(log_p(x)) / math.exp(log_q(x)) for x in points))


def right_float32_with_the_whole_margin(log_p, log_q, low, high):
    x = np.linspace(low, high, 20_001)
    return np.float32((log_p(x) - log_q(x)).max() + 0.02)


def right_grid_then_optimiser(log_p, log_q, low, high):
    x = np.linspace(low, high, 1001)
    ratios = log_p(x) - log_q(x)
    i = ratios.argmax()
    bounds = x[max(i - 1, 0)], x[min(i + 1, 1000)]
    found = optimize.minimize_scalar(lambda t: log_q(t) - log_p(t), bounds=bounds)
    return max(-found.fun, ratios[i])


def wrong_k_for_log_k(log_p, log_q, low, high):
    x = np.linspace(low, high, 10_001)
    return np.max(np.exp(log_p(x)) / np.exp(log_q(x)))


def wrong_maximum_missed__nearest_peak(log_p, log_q, low, high):
    return -optimize.minimize_scalar(lambda t: log_q(t) - log_p(t), bounds=(low, high)).fun


def wrong_end_mishandled__end_left_out(log_p, log_q, low, high):
    x = np.linspace(low, high, 10_000, endpoint=False)
    return np.max(log_p(x) - log_q(x))


def wrong_maximum_missed__coarse_grid(log_p, log_q, low, high):
    x = np.linspace(low, high, 100)
    return np.max(log_p(x) - log_q(x))
