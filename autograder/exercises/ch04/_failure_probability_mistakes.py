"""The known mistakes of `failure_probability`."""

import math
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import mistake
from course.core import Array, Function
from course.examples.importance import Normal
from course.importance import MixtureProposal

RARE = "4.3 Rare events"


def _around(centres: Array, n: int, rng: Generator) -> Array:
    return rng.normal(centres[rng.integers(len(centres), size=n)])


def _log_target(x: Array) -> Array:
    return Normal().log_density(x).sum(axis=-1)


def _log_ratios(x: Array, centres: Array) -> Array:
    """ln p − ln N(c, I), with a row for each point and a column for each centre."""
    return _log_target(x)[:, np.newaxis] - _log_target(x[:, np.newaxis] - centres)


def _weights(x: Array, centres: Array) -> Array:
    q = MixtureProposal([Normal(centre) for centre in centres])
    return np.exp(_log_target(x) - q.log_density(x))


def _draw(fails: Function, centres: Array, n: int, rng: Generator) -> tuple[Array, Array]:
    x = _around(centres, n, rng)
    return fails(x), _weights(x, centres)


@mistake(
    "plain_monte_carlo",
    "You draw from the target itself, which almost never fails. Draw where the failures are.",
    RARE,
)
def plain_monte_carlo(fails: Function, centres: Array, n: int, rng: Generator) -> Any:
    return fails(rng.standard_normal((n, centres.shape[1]))).mean()


@mistake(
    "one_centre_at_a_time",
    "Each weight divides by one centre's density alone. Failures near the other centres then rely "
    "on huge weights that almost never come up. Draw around every centre, and divide by the "
    "density of the whole mixture.",
    RARE,
    which=("first", "nearest", "own"),
)
def one_centre_at_a_time(
    fails: Function, centres: Array, n: int, rng: Generator, which: str
) -> Any:
    nearest = np.linalg.norm(centres, axis=1).argmin()
    own = rng.integers(len(centres), size=n)
    chosen = centres[{"first": 0 * own, "nearest": 0 * own + nearest, "own": own}[which]]
    z = rng.standard_normal(chosen.shape)
    return np.mean(fails(chosen + z) * np.exp(_log_target(chosen + z) - _log_target(z)))


@mistake(
    "mixture_not_averaged",
    "You are right for one centre, and k times too low for k of them. Each component is picked "
    "only one time in k, and the mixture's density must say so.",
    RARE,
)
def mixture_not_averaged(fails: Function, centres: Array, n: int, rng: Generator) -> Any:
    failed, weights = _draw(fails, centres, n, rng)
    return failed @ weights / (n * len(centres))


@mistake(
    "overlap_counted_twice",
    "You add up one estimate for each centre, so a failure that lies near two centres is counted "
    "twice. One weight against the whole mixture shares it out.",
    RARE,
    spare=(False, True),
    beyond_only=(False, True),
)
def overlap_counted_twice(
    fails: Function, centres: Array, n: int, rng: Generator, spare: bool, beyond_only: bool
) -> Any:
    each = n if spare else n // len(centres)
    own = np.repeat(centres, each, axis=0)
    x = rng.normal(own)
    counted = fails(x) & (((x - own) * own).sum(axis=1) >= 0) if beyond_only else fails(x)
    return counted @ np.exp(_log_target(x) - _log_target(x - own)) / each


@mistake(
    "uneven_shares",
    "You share the draws out among the centres, but when n is not a multiple of k the shares are "
    "not the 1/k that your weights assume. Let each draw pick its centre at random, or put the "
    "real shares into the mixture's density.",
    RARE,
    spare=("first", "last", "dropped"),
)
def uneven_shares(fails: Function, centres: Array, n: int, rng: Generator, spare: str) -> Any:
    k = len(centres)
    own = np.arange(n) % k
    if spare != "first":
        own = (
            own[: n - n % k] if spare == "dropped" else np.minimum(np.arange(n) // (n // k), k - 1)
        )
    x = rng.normal(centres[own])
    return fails(x) @ _weights(x, centres) / n


@mistake(
    "self_normalised",
    "You divide by the sum of the weights. The proposal seldom visits the bulk of the target, so "
    "that sum is far too small. Both densities are known here: take a plain mean.",
    "4.4 Unknown constants",
)
def self_normalised(fails: Function, centres: Array, n: int, rng: Generator) -> Any:
    failed, weights = _draw(fails, centres, n, rng)
    return failed @ weights / weights.sum()


@mistake(
    "weights_ignored",
    "You report how often the proposal fails. Each failure must count by its weight p/q.",
    RARE,
)
def weights_ignored(fails: Function, centres: Array, n: int, rng: Generator) -> Any:
    return _draw(fails, centres, n, rng)[0].mean()


@mistake(
    "too_many_points",
    "Your estimate is sound, but you give `fails` more than n points. The n are for all the "
    "centres together, so a share may be rounded down but not up.",
    RARE,
)
def too_many_points(fails: Function, centres: Array, n: int, rng: Generator) -> Any:
    x = rng.normal(np.repeat(centres, math.ceil(n / len(centres)), axis=0))
    return np.mean(fails(x) * _weights(x, centres))


@mistake(
    "fails_never_asked",
    "You count every point beyond a centre's plane as a failure. Only `fails` can tell.",
    RARE,
)
def fails_never_asked(fails: Function, centres: Array, n: int, rng: Generator) -> Any:
    x = _around(centres, n, rng)
    return np.mean((x @ centres.T >= (centres**2).sum(axis=1)).any(axis=1) * _weights(x, centres))


@mistake(
    "one_pick_for_all_draws",
    "All the draws of a call share one centre, so more draws do not even out the choice. Each "
    "draw must pick its own.",
    RARE,
)
def one_pick_for_all_draws(fails: Function, centres: Array, n: int, rng: Generator) -> Any:
    x = _around(centres[[rng.integers(len(centres))]], n, rng)
    return np.mean(fails(x) * _weights(x, centres))


@mistake(
    "weight_inverted",
    "Your weight is q/p. A point that q draws too often must count for less: the target is on top.",
    "4.1 Draw from the wrong law, and correct",
)
def weight_inverted(fails: Function, centres: Array, n: int, rng: Generator) -> Any:
    failed, weights = _draw(fails, centres, n, rng)
    return np.mean(failed / weights)


@mistake(
    "wrong_average_of_centres",
    "You are right for one centre. For several you average the weights, or the log densities. It "
    "is the densities themselves that a mixture averages, before anything is divided by them.",
    RARE,
    of_logs=(False, True),
)
def wrong_average_of_centres(
    fails: Function, centres: Array, n: int, rng: Generator, of_logs: bool
) -> Any:
    x = _around(centres, n, rng)
    logs = _log_ratios(x, centres)
    weights = np.exp(logs.mean(axis=1)) if of_logs else np.exp(logs).mean(axis=1)
    return np.mean(fails(x) * weights)


@mistake(
    "exponent_wrong",
    "Your weights are far off even for one centre. Expand |x − c|² with care: the term in |c|² is "
    "missing, or has the wrong sign, or a factor 1/2 is lost.",
    RARE,
    form=((1, 0), (1, -1), (1, 2), (2, 2)),
)
def exponent_wrong(
    fails: Function, centres: Array, n: int, rng: Generator, form: tuple[int, int]
) -> Any:
    x = _around(centres, n, rng)
    ratios = np.exp(form[0] * x @ centres.T - form[1] * (centres**2).sum(axis=1) / 2)
    return np.mean(fails(x) / ratios.mean(axis=1))


@mistake(
    "constant_in_one_density",
    "You are off by a power of √(2π). Give the normalising constant to both densities, or to "
    "neither.",
    RARE,
    sign=(1, -1),
)
def constant_in_one_density(
    fails: Function, centres: Array, n: int, rng: Generator, sign: int
) -> Any:
    failed, weights = _draw(fails, centres, n, rng)
    return failed @ weights / n * (2 * np.pi) ** (sign * centres.shape[1] / 2)


@mistake(
    "wrong_divisor",
    "Your terms are right, but their sum is not divided by the number of draws. A draw that does "
    "not fail is a term of 0, and counts like any other.",
    RARE,
    divisor=(lambda failed: max(failed.sum(), 1), lambda failed: 1),
)
def wrong_divisor(fails: Function, centres: Array, n: int, rng: Generator, divisor: Any) -> Any:
    failed, weights = _draw(fails, centres, n, rng)
    return failed @ weights / divisor(failed)
