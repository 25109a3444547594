import math

import numpy as np


def right_counting_up(epsilon, delta, width):
    n = 1
    while 2 * math.exp(-2 * n * epsilon**2 / width**2) > delta:
        n += 1
    return n


def right_as_a_float(epsilon, delta, width):
    return np.ceil(-np.log(delta / 2) * width * width / 2 / epsilon / epsilon)


def right_floor_plus_one(epsilon, delta, width):
    return int((math.log(2) - math.log(delta)) * 0.5 * (width / epsilon) ** 2) + 1


def wrong_not_rounded_up(epsilon, delta, width):
    return int(np.log(2 / delta) / (2 * (epsilon / width) ** 2))


def wrong_another_bound__chebyshev(epsilon, delta, width):
    return math.ceil(width**2 / (4 * delta * epsilon**2))
