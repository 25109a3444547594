"""The known mistakes of `cross_fitted_estimate` that concern its folds. They work on tallies."""

from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.exercises.ch05._control_mistakes import moments, ratio
from autograder.exercises.ch05._controls import SECTION, Population
from autograder.properties import mistake
from course.core import Array


def batches(sample: Population, folds: int, size: int, rng: Generator) -> tuple[Array, Array]:
    """For each fold, the tally of the others and its own."""
    own = rng.multinomial(size, sample.probs, folds)
    return own.sum(axis=0) - own, own


def _with_slopes(*arguments: Any, betas: Any) -> Any:
    sample = arguments[3]
    others, own = batches(*arguments[3:])
    return sample.corrected(own, betas(sample.slope, others, own)).sum() / len(own)


def _fold_means(*arguments: Any) -> Array:
    others, own = batches(*arguments[3:])
    return np.asarray(arguments[3].corrected(own, arguments[3].slope(others)))


fitted_on_its_own_fold = mistake(
    "fitted_on_its_own_fold",
    "Each fold is corrected with the slope of its own draws, which biases the estimate. Is your "
    "mask the wrong way round?",
    SECTION,
    betas=[lambda slope, others, own: slope(own)],
)(_with_slopes)

fitted_on_all_the_draws = mistake(
    "fitted_on_all_the_draws",
    "One coefficient corrects every fold: a fit on all the draws, a mean of slopes, or the last "
    "slope of your loop. It depends on draws that it corrects. Each fold needs its own, from a fit "
    "that leaves it out.",
    SECTION,
    betas=(
        lambda slope, others, own: slope(others + own),
        lambda slope, others, own: slope(others).mean(),
        lambda slope, others, own: slope(own).mean(),
        lambda slope, others, own: slope(others[-1]),
    ),
)(_with_slopes)

fitted_on_one_other_fold = mistake(
    "fitted_on_one_other_fold",
    "Each slope that you fit sees just one fold. That is unbiased, but noisy, even if you then "
    "average the slopes or correct all the rest with each. Pool the other folds, and fit once.",
    SECTION,
    betas=(
        lambda slope, others, own: slope(own[np.arange(len(own)) - 1]),
        lambda slope, others, own: ((each := slope(own)).sum() - each) / (len(own) - 1),
    ),
)(_with_slopes)

fitted_on_earlier_folds = mistake(
    "fitted_on_earlier_folds",
    "Each slope comes from only the folds before its own, or only those after it, so one fold has "
    "none. Fit on all the others.",
    SECTION,
    betas=[lambda slope, others, own: slope(own.cumsum(axis=0) - own)],
)(_with_slopes)


@mistake(
    "means_include_the_fold",
    "The means inside your slope are taken over all the draws, so a fold still has a say in its "
    "own coefficient. Those means must come from the other folds too.",
    SECTION,
    guarded=(True, False),
)
def means_include_the_fold(*arguments: Any, guarded: bool) -> Any:
    sample, (others, own) = arguments[3], batches(*arguments[3:])
    fit, whole = moments(sample, others), moments(sample, others + own)
    y, c = fit.g - whole.g, fit.h - whole.h
    betas = ratio(fit.cov + y * c, fit.var_h + c * c)
    return sample.corrected(own, betas * (fit.var_h > 0) if guarded else betas).mean()


@mistake(
    "centred_on_all_the_draws",
    "You centre h on its mean over all the draws. That mean holds the very error that the "
    "correction should remove: use the exact h_mean.",
    SECTION,
)
def centred_on_all_the_draws(*arguments: Any) -> Any:
    sample, (others, own) = arguments[3], batches(*arguments[3:])
    main = moments(sample, own)
    return (main.g - sample.slope(others) * (main.h - main.h.mean())).mean()


@mistake(
    "fitted_on_fresh_draws",
    "You fit the slopes on new draws, which is a pilot again. Make all the draws once, and fit "
    "on those of the other folds.",
    SECTION,
)
def fitted_on_fresh_draws(*arguments: Any) -> Any:
    sample, folds, size, rng = arguments[3:]
    pilots = rng.multinomial((folds - 1) * size, sample.probs, folds)
    return sample.corrected(batches(*arguments[3:])[1], sample.slope(pilots)).mean()


@mistake(
    "only_one_fold_counts",
    "Not all the folds count in your final mean, and with two folds only one does. Does your loop "
    "overwrite its result, return early or stop short?",
    SECTION,
    kept=(np.s_[:1], np.s_[1:]),
    by_folds=(False, True),
)
def only_one_fold_counts(*arguments: Any, kept: slice, by_folds: bool) -> Any:
    means = _fold_means(*arguments)
    return means[kept].sum() / len(means if by_folds else means[kept])


@mistake(
    "wrong_divisor",
    "Your corrected values are right, but their sum is not divided by folds × size. A sum of the "
    "folds' means needs dividing by `folds` alone, and a sum of all the values by both.",
    SECTION,
    factor=(lambda k, m: 1, lambda k, m: 1 / (k * m), lambda k, m: m / k, lambda k, m: m),
)
def wrong_divisor(*arguments: Any, factor: Any) -> Any:
    return _fold_means(*arguments).sum() * factor(*arguments[4:6])


@mistake(
    "sizes_confused",
    "You make `size` folds of `folds` draws each. If you reshape the draws, check which axis "
    "runs over the folds.",
    SECTION,
)
def sizes_confused(*arguments: Any) -> Any:
    *problem, folds, size, rng = arguments
    return _fold_means(*problem, size, folds, rng).mean()


@mistake(
    "folds_depend_on_values",
    "You sort the draws before you split them, so the folds are not independent. A draw's fold "
    "must not depend on its value.",
    SECTION,
)
def folds_depend_on_values(*arguments: Any) -> Any:
    sample, folds, size, rng = arguments[3:]
    x = np.sort(sample(folds * size, rng)).reshape(folds, size, 1)
    own = (x == np.arange(3)).sum(axis=1)
    return sample.corrected(own, sample.slope(own.sum(axis=0) - own)).mean()
