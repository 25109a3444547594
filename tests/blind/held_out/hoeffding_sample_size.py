"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import math

import numpy as np


def right_bisection(epsilon, delta, width):
    def enough(n):
        return 2 * math.exp(-2 * n * (epsilon / width) ** 2) <= delta

    top = 1
    while not enough(top):
        top *= 2
    return bisect.bisect_left(range(top + 1), True, key=enough)


def wrong_width_mishandled__width_not_squared(epsilon, delta, width):
    """Multiplies by width instead of width squared."""
    return math.ceil(width * math.log(2 / delta) / (2 * epsilon**2))


def wrong_one_sided__one_sided(epsilon, delta, width):
    """Uses the one-sided bound: ln(1/delta) instead of ln(2/delta)."""
    eps = epsilon / width
    n = -np.log(delta) / (2 * eps * eps)
    return int(np.ceil(n))


def wrong_not_rounded_up__rounds_to_nearest(epsilon, delta, width):
    """Rounds to the nearest whole number instead of up."""
    top = width**2 * (math.log(2) - math.log(delta))
    bottom = 2 * epsilon**2
    return round(top / bottom)


def wrong_width_mishandled__rescales_backwards(epsilon, delta, width):
    """Rescales the error to epsilon*width instead of epsilon/width."""
    t = epsilon * width
    return math.ceil(math.log(delta / 2) / (-2 * pow(t, 2)))
