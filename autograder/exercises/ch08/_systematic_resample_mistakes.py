"""The known mistakes of `systematic_resample`."""

from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.exercises.ch08._filters import RESAMPLING
from autograder.properties import mistake
from course import filtering
from course.core import Array


@mistake(
    "multinomial",
    "Your points are independent, which is multinomial resampling. They should be evenly spaced.",
    RESAMPLING,
)
def multinomial(weights: Array, rng: Generator) -> Array:
    return _at(weights, rng.random(len(weights)))


@mistake(
    "stratified",
    "Each of your points has a uniform of its own, which is stratified resampling. One is shared.",
    RESAMPLING,
)
def stratified(weights: Array, rng: Generator) -> Array:
    return _comb(weights, rng.random(len(weights)))


@mistake(
    "residual",
    "You hand out the whole copies and draw the rest independently, which is residual resampling.",
    RESAMPLING,
)
def residual(weights: Array, rng: Generator) -> Array:
    return filtering.residual_resample(weights, rng)


@mistake(
    "fixed_offset",
    "Your points are in the same place in every call, so some particles are always rounded down. "
    "The offset must be random.",
    RESAMPLING,
    offset=(0.5, 0.0, -1e-9),  # the last is 0, with ties going to the left
)
def fixed_offset(weights: Array, rng: Generator, offset: float) -> Array:
    return _comb(weights, offset)


@mistake(
    "offset_too_small",
    "Your offset is divided by n twice. It should range over the whole gap between two points.",
    RESAMPLING,
)
def offset_too_small(weights: Array, rng: Generator) -> Array:
    return _comb(weights, rng.random() / len(weights))


@mistake(
    "offset_too_large",
    "Your offset ranges over all of [0, 1), so points run off the end and pile up on the last "
    "particle. It should be less than the gap between two points.",
    RESAMPLING,
    clip=(True, False),
)
def offset_too_large(weights: Array, rng: Generator, clip: bool) -> Array:
    return _comb(weights, rng.random() * len(weights), clip)


@mistake(
    "order_not_undone",
    "Your indices refer to a shuffled or sorted copy of the weights. Map them back to the "
    "particles as they were given.",
    RESAMPLING,
    sort=(False, True),
)
def order_not_undone(weights: Array, rng: Generator, sort: bool) -> Array:
    return _comb(np.sort(weights) if sort else rng.permutation(weights), rng.random())


@mistake(
    "off_by_one",
    "Each point goes to a neighbour of the particle in whose stretch it lies. Particle 0's stretch "
    "runs from 0 to the first cumulative sum, and indices count from 0.",
    RESAMPLING,
    shift=(-1, 1),
    clip=(True, False),
)
def off_by_one(weights: Array, rng: Generator, shift: int, clip: bool) -> Array:
    ancestors = _comb(weights, rng.random()) + shift
    return np.minimum(np.maximum(ancestors, 0), len(weights) - 1) if clip else ancestors


@mistake(
    "points_shifted",
    "Your points are evenly spaced, but some lie outside [0, 1). The first should be uniform on "
    "[0, 1/n).",
    RESAMPLING,
    shift=(1, -1),
)
def points_shifted(weights: Array, rng: Generator, shift: int) -> Array:
    return _comb(weights, rng.random() + shift)


@mistake(
    "wrong_spacing",
    "Your points are not 1/n apart. Check what you divide by, and that np.linspace, if you use "
    "it, does not include its end.",
    RESAMPLING,
    points=(
        lambda u, j, n: u + j,
        lambda u, j, n: u / n + j,
        lambda u, j, n: u / n + 0 * j,
        lambda u, j, n: u / n + j * (1 - u / n) / max(n - 1, 1),
        lambda u, j, n: u / n + j * (1 - u / n) / n,
        lambda u, j, n: u / n + j / max(n - 1, 1),
        lambda u, j, n: (u + j) / (n + 1),
        lambda u, j, n: (u + j) / max(n - 1, 1),
    ),
)
def wrong_spacing(weights: Array, rng: Generator, points: Any) -> Array:
    return _at(weights, points(rng.random(), np.arange(len(weights)), len(weights)))


@mistake(
    "not_cumulative",
    "You compare the points with the weights themselves. The stretches end at their cumulative "
    "sums.",
    RESAMPLING,
    edges=(lambda w: w, lambda w: w[:-1], np.maximum.accumulate),
)
def not_cumulative(weights: Array, rng: Generator, edges: Any) -> Array:
    return np.minimum(edges(weights).searchsorted(_points(weights, rng.random())), len(weights) - 1)


@mistake(
    "search_reversed",
    "You look up the cumulative sums among the points. It is each point that must be looked up "
    "among the sums.",
    RESAMPLING,
)
def search_reversed(weights: Array, rng: Generator) -> Array:
    found = _points(weights, rng.random()).searchsorted(weights.cumsum())
    return np.minimum(found, len(weights) - 1)


@mistake(
    "one_particle_at_a_time",
    "Your loop moves on by at most one particle for each point. A point may skip several light "
    "particles, so keep going until you reach its stretch.",
    RESAMPLING,
)
def one_particle_at_a_time(weights: Array, rng: Generator) -> Any:
    i = 0
    return [i := i + (right > i) for right in _comb(weights, rng.random()).tolist()]


@mistake(
    "counts_returned",
    "You return how many copies each particle gets. Return one index for each copy.",
    RESAMPLING,
)
def counts_returned(weights: Array, rng: Generator) -> Array:
    return np.bincount(_comb(weights, rng.random()), minlength=len(weights))


@mistake(
    "zeros_removed",
    "Your indices count only the particles of positive weight. They must refer to the weights as "
    "they were given, zeros included.",
    RESAMPLING,
)
def zeros_removed(weights: Array, rng: Generator) -> Array:
    return _at(weights[weights > 0], _points(weights, rng.random()))


@mistake(
    "rounded_another_way",
    "Each particle gets a right number of copies, but not in combinations that systematic "
    "resampling can give. One uniform must place all the points, and so decide all the roundings.",
    RESAMPLING,
)
def rounded_another_way(weights: Array, rng: Generator) -> Array:
    """The pivotal method: each fraction of a copy in turn contends with the one left over."""
    parts, copies = np.modf(len(weights) * weights)
    holder, held = 0, 0.0
    for i, (part, u) in enumerate(zip(parts.tolist(), rng.random(len(parts)), strict=True)):
        total = held + part
        if total < 1 - 1e-9:
            holder, held = i if u * total < part else holder, total
        else:
            winner, holder = (holder, i) if u * (2 - total) < 1 - part else (i, holder)
            copies[winner] += 1
            held = total - 1
    return np.arange(len(weights)).repeat(copies.astype(int))


def _points(weights: Array, offset: Any) -> Array:
    return (np.arange(len(weights)) + offset) / len(weights)


def _comb(weights: Array, offset: Any, clip: bool = True) -> Array:
    return _at(weights, _points(weights, offset), clip)


def _at(weights: Array, points: Array, clip: bool = True) -> Array:
    return weights.cumsum()[: len(weights) - clip].searchsorted(points, side="right")


MISTAKES = [
    multinomial,
    stratified,
    residual,
    fixed_offset,
    offset_too_small,
    offset_too_large,
    order_not_undone,
    off_by_one,
    points_shifted,
    wrong_spacing,
    not_cumulative,
    search_reversed,
    one_particle_at_a_time,
    counts_returned,
    zeros_removed,
]
