"""The known mistakes of `bootstrap_filter`."""

from typing import Any

from autograder.exercises.ch08._filter_mistakes import (
    evenly_spaced_draws,
    faulty_filter,
    independent_draws,
    shared_mistakes,
)
from autograder.exercises.ch08._filters import BOOTSTRAP
from autograder.properties import mistake
from course.core import Array


def _run(initial: Any, transition: Any, log_fit: Any, *rest: Any, **options: Any) -> Any:
    _, n, rng = rest

    def move(previous: Array | None, y: float) -> tuple[Array, Array]:
        x = initial(n, rng) if previous is None else transition(previous, rng)
        return x, log_fit(y, x)

    return faulty_filter(move, *rest, **options)


@mistake(
    "transition_before_first_observation",
    "You move the particles before the first observation. sample_initial already draws the state "
    "at that time.",
    BOOTSTRAP,
)
def transition_first(initial: Any, transition: Any, *rest: Any) -> Any:
    return _run(lambda n, rng: transition(initial(n, rng), rng), transition, *rest)


@mistake(
    "particles_not_moved",
    "Your particles do not follow the transition. Between two observations, each must be replaced "
    "by what sample_transition draws from it.",
    BOOTSTRAP,
    afresh=(False, True),
)
def particles_not_moved(initial: Any, _: Any, *rest: Any, afresh: bool) -> Any:
    return _run(initial, lambda x, rng: initial(len(x), rng) if afresh else x, *rest)


@mistake(
    "arguments_swapped",
    "You give log_likelihood its arguments the wrong way round. The observation comes first.",
    BOOTSTRAP,
)
def arguments_swapped(initial: Any, transition: Any, log_fit: Any, *rest: Any) -> Any:
    return _run(initial, transition, lambda y, x: log_fit(x, y), *rest)


@mistake(
    "mean_after_moving",
    "You take each mean after the next move, so it predicts the next state. Take it before you "
    "call sample_transition.",
    BOOTSTRAP,
)
def mean_after_moving(initial: Any, transition: Any, *rest: Any) -> Any:
    def mean(x: Array, logs: Array, weights: Array) -> Any:
        return transition(x[independent_draws(weights, len(x), rest[-1])], rest[-1]).mean()

    return _run(initial, transition, *rest, mean=mean)


@mistake(
    "first_observation_skipped",
    "The first observation never weights your particles. It needs no move before it, but counts "
    "like any other.",
    BOOTSTRAP,
)
def first_observation_skipped(initial: Any, transition: Any, log_fit: Any, *rest: Any) -> Any:
    counts = iter(range(len(rest[0])))
    return _run(initial, transition, lambda y, x: log_fit(y, x) * bool(next(counts)), *rest)


@mistake(
    "old_weights_on_new_particles",
    "You take the mean of the resampled particles with weights from before resampling, which no "
    "longer apply. Take it before resampling, or leave the weights out.",
    BOOTSTRAP,
    how=(
        {"slip": "mean mismatched"},
        {"slip": "mean mismatched", "resample": evenly_spaced_draws},
        {"slip": "mean mismatched", "resample": evenly_spaced_draws, "threshold": 0.5},
        {"slip": "mean weighted twice"},
    ),
)
def old_weights_on_new_particles(*arguments: Any, how: dict[str, Any]) -> Any:
    return _run(*arguments, **how)


MISTAKES = [
    old_weights_on_new_particles,
    transition_first,
    particles_not_moved,
    arguments_swapped,
    mean_after_moving,
    first_observation_skipped,
    *shared_mistakes(_run, "weights_degenerate"),
]
