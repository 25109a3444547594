"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import math

import numpy as np


def right_complex_view(n, rng):
    u = rng.random((-(-n // 2), 2))
    z = np.sqrt(-2 * np.log1p(-u[:, 0])) * np.exp(2j * np.pi * u[:, 1])
    return z.view(float)[:n]


def wrong_odd_n__short_for_odd_n(n, rng):
    """Makes n // 2 pairs, so returns n - 1 draws when n is odd."""
    m = n // 2
    r = np.sqrt(-2 * np.log(1 - rng.random(m)))
    theta = 2 * np.pi * rng.random(m)
    return np.concatenate([r * np.cos(theta), r * np.sin(theta)])


def wrong_radius_too_small__missing_two(n, rng):
    """The radius is sqrt(-ln u) without the factor 2, so the variance is 1/2."""
    return [
        math.sqrt(-math.log(1 - rng.random())) * math.cos(math.tau * rng.random()) for _ in range(n)
    ]


def wrong_one_uniform_for_both__same_uniform(n, rng):
    """Uses one uniform for both the radius and the angle."""
    u = rng.random((n + 1) // 2)
    radius = (-2 * np.log(1 - u)) ** 0.5
    out = np.empty(2 * len(u))
    out[0::2] = radius * np.cos(2 * np.pi * u)
    out[1::2] = radius * np.sin(2 * np.pi * u)
    return out[:n]


def wrong_polar_point_not_scaled__polar_no_divide(n, rng):
    """The polar form's factor is sqrt(-2 ln s), without the division by s."""
    draws = []
    while len(draws) < n:
        a = 2 * rng.random() - 1
        b = 2 * rng.random() - 1
        s = a * a + b * b
        if 0 < s < 1:
            f = math.sqrt(-2 * math.log(s))
            draws += [a * f, b * f]
    return draws[:n]
