"""The known mistakes of `failure_probability`."""

import math
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import mistake
from course.core import Array, Function

RARE = "4.3 Rare events"


def _around(centres: Array, n: int, rng: Generator) -> Array:
    chosen = centres[(rng.random(n) * len(centres)).astype(int)]
    return chosen + rng.standard_normal(chosen.shape)


def _log_target(x: Array) -> Array:
    """Up to a constant."""
    return np.asarray((x * x).sum(axis=-1) / -2)


def _log_ratios(x: Array, centres: Array) -> Array:
    """ln p − ln N(c, I), with a row for each point and a column for each centre."""
    return _log_target(x)[:, np.newaxis] - _log_target(x[:, np.newaxis] - centres)


def _weights(x: Array, centres: Array) -> Array:
    return np.asarray(len(centres) / np.exp(-_log_ratios(x, centres)).sum(axis=1))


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
    which=("first", "last", "nearest", "own"),
)
def one_centre_at_a_time(
    fails: Function, centres: Array, n: int, rng: Generator, which: str
) -> Any:
    nearest = np.linalg.norm(centres, axis=1).argmin()
    own = rng.integers(len(centres), size=n)
    chosen = centres[
        {"first": 0 * own, "last": 0 * own - 1, "nearest": 0 * own + nearest, "own": own}[which]
    ]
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
    x = centres[own] + rng.standard_normal((len(own), centres.shape[1]))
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
    "The exponent in your weights is wrong. Expand |x − c|² with care, for each centre by itself: "
    "check the term in |c|², its sign and its square, and the factor 1/2.",
    RARE,
    # Of c·x and |c|², with a column for each centre.
    exponent=(
        lambda dots, squares: dots,
        lambda dots, squares: dots + squares / 2,
        lambda dots, squares: dots - squares,
        lambda dots, squares: 2 * dots - squares,
        lambda dots, squares: dots - np.sqrt(squares) / 2,
        lambda dots, squares: dots - squares.sum() / 2,
        lambda dots, squares: -dots - squares / 2,
    ),
)
def exponent_wrong(fails: Function, centres: Array, n: int, rng: Generator, exponent: Any) -> Any:
    x = _around(centres, n, rng)
    ratios = np.exp(exponent(x @ centres.T, (centres**2).sum(axis=1)))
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


@mistake(
    "one_term_of_the_mixture",
    "You are right for one centre. For several, your q keeps just one term of the mixture: that "
    "of the centre that was picked, or the nearest. Any centre could have given the point.",
    RARE,
    picked=(True, False),
)
def one_term_of_the_mixture(
    fails: Function, centres: Array, n: int, rng: Generator, picked: bool
) -> Any:
    own = rng.integers(len(centres), size=n)
    x = rng.normal(centres[own])
    weights = np.exp(_log_ratios(x, centres))
    kept = len(centres) * weights[np.arange(n), own] if picked else weights.min(axis=1)
    return np.mean(fails(x) * kept)


@mistake(
    "centres_averaged",
    "You draw around the mean of the centres, which need not be near any way to fail. Mix the "
    "normal laws, and leave their centres where they are.",
    RARE,
)
def centres_averaged(fails: Function, centres: Array, n: int, rng: Generator) -> Any:
    failed, weights = _draw(fails, centres.mean(axis=0, keepdims=True), n, rng)
    return failed @ weights / n


@mistake(
    "centres_never_picked",
    "Your weights assume that every centre is picked equally often, but some never are. Check the "
    "range of your pick: `rng.integers` leaves out its upper end.",
    RARE,
    kept=(lambda k: max(k - 1, 1), lambda k: 1),
)
def centres_never_picked(fails: Function, centres: Array, n: int, rng: Generator, kept: Any) -> Any:
    x = _around(centres[: kept(len(centres))], n, rng)
    return fails(x) @ _weights(x, centres) / n


@mistake(
    "noise_not_standard_normal",
    "Your points do not follow the law that your weights assume. Around its centre, each point "
    "needs a standard normal of its own in every coordinate.",
    RARE,
    noise=(
        lambda rng, n, d: rng.standard_normal((n, 1)),
        lambda rng, n, d: rng.standard_normal(d),
        lambda rng, n, d: rng.random((n, d)),
    ),
)
def noise_not_standard_normal(
    fails: Function, centres: Array, n: int, rng: Generator, noise: Any
) -> Any:
    x = centres[rng.integers(len(centres), size=n)] + noise(rng, n, centres.shape[1])
    return fails(x) @ _weights(x, centres) / n


@mistake(
    "weight_of_another_point",
    "You work out the weight at the noise, before its centre is added. It belongs at the point "
    "that `fails` is given.",
    RARE,
)
def weight_of_another_point(fails: Function, centres: Array, n: int, rng: Generator) -> Any:
    z = rng.standard_normal((n, centres.shape[1]))
    return fails(centres[rng.integers(len(centres), size=n)] + z) @ _weights(z, centres) / n


@mistake(
    "failures_not_selected",
    "You average the weights of all the draws, which estimates 1. Only a failure's weight counts.",
    RARE,
)
def failures_not_selected(fails: Function, centres: Array, n: int, rng: Generator) -> Any:
    return _draw(fails, centres, n, rng)[1].mean()
