"""The known mistakes of `linkage_gibbs`."""

from collections.abc import Callable, Sequence
from typing import Any

from numpy.random import Generator

from autograder.exercises.ch11._linkage import SECTION
from autograder.properties import Mistake, mistake
from course.core import Array

Counts = list[int]


def _draw_hidden(y: Counts, theta: float, rng: Generator) -> float:
    return rng.binomial(y[0], theta / (2 + theta))


def _shapes(y: Counts, z: float) -> tuple[float, float]:
    return z + y[3] + 1, y[1] + y[2] + 1


def _run(
    counts: Array,
    start: float,
    steps: int,
    rng: Generator,
    hidden: Callable[..., float] = _draw_hidden,
    shapes: Callable[..., tuple[float, float]] = _shapes,
    parameter: Callable[..., float] = lambda a, b, rng: rng.beta(a, b),
    slip: str = "",
) -> Any:
    """The chain, of which any part can be replaced."""
    y = [125, 18, 20, 34] if slip == "the lesson's counts" else counts.tolist()
    path = [0.5 if slip == "from a half" else rng.random() if slip == "from anywhere" else start]
    discarded = {"one discarded": 1, "burnt in": 8}.get(slip, 0)
    z: float = 0
    for t in range(steps + discarded):
        if t == 0 and slip.startswith("theta first"):
            z = y[0] // 2 if slip.endswith("half") else 0
        elif t == 0 or slip != "once":
            z = hidden(y, start if slip == "stale" else path[-1], rng)
        path.append(parameter(*shapes(y, z), rng))
    return {"shifted": path[:-1], "one long": path}.get(slip, path[1 + discarded :])


def _slip(name: str, explanation: str, **parts: Sequence[Any]) -> Mistake:
    return mistake(name, explanation, SECTION, **parts)(_run)


def _with_share(*shares: Callable[[float], float]) -> list[Callable[..., float]]:
    return [lambda y, theta, rng, p=p: rng.binomial(y[0], p(theta)) for p in shares]


MISTAKES = [
    _slip(
        "share_not_conditional",
        "You draw z with the wrong probability. θ/4 is the chance for any animal. These animals "
        "are known to be in the first cell, so condition on that, with the whole cell's "
        "probability.",
        hidden=_with_share(
            lambda t: t / 4,
            lambda t: t,
            lambda t: t / 2,
            lambda t: t / (1 + t),
            lambda t: t / (4 + t),
            lambda t: t / (0.5 + t),
            lambda t: (2 + t) / 4,
        ),
    ),
    _slip(
        "counts_the_other_part",
        "Your z counts the part of the first cell that has probability ½. It should count "
        "the part that depends on θ.",
        hidden=_with_share(lambda t: 2 / (2 + t)),
    ),
    _slip(
        "splits_all_the_animals",
        "You draw z from all the animals. Only those of the first cell are split.",
        hidden=[lambda y, theta, rng: rng.binomial(sum(y), theta / (2 + theta))],
    ),
    _slip(
        "expected_count",
        "You use the mean of z, as EM does. That hides the uncertainty about z, and the "
        "posterior comes out too narrow. Draw it.",
        hidden=[
            lambda y, theta, rng: y[0] * theta / (2 + theta),
            lambda y, theta, rng: round(y[0] * theta / (2 + theta)),
        ],
    ),
    _slip(
        "maximises",
        "You take the best θ for each z, which is stochastic EM, or its mean. Draw θ from its "
        "conditional.",
        parameter=[
            lambda a, b, rng: (a - 1) / (a + b - 2),
            lambda a, b, rng: (a - 1) / max(a + b - 2, 1),
            lambda a, b, rng: a / (a + b),
        ],
    ),
    _slip(
        "shapes_swapped",
        "Your two Beta shapes are the wrong way round. The first goes with the power of θ.",
        parameter=[lambda a, b, rng: rng.beta(b, a)],
    ),
    _slip(
        "shapes_lack_the_one",
        "A Beta shape of yours is just the power of θ or of 1 − θ. A Beta(a, b) density has the "
        "powers a − 1 and b − 1.",
        parameter=[
            lambda a, b, rng: rng.beta(a - 1, b - 1),
            lambda a, b, rng: rng.beta(a - 0.999, b - 0.999),
            lambda a, b, rng: rng.beta(a - 1, b),
            lambda a, b, rng: rng.beta(a, b - 1),
        ],
    ),
    _slip(
        "shapes_one_too_large",
        "Your Beta shapes are too large by 1. The flat prior adds nothing to the powers of θ and "
        "1 − θ, and a shape is 1 more than its power.",
        parameter=[lambda a, b, rng: rng.beta(a + 1, b + 1)],
    ),
    _slip(
        "wrong_counts_in_the_shapes",
        "Your Beta shapes hold the wrong counts. Write out the complete-data likelihood: which of "
        "its five cells have a factor θ, which have 1 − θ, and which has neither?",
        shapes=[
            lambda y, z: (z + 1, y[1] + y[2] + 1),
            lambda y, z: (y[3] + 1, y[1] + y[2] + 1),
            lambda y, z: (y[0] + y[3] + 1, y[1] + y[2] + 1),
            lambda y, z: (z + y[3] + 1, y[1] + 1),
            lambda y, z: (z + y[3] + 1, y[2] + 1),
            lambda y, z: (z + y[3] + 1, 2 * y[1] + 1),
            lambda y, z: (z + y[3] + 1, y[0] - z + y[1] + y[2] + 1),
            lambda y, z: (z + y[2] + 1, y[1] + y[3] + 1),
            lambda y, z: (z + y[1] + 1, y[2] + y[3] + 1),
        ],
    ),
    _slip(
        "imputes_at_the_start",
        "Your z is only ever drawn at `start`. Draw a new one in each step, at the newest θ.",
        slip=("stale", "once"),
    ),
    _slip(
        "path_includes_the_start",
        "Your path begins with `start`, or has a value too many. Record θ once a step, after it is "
        "drawn.",
        slip=("shifted", "one long"),
    ),
    _slip(
        "start_forgotten",
        "Your steps are right, but the first θ is not one step away from `start`. Draw the first z "
        "at `start`, before any θ, and discard nothing.",
        slip=(
            "from a half",
            "from anywhere",
            "one discarded",
            "burnt in",
            "theta first",
            "theta first, at half",
        ),
    ),
    _slip(
        "counts_ignored",
        "You use the lesson's counts, whatever `counts` holds.",
        slip=("the lesson's counts",),
    ),
]
