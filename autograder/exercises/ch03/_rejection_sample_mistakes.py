"""The known mistakes of `rejection_sample`."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import mistake
from course import rejection
from course.core import Array

ALGORITHM = "3.1 Darts under a curve"
PROOF = "3.2 Why it works, and what it costs"
ENVELOPE = "3.4 Envelopes that give the wrong law"


def _propose(problem: tuple[Any, ...], m: int, rng: Generator) -> tuple[Array, Array]:
    """m proposals, and the chance that each should have."""
    log_p, sample_q, log_q, log_k = problem
    x = sample_q(m, rng)
    return x, np.exp(log_p(x) - log_q(x) - log_k)


def _gather(n: int, batch: Callable[[int], Array]) -> Array:
    """The first n draws that the batches give. Each batch is told how many are missing."""
    draws = batch(n)
    while len(draws) < n:
        draws = np.append(draws, batch(n - len(draws)))
    return draws[:n]


def _with_chances(arguments: tuple[Any, ...], change: Callable[[Array, Array], Array]) -> Array:
    """n draws, accepted with the chances ``change(x, right chances)``."""
    n, rng = arguments[4:]

    def batch(missing: int) -> Array:
        x, chances = _propose(arguments[:4], 8 * missing + 50, rng)
        return x[rng.random(len(x)) < change(x, chances)]

    return _gather(n, batch)


@mistake(
    "n_proposals_for_n_draws",
    "You return too few draws. n counts the accepted proposals, so go on until you have that many.",
    ALGORITHM,
)
def n_proposals_for_n_draws(*arguments: Any) -> Array:
    return rejection.rejection_trials(*arguments).draws


@mistake(
    "surplus_kept",
    "You return too many draws. The last batch usually overshoots, and the surplus must go.",
    ALGORITHM,
)
def surplus_kept(*arguments: Any) -> Array:
    return np.append(rejection.rejection_sample(*arguments), 0.0)


@mistake(
    "k_mishandled",
    "Your test leaves k out, or has it with the wrong sign or scale, which flattens the target's "
    "peaks. log_k is already a logarithm, and k divides the ratio p~/q.",
    ENVELOPE,
    wrong_k=(lambda log_k: 1.0, lambda log_k: math.exp(-log_k), lambda log_k: max(log_k, 1e-9)),
)
def k_mishandled(*arguments: Any, wrong_k: Callable[[float], float]) -> Array:
    factor = math.exp(arguments[3]) / wrong_k(arguments[3])
    return _with_chances(arguments, lambda x, chances: chances * factor)


@mistake(
    "k_from_the_batch",
    "You divide by the largest ratio in the batch, so k changes with the proposals. One k, the one "
    "that was given, must serve for all of them.",
    ENVELOPE,
    whole_batches=(False, True),
)
def k_from_the_batch(*arguments: Any, whole_batches: bool) -> Array:
    n, rng = arguments[4:]

    def batch(missing: int) -> Array:
        x, chances = _propose(arguments[:4], n if whole_batches else missing, rng)
        return x[rng.random(len(x)) * chances.max() < chances]

    return _gather(n, batch)


@mistake(
    "q_left_out",
    "Your test leaves q out, so your draws follow p·q. The dart's height is uniform up to k·q(x), "
    "not up to k.",
    PROOF,
)
def q_left_out(*arguments: Any) -> Array:
    return _with_chances(arguments, lambda x, chances: chances * np.exp(arguments[2](x)))


@mistake(
    "reversed_test",
    "You keep the proposals that should be rejected. Accept the darts that land below p~.",
    ALGORITHM,
)
def reversed_test(*arguments: Any) -> Array:
    return _with_chances(arguments, lambda x, chances: 1 - chances)


@mistake(
    "nothing_rejected",
    "Your draws follow q: every proposal gets through. Check that the ratio is p~ over k·q, that a "
    "log ratio is compared with ln u, and that you return the accepted proposals alone.",
    ALGORITHM,
)
def nothing_rejected(*arguments: Any) -> Array:
    return _with_chances(arguments, lambda x, chances: np.ones(len(x)))


@mistake(
    "uniform_shared",
    "One uniform decides a whole batch, which ties its draws together. Each proposal needs one.",
    PROOF,
    size=(
        lambda n, missing: missing,
        lambda n, missing: n,
        lambda n, missing: 2 * missing + 10,
        lambda n, missing: max(n, 64),
        lambda n, missing: 1000,
    ),
)
def uniform_shared(*arguments: Any, size: Callable[[int, int], int]) -> Array:
    n, rng = arguments[4:]

    def batch(missing: int) -> Array:
        x, chances = _propose(arguments[:4], size(n, missing), rng)
        return x[rng.random() < chances]

    return _gather(n, batch)


@mistake(
    "q_multiplies",
    "Your test multiplies by q, where it should divide. Both k and q are below the line: mind the "
    "brackets, and the sign of log_q.",
    PROOF,
    k_too=(False, True),
)
def q_multiplies(*arguments: Any, k_too: bool) -> Array:
    factor = math.exp(2 * arguments[3] * k_too)
    return _with_chances(arguments, lambda x, r: factor * r * np.exp(2 * arguments[2](x)))


@mistake(
    "envelope_left_out",
    "You compare the uniform with p~ alone. The dart's height is uniform up to k·q(x), and not up "
    "to 1.",
    ALGORITHM,
)
def envelope_left_out(*arguments: Any) -> Array:
    return _with_chances(arguments, lambda x, chances: np.exp(arguments[0](x)))


@mistake(
    "logarithms_mishandled",
    "You multiply or divide logarithms, or take one to the wrong base. On the scale of natural "
    "logarithms a product becomes a sum, and a quotient a difference.",
    ALGORITHM,
    chance=(
        lambda p, q, k: np.exp(p - k * q),
        lambda p, q, k: p / (k + q),
        lambda p, q, k: 10 ** (p - q - k),
    ),
)
def logarithms_mishandled(*arguments: Any, chance: Any) -> Array:
    log_p, _, log_q, log_k = arguments[:4]
    return _with_chances(arguments, lambda x, _: chance(log_p(x), log_q(x), log_k))


@mistake(
    "uniform_kept_after_rejection",
    "After a rejection you propose again, but keep the old uniform. A high dart then waits for a "
    "place where the envelope is tight. Each proposal needs a new uniform.",
    PROOF,
)
def uniform_kept_after_rejection(*arguments: Any) -> Array:
    n, rng = arguments[4:]
    x, chances = _propose(arguments[:4], 4 * n + 400, rng)
    order = chances.argsort()
    # Each draw is any one of the proposals whose chance is above its uniform.
    first = chances[order].searchsorted(chances.max() * rng.random(n), side="right")
    return x[order[rng.integers(first, len(x))]]


@mistake(
    "rejections_leave_a_trace",
    "You make n proposals, and fill the places of the rejected ones with 0 or with other draws. A "
    "rejection must add nothing to the result: go on proposing until n are accepted.",
    ALGORITHM,
    filler=("zero", "last draw", "last draw, from the first"),
)
def rejections_leave_a_trace(*arguments: Any, filler: str) -> Array:
    n, rng = arguments[4:]
    x, chances = _propose(arguments[:4], n, rng)
    kept = rng.random(n) < chances
    if filler == "zero":
        return np.where(kept, x, 0)
    if filler == "last draw, from the first":
        x[0] = _with_chances((*arguments[:4], 1, rng), lambda x, chances: chances)[0]
    return x[np.maximum.accumulate(kept * np.arange(n))]


@mistake(
    "height_for_draw",
    "You return the uniform or the ratio of an accepted dart. The draw is its proposal x.",
    ALGORITHM,
    returned=("uniform", "ratio"),
)
def height_for_draw(*arguments: Any, returned: str) -> Array:
    n, rng = arguments[4:]

    def batch(missing: int) -> Array:
        _, chances = _propose(arguments[:4], 8 * missing + 50, rng)
        u = rng.random(len(chances))
        return (u if returned == "uniform" else chances)[u < chances]

    return _gather(n, batch)


@mistake(
    "low_acceptance_mishandled",
    "You go wrong only where few proposals are accepted. Do not limit the tries, and do not reuse "
    "anything from one batch in the next: go on with new proposals and new uniforms until you have "
    "n draws.",
    PROOF,
)
def low_acceptance_mishandled(*arguments: Any) -> Array:
    n, rng, tries = arguments[4], arguments[5], 80
    x, chances = (a.reshape(n, tries) for a in _propose(arguments[:4], n * tries, rng))
    chances[:, -1] = 1
    return x[np.arange(n), (rng.random((n, tries)) < chances).argmax(axis=1)]


@mistake(
    "draws_sorted",
    "Your draws come out in increasing order. Keep them in the order in which they were accepted.",
    ALGORITHM,
)
def draws_sorted(*arguments: Any) -> Array:
    return np.sort(_with_chances(arguments, lambda x, chances: chances))
