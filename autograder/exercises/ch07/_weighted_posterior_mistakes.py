"""The known mistakes of `weighted_posterior`, and the right answer that they start from."""

from collections.abc import Callable
from typing import Any

import numpy as np

from autograder.exercises.ch07._networks import POSTERIOR
from autograder.properties import mistake
from course.core import Array, WeightedSample

Result = tuple[Array, Array]


def reference(samples: Array, weights: Array, variable: int, size: int) -> Result:
    sample = WeightedSample(samples[weights > 0, variable], np.log(weights[weights > 0]))
    estimates = [sample.expectation(np.eye(size)[state].take) for state in range(size)]
    probs, errors = np.array([tuple(estimate) for estimate in estimates]).T
    return probs, errors


def _hits(samples: Array, variable: int, size: int) -> Array:
    return (samples[:, [variable]] == np.arange(size)).astype(float)


def _parts(samples: Array, weights: Array, variable: int, size: int) -> tuple[Array, Array, Array]:
    """The normalised weights, a column of indicators for each state, and the right estimates."""
    probs, _ = reference(samples, weights, variable, size)
    return weights / weights.sum(), _hits(samples, variable, size), probs


def _estimates(weights: Array, hits: Array) -> Result:
    probs = weights @ hits
    return probs, np.sqrt(weights**2 @ (hits - probs) ** 2)


@mistake(
    "weights_ignored",
    "You count the rows. They come from the proposal, and only their weights make up for that.",
    POSTERIOR,
    errors_too=(True, False),
)
def weights_ignored(
    samples: Array, weights: Array, variable: int, size: int, errors_too: bool
) -> Result:
    probs, errors = reference(samples, np.ones(len(weights)), variable, size)
    w, hits, _ = _parts(samples, weights, variable, size)
    return probs, errors if errors_too else np.sqrt(w**2 @ (hits - probs) ** 2)


@mistake(
    "not_divided_by_total_weight",
    "Your probabilities do not sum to 1. Divide the weights by their sum, not by n or by nothing.",
    POSTERIOR,
    divisor=(lambda w: 1, len, np.max, np.mean, lambda w: w.sum() * len(w)),
    errors_too=(True, False),
)
def not_divided_by_total_weight(
    samples: Array, weights: Array, variable: int, size: int, divisor: Any, errors_too: bool
) -> Result:
    w, hits, _ = _parts(samples, weights, variable, size)
    probs, errors = _estimates(weights / divisor(weights), hits)
    return probs, errors if errors_too else np.sqrt(w**2 @ (hits - probs) ** 2)


@mistake(
    "error_of_a_plain_count",
    "Your standard error is that of n equally weighted draws. Unequal weights are worth fewer.",
    POSTERIOR,
    ddof=(0, 1),
)
def error_of_a_plain_count(
    samples: Array, weights: Array, variable: int, size: int, ddof: int
) -> Result:
    probs, _ = reference(samples, weights, variable, size)
    return probs, np.sqrt(probs * (1 - probs) / (len(weights) - ddof))


@mistake(
    "weights_not_squared",
    "Your standard error has the weights where it needs their squares, so it does not fall with n.",
    POSTERIOR,
)
def weights_not_squared(samples: Array, weights: Array, variable: int, size: int) -> Result:
    probs, _ = reference(samples, weights, variable, size)
    return probs, np.sqrt(probs * (1 - probs))


@mistake(
    "variance_for_error",
    "You return the variance of each estimate. The standard error is its square root.",
    POSTERIOR,
)
def variance_for_error(samples: Array, weights: Array, variable: int, size: int) -> Result:
    probs, errors = reference(samples, weights, variable, size)
    return probs, errors**2


@mistake(
    "unseen_states_dropped",
    "Your result has no place for a state that never occurred. Its length must be size.",
    POSTERIOR,
)
def unseen_states_dropped(samples: Array, weights: Array, variable: int, size: int) -> Result:
    return reference(samples, weights, variable, samples[:, variable].max() + 1)


@mistake(
    "raw_weights_in_the_error",
    "Your standard errors change with the scale of the weights. They need the squares of the "
    "normalised weights, so the total is squared too.",
    POSTERIOR,
    scale=(np.sum, np.mean, lambda w: np.sqrt(w.sum()), lambda w: w.sum() / np.sqrt(w @ w)),
)
def raw_weights_in_the_error(samples: Array, weights: Array, *rest: int, scale: Any) -> Result:
    probs, errors = reference(samples, weights, *rest)
    return probs, errors * scale(weights)


@mistake(
    "error_from_matching_rows_only",
    "Your sum for the standard error leaves out the rows in other states. Their indicator is 0, "
    "which differs from the estimate, so they add to it too.",
    POSTERIOR,
)
def error_from_matching_rows_only(*call: Any) -> Result:
    w, hits, probs = _parts(*call)
    return probs, np.sqrt(w**2 @ hits) * (1 - probs)


@mistake(
    "error_from_the_effective_size",
    "You put the effective size into the formula for a plain count. That is a rule of thumb: the "
    "lesson's formula pairs each squared weight with the deviation of its own row.",
    POSTERIOR,
)
def error_from_the_effective_size(*call: Any) -> Result:
    w, _, probs = _parts(*call)
    return probs, np.sqrt(probs * (1 - probs) * (w @ w))


@mistake(
    "extra_factor_in_the_error",
    "Your standard errors have a factor that the formula lacks. The squared normalised weights "
    "already make them fall with n, and nothing else multiplies or divides them.",
    POSTERIOR,
    factor=(
        lambda n: n**-0.5,
        lambda n: (n - 1) ** -0.5,
        lambda n: 1 / n,
        lambda n: n**0.5,
        lambda n: (n / (n - 1)) ** 0.5,
        lambda n: 1.96,
        lambda n: 2,
    ),
)
def extra_factor_in_the_error(samples: Array, *rest: Any, factor: Any) -> Result:
    probs, errors = reference(samples, *rest)
    return probs, errors * factor(len(samples))


@mistake(
    "deviations_not_from_the_estimate",
    "The terms of your standard error are not centred. Each is the distance of a row's indicator "
    "from the weighted estimate for that state.",
    POSTERIOR,
    centre=(
        lambda hits, probs: 0,
        lambda hits, probs: hits.mean(axis=0),
        lambda hits, probs: -probs,
    ),
)
def deviations_not_from_the_estimate(*call: Any, centre: Any) -> Result:
    w, hits, probs = _parts(*call)
    return probs, np.sqrt(w**2 @ (hits - centre(hits, probs)) ** 2)


@mistake(
    "square_or_root_misplaced",
    "A square or the root is out of place in your standard error. Square each weight and each "
    "deviation, then add up the products, and take the root last.",
    POSTERIOR,
    error=(
        lambda w, d: w @ np.abs(d),
        lambda w, d: np.abs(w @ d),
        lambda w, d: np.sqrt(w**2 @ np.abs(d)),
        lambda w, d: np.sqrt(np.abs(w**2 @ d)),
        lambda w, d: np.sqrt(np.maximum(w**2 @ d, 0)),
    ),
)
def square_or_root_misplaced(*call: Any, error: Callable[[Array, Array], Array]) -> Result:
    w, hits, probs = _parts(*call)
    return probs, error(w, hits - probs)


@mistake(
    "error_of_a_plain_mean",
    "Your standard error is a standard deviation over √n, as for a plain mean. This estimate is a "
    "ratio of two sums, and has a formula of its own.",
    POSTERIOR,
    scale=(lambda w: 1, lambda w: w, lambda w: w / w.sum(), lambda w: w / w.mean()),
    ddof=(0, 1),
)
def error_of_a_plain_mean(
    samples: Array, weights: Array, *rest: int, scale: Any, ddof: int
) -> Result:
    _, hits, probs = _parts(samples, weights, *rest)
    return probs, (scale(weights) * hits.T).std(axis=1, ddof=ddof) / np.sqrt(len(hits))


@mistake(
    "state_for_indicator",
    "Your standard error uses the number of a row's state. It needs the indicator, which is 1 if "
    "the row is in the state in question and 0 if not.",
    POSTERIOR,
)
def state_for_indicator(samples: Array, weights: Array, variable: int, size: int) -> Result:
    w, _, probs = _parts(samples, weights, variable, size)
    return probs, np.sqrt(w**2 @ (samples[:, [variable]] - probs) ** 2)


@mistake(
    "wrong_column",
    "You read another column of `samples` than the one that `variable` names, counting from 0.",
    POSTERIOR,
    column=(lambda variable: 0, lambda variable: -1, lambda variable: variable - 1),
)
def wrong_column(samples: Array, weights: Array, variable: int, size: int, column: Any) -> Result:
    return _estimates(weights / weights.sum(), _hits(samples, column(variable), size))


@mistake(
    "weights_transformed",
    "You square the weights for the estimate, or take them for logarithms. They are plain "
    "weights, and need only be divided by their sum.",
    POSTERIOR,
    change=(np.exp, np.square),
)
def weights_transformed(samples: Array, weights: Array, *rest: int, change: Any) -> Result:
    return reference(samples, change(weights), *rest)


@mistake(
    "weights_not_added_up",
    "Each state keeps the weight of its last row alone. Assignment overwrites, and so does `+=` "
    "through an array of indices that repeat.",
    POSTERIOR,
)
def weights_not_added_up(samples: Array, weights: Array, variable: int, size: int) -> Result:
    w, hits, probs = _parts(samples, weights, variable, size)
    probs[samples[:, variable]] = w
    return probs, np.sqrt(w**2 @ (hits - probs) ** 2)


@mistake(
    "state_skipped",
    "Your loop misses the first or the last state, which is left at 0. States run from 0 to "
    "size − 1.",
    POSTERIOR,
    state=(0, -1),
)
def state_skipped(*call: Any, state: int) -> Result:
    probs, errors = reference(*call)
    probs[state] = errors[state] = 0
    return probs, errors


@mistake(
    "unseen_states_misplaced",
    "You number the states by their order among those that occur, so a missing one shifts the "
    "rest. Entry s of the result belongs to state s.",
    POSTERIOR,
)
def unseen_states_misplaced(samples: Array, weights: Array, variable: int, size: int) -> Result:
    ranks = np.unique(samples[:, variable], return_inverse=True)[1]
    return reference(ranks[:, np.newaxis], weights, 0, size)


@mistake(
    "unseen_states_not_zero",
    "A state that has no weight gives you a NaN. Its estimate and its error are both 0, and the "
    "formulas give that if you divide only by the total of all the weights.",
    POSTERIOR,
)
def unseen_states_not_zero(*call: Any) -> Result:
    probs, errors = reference(*call)
    return probs, np.where(probs > 0, errors, np.nan)


@mistake(
    "pair_reversed", "You return the two arrays in the wrong order: probs is first.", POSTERIOR
)
def pair_reversed(*call: Any) -> Result:
    return reference(*call)[::-1]


MISTAKES = [
    weights_ignored,
    not_divided_by_total_weight,
    error_of_a_plain_count,
    weights_not_squared,
    variance_for_error,
    unseen_states_dropped,
    raw_weights_in_the_error,
    error_from_matching_rows_only,
    error_from_the_effective_size,
    extra_factor_in_the_error,
    deviations_not_from_the_estimate,
    square_or_root_misplaced,
    error_of_a_plain_mean,
    state_for_indicator,
    wrong_column,
    weights_transformed,
    weights_not_added_up,
    state_skipped,
    unseen_states_misplaced,
    unseen_states_not_zero,
    pair_reversed,
]
