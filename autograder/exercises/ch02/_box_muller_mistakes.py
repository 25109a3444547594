"""The known mistakes of `box_muller`."""

from itertools import product
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import mistake
from course import transforms
from course.core import Array

SECTION = "2.6 Box–Muller"

LAYOUTS = ("alternating", "halves")


def _arrange(first: Array, second: Array, layout: str) -> Array:
    """n draws from the two coordinates of n points."""
    n, half = len(first), (len(first) + 1) // 2
    axis = 1 if layout == "alternating" else 0
    return np.stack([first[:half], second[:half]], axis).ravel()[:n]


def _from_points(radius: Array, angle: Array, layout: str) -> Array:
    x = radius * np.cos(angle)
    return x if layout == "single" else _arrange(x, radius * np.sin(angle), layout)


def _radius(u: Array) -> Array:
    return np.sqrt(-2 * np.log1p(-u))


@mistake(
    "radius_without_root",
    "Your radius lacks its square root. It is the squared radius that is exponential.",
    SECTION,
    layout=("single", *LAYOUTS),
)
def radius_without_root(n: int, rng: Generator, layout: str) -> Any:
    return _from_points(_radius(rng.random(n)) ** 2, 2 * np.pi * rng.random(n), layout)


@mistake(
    "radius_too_small",
    "Your draws are normal, but their variance is too small. The squared radius must have mean 2: "
    "look at the factor before the logarithm, and make sure that the logarithm is the natural one.",
    SECTION,
    variance=(1 / 2, 1 / np.log(10), 1 / 4),
)
def radius_too_small(n: int, rng: Generator, variance: float) -> Any:
    return np.sqrt(variance) * transforms.box_muller(n, rng)


@mistake(
    "part_of_the_circle",
    "Your angles cover only part of the circle, so most draws are positive. The angle is in "
    "radians, and a full turn is 2π. In the polar form, each coordinate runs from −1 to 1.",
    SECTION,
    arc=(
        *product((np.pi, 1.0, np.pi / 2, 2.0), LAYOUTS),
        *product((1.0, np.pi / 2), ["single"]),
    ),
)
def part_of_the_circle(n: int, rng: Generator, arc: tuple[float, str]) -> Any:
    return _from_points(_radius(rng.random(n)), arc[0] * rng.random(n), arc[1])


@mistake(
    "one_uniform_for_both",
    "Your radius and angle come from the same uniform, so the points lie on a spiral instead of "
    "filling the plane. Each needs a uniform of its own.",
    SECTION,
    turn=(-2 * np.pi, 2 * np.pi),
    layout=("single", *LAYOUTS),
)
def one_uniform_for_both(n: int, rng: Generator, turn: float, layout: str) -> Any:
    u = rng.random(n)
    return _from_points(_radius(u), turn * u, layout)


@mistake(
    "pair_tied_together",
    "Each draw is normal, but the second of a pair only repeats the first, or its negative. The "
    "two must be the two different coordinates of one point.",
    SECTION,
    sign=(1, -1),
    layout=LAYOUTS,
)
def pair_tied_together(n: int, rng: Generator, sign: int, layout: str) -> Any:
    x = transforms.box_muller(n, rng)
    return _arrange(x, sign * x, layout)


@mistake(
    "two_angles_for_one_radius",
    "Each draw is normal, but the two of a pair tend to be large together. They share a radius, "
    "and are independent only if they share the angle as well.",
    SECTION,
    layout=LAYOUTS,
)
def two_angles_for_one_radius(n: int, rng: Generator, layout: str) -> Any:
    radius, angles = _radius(rng.random(n)), 2 * np.pi * rng.random((2, n))
    return _arrange(radius * np.cos(angles[0]), radius * np.sin(angles[1]), layout)


@mistake(
    "polar_point_not_scaled",
    "In the polar form, you multiply the point by the new radius without first dividing by its "
    "own distance from the centre.",
    SECTION,
    layout=("single", *LAYOUTS),
)
def polar_point_not_scaled(n: int, rng: Generator, layout: str) -> Any:
    u = rng.random(n)
    return _from_points(_radius(u) * np.sqrt(1 - u), 2 * np.pi * rng.random(n), layout)


@mistake(
    "odd_n",
    "Your draws come in pairs, and that goes wrong when n is odd. Make enough pairs for at least "
    "n draws, and return exactly n of them.",
    SECTION,
    last=("missing", "extra", "zero"),
)
def odd_n(n: int, rng: Generator, last: str) -> Any:
    x = transforms.box_muller(n + n % 2 if last == "extra" else n - n % 2, rng)
    return np.append(x, np.zeros(n % 2)) if last == "zero" else x


@mistake(
    "sum_of_uniforms",
    "Your draws look normal in the middle, but large ones are too rare. A sum of uniforms does "
    "that, and so does Box–Muller if you keep the logarithm's argument well away from 0, by "
    "clipping it or adding a constant. The large draws come from its smallest values.",
    "2.5 Two ways to a Gaussian",
    floor=(None, 1e-3, 1e-2),
)
def sum_of_uniforms(n: int, rng: Generator, floor: float | None) -> Any:
    if floor:
        radius = _radius(np.minimum(rng.random(n), 1 - floor))
        return _from_points(radius, 2 * np.pi * rng.random(n), "single")
    return rng.random((12, n)).sum(axis=0) - 6


@mistake(
    "radius_too_large",
    "Your draws are normal, but their variance is too large. The squared radius must have mean 2, "
    "so the 2 belongs under the root, with the natural logarithm. A draw is one coordinate, and "
    "not the sum of both.",
    SECTION,
    variance=(2, 1 / np.log(2)),
)
def radius_too_large(n: int, rng: Generator, variance: float) -> Any:
    return np.sqrt(variance) * transforms.box_muller(n, rng)


@mistake(
    "radius_not_from_a_logarithm",
    "Your radius is bounded, so your points fill only a disc. The squared radius is exponential, "
    "which takes the logarithm of a uniform.",
    SECTION,
    radius=(lambda u: u, lambda u: np.sqrt(2 * u)),
)
def radius_not_from_a_logarithm(n: int, rng: Generator, radius: Any) -> Any:
    return _from_points(radius(rng.random(n)), 2 * np.pi * rng.random(n), "single")


@mistake(
    "pair_from_two_points",
    "Each draw is normal, but the two of a pair depend on each other. They must be the two "
    "coordinates of one point, with the same radius and the same angle.",
    SECTION,
    second=("uniforms swapped", "new radius"),
    layout=LAYOUTS,
)
def pair_from_two_points(n: int, rng: Generator, second: str, layout: str) -> Any:
    u, v, w = rng.random((3, n))
    radius, turn = (_radius(v), u) if second == "uniforms swapped" else (_radius(w), v)
    return _arrange(_radius(u) * np.cos(2 * np.pi * v), radius * np.sin(2 * np.pi * turn), layout)


@mistake(
    "uniform_shared_by_the_call",
    "All the points of a call share their radius or their angle. Each point needs two new "
    "uniforms.",
    SECTION,
    shared=("radius", "angle", "both"),
    layout=LAYOUTS,
)
def uniform_shared_by_the_call(n: int, rng: Generator, shared: str, layout: str) -> Any:
    u, v = (rng.random(n if shared == other else 1) + np.zeros(n) for other in ("angle", "radius"))
    return _from_points(_radius(u), 2 * np.pi * v, layout)


@mistake(
    "polar_factor_wrong",
    "In the polar form, your factor is wrong. Its s is the squared distance from the centre, and "
    "the division by s is under the root, with the logarithm.",
    SECTION,
    radius=(
        lambda s: np.sqrt(-np.log(s) * np.sqrt(s)),
        lambda s: np.sqrt(-2 * np.log(s) / s),
    ),
    layout=("single", *LAYOUTS),
)
def polar_factor_wrong(n: int, rng: Generator, radius: Any, layout: str) -> Any:
    return _from_points(radius(1 - rng.random(n)), 2 * np.pi * rng.random(n), layout)
