"""The known mistakes of `guided_filter`."""

from types import SimpleNamespace
from typing import Any

import numpy as np

from autograder.exercises.ch08._filter_mistakes import faulty_filter, shared_mistakes
from autograder.exercises.ch08._filters import GUIDED, kalman_update, log_normal
from autograder.properties import Mistake, mistake
from course.core import Array


def _run(
    f: Any,
    z0: float,
    q: float,
    r: float,
    *rest: Any,
    centre: Any = lambda s: s.prediction + s.gain * (s.y - s.prediction),
    spread: Any = lambda s: s.variance**0.5,
    weight: Any = lambda s: log_normal(s.y - s.prediction, s.q / s.gain),
    one_noise: bool = False,
    **options: Any,
) -> Any:
    """The proposal's `centre` and `spread`, and the log `weight`, are functions of the step `s`."""
    _, n, rng = rest
    gain, variance = kalman_update(q, r)
    s = SimpleNamespace(f=f, q=q, r=r, gain=gain, variance=variance)
    sd = spread(s)

    def move(previous: Array | None, y: float) -> tuple[Array, Array]:
        s.y, s.old = y, np.full(n, z0) if previous is None else previous
        s.prediction = f(s.old)
        s.centre = centre(s)
        s.new = s.centre + rng.normal(0, sd, None if one_noise else n)
        return s.new, weight(s)

    return faulty_filter(move, *rest, **options)


def _changed(name: str, explanation: str, **choices: Any) -> Mistake:
    return mistake(name, explanation, GUIDED, **choices)(_run)


def _by_likelihood(s: Any) -> Any:
    return log_normal(s.y - s.new, s.r)


def _exponent(s: Any) -> Any:
    return -0.5 * (s.y - s.prediction) ** 2 * s.gain / s.q


@mistake(
    "f_left_out",
    "You use the previous state where its prediction belongs. It is f of that state, in the "
    "proposal's mean and in the weight alike.",
    GUIDED,
    change=(
        None,
        {"centre": lambda s: s.old + s.gain * (s.y - s.old)},
        {"centre": lambda s: s.prediction + s.gain * (s.y - s.old)},
        {"weight": lambda s: log_normal(s.y - s.old, s.q / s.gain)},
    ),
)
def f_left_out(f: Any, *rest: Any, change: dict[str, Any] | None) -> Any:
    return _run(f, *rest, **change) if change else _run(lambda z: z, *rest)


@mistake(
    "wrong_start",
    "Your first step differs from the others. All n particles start at exactly z0, and move by "
    "way of f before the first observation.",
    GUIDED,
    start=(
        lambda f, z, q, rng: z,
        lambda f, z, q, rng: f(rng.normal(z, q**0.5)),
        lambda f, z, q, rng: f(0 * z),
    ),
)
def wrong_start(f: Any, z0: float, q: float, *rest: Any, start: Any) -> Any:
    first = iter([lambda z: start(f, z, q, rest[-1])])
    return _run(lambda z: next(first, f)(z), z0, q, *rest)


@mistake(
    "particles_not_carried_on",
    "Every step starts from z0 again. The new particles, once resampled, must replace the old.",
    GUIDED,
)
def particles_not_carried_on(f: Any, z0: float, *rest: Any) -> Any:
    return _run(lambda z: np.full(len(z), f(z0)), z0, *rest)


MISTAKES = [
    _changed(
        "not_guided",
        "Your particles move by the transition, without a look at y. That is the bootstrap filter.",
        centre=[lambda s: s.prediction],
        spread=[lambda s: s.q**0.5],
        weight=[_by_likelihood],
    ),
    _changed(
        "observation_counted_twice",
        "You steer by y, and then weight by how well the steered particle fits y. Work out the "
        "whole ratio: the new particle cancels from it, and only the previous state is left.",
        weight=(
            _by_likelihood,
            lambda s: log_normal(s.y - s.new, s.q / s.gain),
            lambda s: log_normal(s.y - s.centre, s.q / s.gain),
            lambda s: log_normal(s.y - s.f(s.new), s.q / s.gain),
        ),
    ),
    _changed(
        "wrong_proposal_spread",
        "Your proposal has the right centre and the wrong spread. Its variance is that after a "
        "Kalman update, and rng.normal takes a standard deviation.",
        spread=(
            lambda s: s.variance,
            lambda s: s.q**0.5,
            lambda s: s.r**0.5,
            lambda s: (s.q + s.r) ** 0.5,
            lambda s: s.variance**-0.5,
            lambda s: 0,
        ),
    ),
    _changed(
        "one_noise_for_all",
        "All your particles get the same noise in a step. Each needs a draw of its own.",
        one_noise=[True],
    ),
    _changed(
        "gain_reversed",
        "The prediction and the observation have each other's shares in the proposal's mean. The "
        "one with the smaller variance should count for more.",
        centre=[lambda s: s.y + s.gain * (s.prediction - s.y)],
    ),
    _changed(
        "wrong_proposal_centre",
        "Your proposal has the right spread and the wrong centre. It should be a weighted mean of "
        "the prediction and the observation, each weighted by its precision.",
        centre=(
            lambda s: s.prediction,
            lambda s: (s.prediction + s.y) / 2,
            lambda s: s.prediction + s.gain * s.y,
            lambda s: s.prediction / s.q + s.y / s.r,
        ),
    ),
    _changed(
        "weight_lacks_state_noise",
        "Your weight compares y with f(z) as if only the sensor were noisy. Two noises lie between "
        "the old state and the new observation.",
        weight=[lambda s: log_normal(s.y - s.prediction, s.r)],
    ),
    _changed(
        "wrong_weight_variance",
        "Your weight rightly compares y with f(z), but with the wrong variance. The variances of "
        "the two noises add. Check too whether your density takes a standard deviation.",
        weight=(
            lambda s: log_normal(s.y - s.prediction, s.q),
            lambda s: log_normal(s.y - s.prediction, s.variance),
            lambda s: log_normal(s.y - s.prediction, (s.q + s.r) ** 2),
        ),
    ),
    _changed(
        "constant_dropped",
        "Your weights lack all or part of the normal density's constant. The means do not mind, "
        "but the likelihood does.",
        weight=(
            _exponent,
            lambda s: _exponent(s) + log_normal(0, 1),
            lambda s: _exponent(s) + log_normal(0, s.q / s.gain) - log_normal(0, 1),
        ),
    ),
    _changed(
        "mean_after_resampling",
        "You take each mean after resampling, which adds noise. The contract asks for the weighted "
        "mean of the new particles, while each weight still sits beside its own.",
        slip=("mean afterwards", "mean weighted twice"),
    ),
    f_left_out,
    wrong_start,
    particles_not_carried_on,
    *shared_mistakes(_run, "never_resamples"),
]
