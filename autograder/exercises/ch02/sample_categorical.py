"""Categorical draws. The check is kept small, so that an endless loop is soon stopped."""

from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import (
    Exercise,
    Experiment,
    Finite,
    FollowsLaw,
    Independent,
    Property,
    Returns,
    RuledOut,
    Values,
    mistake,
)
from course import transforms
from course.core import Array

CONTRACT = r"""
- `probs` is an array of probabilities that sum to 1. It may hold zeros, in any place.
- Return `n` whole numbers, in an array or a list. Each is the index $j$, counted from 0, with
  probability `probs[j]`, independently of the others. `n` is at least 1.
- Any method will do but a ready-made categorical sampler: `rng.choice` with `p`, `rng.multinomial`,
  `random.choices` with weights, or one of SciPy's. `np.cumsum` and `np.searchsorted` are allowed.
"""

SECTION = "2.1 Coins and categories"


def _draws(probs: tuple[float, ...], n: int, calls: int, shown: str = "") -> Experiment:
    description = f"{shown or 'probs = (' + ', '.join(f'{p:g}' for p in probs) + ')'} and n = {n:,}"
    return Experiment(description, (np.array(probs), n), Returns("draws", (n,), whole=True), calls)


def _each(run: Experiment) -> Values:
    return run.values("draw", lambda x: x)


def _follows_probs(run: Experiment) -> FollowsLaw:
    probs, _ = run.arguments  # type: ignore[misc]
    return FollowsLaw(_each(run), Finite.categorical(probs, [str(j) for j in range(len(probs))]))


# Each list sums to exactly 1, in float32 too.
UNEVEN = _draws((0.1, 0.45, 0.05, 0.25, 0.15), n=1001, calls=8)
ZEROS = _draws((0, 0.62, 0.005, 0, 0.375, 0), n=2000, calls=4)
MANY = _draws(
    tuple(np.tile([1, 7, 2, 6], 8) / 128), n=1000, calls=2, shown="32 unequal probabilities"
)
SINGLE = _draws((0.7, 0.3), n=1, calls=200)
FEW = _draws((0.2, 0.5, 0.3), n=3, calls=800)
BATCH = _draws((0.2, 0.5, 0.3), n=10, calls=300)

# Counts that are too even tie the two halves of a call together, whatever the law of one draw.
HALVES = BATCH.values("half-call's count of 1s", lambda x: (x == 1).reshape(-1, 2, 5).sum(axis=2))


def _first(found: Array, otherwise: int) -> Array:
    """The first true column of each row."""
    return np.where(found.any(axis=1), found.argmax(axis=1), otherwise % found.shape[1])


@mistake(
    "no_running_total",
    "You compare the uniform with each probability by itself. The pieces lie end to end, so a "
    "category's piece ends at the sum of all the probabilities up to its own.",
    SECTION,
    search=("scan", "argmax", "binary", "binary, clipped"),
)
def no_running_total(probs: Array, n: int, rng: Generator, search: str) -> Any:
    if search.startswith("binary"):
        return np.searchsorted(probs, rng.random(n)).clip(0, len(probs) - (search != "binary"))
    return _first(rng.random((n, 1)) < probs, -1 if search == "scan" else 0)


@mistake(
    "new_uniform_at_each_step",
    "You take a new uniform for each category that you try. One draw needs one uniform, which "
    "stays put while you look for its piece.",
    SECTION,
    ends=(np.cumsum, np.asarray),
)
def new_uniform_at_each_step(probs: Array, n: int, rng: Generator, ends: Any) -> Any:
    return _first(rng.random((n, len(probs))) < ends(probs), -1)


@mistake(
    "off_by_one",
    "Each category gets its neighbour's probability, so your indices are off by one. A uniform "
    "below probs[0] must give 0.",
    SECTION,
    by=(1, -1),
    clipped=(False, True),
)
def off_by_one(probs: Array, n: int, rng: Generator, by: int, clipped: bool) -> Any:
    x = transforms.sample_categorical(probs, n, rng) + by
    return np.clip(x, 0, len(probs) - 1) if clipped else x


@mistake(
    "zeros_dropped",
    "Your draws go wrong only where probs holds zeros. Such a category has a piece of no length, "
    "but keeps its index: dropping it renumbers the ones after it.",
    SECTION,
)
def zeros_dropped(probs: Array, n: int, rng: Generator) -> Any:
    return transforms.sample_categorical(probs[probs > 0], n, rng)


@mistake(
    "largest_scaled_uniform",
    "You pick the largest of probability × uniform. That favours the likely categories too much. "
    "Give each category a piece of [0, 1) as long as its probability.",
    SECTION,
)
def largest_scaled_uniform(probs: Array, n: int, rng: Generator) -> Any:
    return (probs * rng.random((n, len(probs)))).argmax(axis=1)


@mistake(
    "one_uniform_for_all",
    "All the draws of a call are the same, because they share one uniform. Each needs its own.",
    SECTION,
)
def one_uniform_for_all(probs: Array, n: int, rng: Generator) -> Any:
    return np.repeat(transforms.sample_categorical(probs, 1, rng), n)


@mistake(
    "sorted_draws",
    "Your draws come out sorted by category. The frequencies are right, but each draw gives away "
    "something about the next. Keep them in the order in which their uniforms were drawn.",
    SECTION,
)
def sorted_draws(probs: Array, n: int, rng: Generator) -> Any:
    return np.sort(transforms.sample_categorical(probs, n, rng))


@mistake(
    "counts_too_even",
    "Each category comes up almost exactly n × its probability times in every call. Independent "
    "draws vary more than that: use n separate uniforms, and not evenly spaced points.",
    SECTION,
    offsets=("shared", "separate", "fixed"),
)
def counts_too_even(probs: Array, n: int, rng: Generator, offsets: str) -> Any:
    offset = 0.5 if offsets == "fixed" else rng.random(1 if offsets == "shared" else n)
    return transforms.search_categories(probs, (rng.permutation(n) + offset) / n)


@mistake(
    "search_ends_at_an_end",
    "Your search gives nothing but the first or the last category. It must stop at the first "
    "running total that is above the uniform: check which way your comparison points, and that "
    "you leave the loop there.",
    SECTION,
    index=(
        lambda probs, u: np.zeros(len(u)),
        lambda probs, u: np.full(len(u), len(probs) - 1),
        lambda probs, u: _first(u > probs.cumsum(), -1),
    ),
)
def search_ends_at_an_end(probs: Array, n: int, rng: Generator, index: Any) -> Any:
    return index(probs, rng.random((n, 1)))


@mistake(
    "categories_renumbered",
    "You have the right probabilities, but on the wrong categories: they are sorted, or counted "
    "from the far end. Return positions in probs as it was given.",
    SECTION,
    order=(np.sort, lambda probs: np.sort(probs)[::-1], np.flip),
)
def categories_renumbered(probs: Array, n: int, rng: Generator, order: Any) -> Any:
    return transforms.sample_categorical(order(probs), n, rng)


@mistake(
    "nearest_total",
    "You pick the running total that is nearest to the uniform. The totals are the ends of the "
    "pieces, so you need the first one above it.",
    SECTION,
)
def nearest_total(probs: Array, n: int, rng: Generator) -> Any:
    return np.abs(rng.random((n, 1)) - probs.cumsum()).argmin(axis=1)


@mistake(
    "last_category_missed",
    "Your search never reaches the last category, whose share goes to another. Look at where your "
    "loop or your range of indices ends.",
    SECTION,
    instead=(-2, 0),
)
def last_category_missed(probs: Array, n: int, rng: Generator, instead: int) -> Any:
    x = transforms.sample_categorical(probs, n, rng)
    return np.where(x == len(probs) - 1, instead % len(probs), x)


@mistake(
    "equal_chances",
    "Your categories come up equally often, whatever their probabilities. Each needs a piece of "
    "[0, 1) that is as long as its probability.",
    SECTION,
)
def equal_chances(probs: Array, n: int, rng: Generator) -> Any:
    return rng.integers(len(probs), size=n)


@mistake(
    "not_a_unit_uniform",
    "The number that you look up among the running totals is not uniform between 0 and 1. "
    "rng.random gives one that is, and it needs no scaling.",
    SECTION,
    number=(
        lambda k, n, rng: rng.standard_normal(n),
        lambda k, n, rng: k * rng.random(n),
    ),
)
def not_a_unit_uniform(probs: Array, n: int, rng: Generator, number: Any) -> Any:
    return probs.cumsum()[:-1].searchsorted(number(len(probs), n, rng), side="right")


EXERCISE = Exercise(
    name="sample_categorical",
    chapter=2,
    parameters="probs, n, rng",
    contract=CONTRACT,
    reference=transforms.sample_categorical,
    properties=[
        Property(
            "Each category has its probability",
            [_follows_probs(run) for run in (UNEVEN, MANY, FEW, SINGLE)],
            weight=2,
        ),
        Property("Rare and impossible categories are right too", [_follows_probs(ZEROS)]),
        Property(
            "Draws are independent",
            [Independent(_each(FEW)), Independent(_each(UNEVEN)), Independent(HALVES)],
            minor=True,
        ),
    ],
    mistakes=[
        no_running_total,
        new_uniform_at_each_step,
        off_by_one,
        zeros_dropped.covering(ZEROS),
        largest_scaled_uniform,
        one_uniform_for_all,
        sorted_draws,
        counts_too_even,
        search_ends_at_an_end,
        categories_renumbered,
        nearest_total,
        last_category_missed,
        equal_chances,
        not_a_unit_uniform,
    ],
    ruled_out=[
        RuledOut(
            "ready-made categorical samplers",
            (
                "rng.choice",
                "rng.multinomial",
                "random:Random.choices",
                "scipy.stats:rv_sample._rvs",
                "scipy.stats:rv_sample._ppf",
                "scipy.stats:_drv2_ppfsingle",  # draws for a subclass of rv_discrete
                "scipy.stats:multinomial_gen.rvs",
                "DiscreteAliasUrn",
                "DiscreteGuideTable",
            ),
        )
    ],
    time_limit=6,
)
