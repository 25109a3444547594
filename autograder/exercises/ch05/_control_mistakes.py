"""The mistakes of slope and correction that both exercises on control variates can have.

They work on tallies. An exercise supplies its `Batches`: those that fit, and those corrected.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from autograder.exercises.ch05._controls import SECTION, Population
from autograder.properties import Mistake, mistake
from course.core import Array

Batches: TypeAlias = Callable[..., tuple[Array, Array]]


class Moments(NamedTuple):
    """Of each tally: its size, the means of g and h, and their moments with divisor m."""

    m: Array
    g: Array
    h: Array
    cov: Array
    var_g: Array
    var_h: Array


def moments(population: Population, tallies: Array) -> Moments:
    m, g, h, gh, gg, hh = (tallies @ population.products).T
    square = m * m
    cov, var_g, var_h = m * gh - g * h, m * gg - g * g, m * hh - h * h
    return Moments(m, g / m, h / m, cov / square, var_g / square, var_h / square)


def ratio(top: Any, bottom: Any) -> Any:
    """0 where the bottom is."""
    return top * (bottom != 0) / (bottom + (bottom == 0))


def _slope(fit: Moments, h_mean: float) -> Any:
    return ratio(fit.cov, fit.var_h)


def _excess(main: Moments, fit: Moments, h_mean: float) -> Any:
    return main.h - h_mean


def _python_division(fit: Moments, h_mean: float) -> Any:
    if not fit.var_h.all():
        raise ZeroDivisionError("float division by zero")
    return fit.cov / fit.var_h


def slope_and_correction_mistakes(batches: Batches) -> list[Mistake]:
    """`batches` is given the population, the exercise's two sizes and the generator."""

    def estimate(*arguments: Any, slope: Any = _slope, excess: Any = _excess, add: int = 0) -> Any:
        h_mean, population = arguments[2:4]
        fit, main = (moments(population, each) for each in batches(*arguments[3:]))
        means = main.g - slope(fit, h_mean) * excess(main, fit, h_mean) + add * h_mean
        return means.sum() / means.size

    def known(name: str, explanation: str, **choices: Any) -> Mistake:
        return mistake(name, explanation, SECTION, **choices)(estimate)

    return [
        known(
            "correction_added",
            "Your correction has the wrong sign, so it adds the error that it should take away.",
            excess=[lambda main, fit, h_mean: h_mean - main.h],
        ),
        known(
            "control_not_centred",
            "You subtract a multiple of h itself. Only a term whose expectation is 0 can be taken "
            "away without bias, so the coefficient must multiply h_mean too.",
            excess=[lambda main, fit, h_mean: main.h],
            add=(0, -1, 1),
        ),
        known(
            "no_correction",
            "Your estimate behaves like the plain mean of g. If you centre h on its sample mean "
            "and not on h_mean, the corrections add up to 0.",
            excess=[lambda main, fit, h_mean: 0],
        ),
        known(
            "centred_on_the_fitting_draws",
            "You centre h on its mean over the draws that gave the slope. That mean is noisy: the "
            "correction must use the exact h_mean.",
            excess=[lambda main, fit, h_mean: main.h - fit.h],
        ),
        known(
            "divisors_differ",
            "Your covariance and variance have different divisors. By default `np.cov` divides by "
            "m − 1, `np.var` by m, and a plain sum by nothing.",
            slope=(
                lambda f, _: ratio(f.cov * f.m, f.var_h * (f.m - 1)),
                lambda f, _: ratio(f.cov * (f.m - 1), f.var_h * f.m),
                lambda f, _: ratio(f.cov * f.m, f.var_h),
            ),
        ),
        known(
            "wrong_ratio_for_slope",
            "Your coefficient is not the covariance over the variance of h. Check which entries of "
            "`np.cov` you take and which is on top, and that no standard deviation or correlation "
            "has crept in.",
            slope=(
                lambda f, _: ratio(f.cov, f.var_g),
                lambda f, _: ratio(f.cov, np.sqrt(f.var_g * f.var_h)),
                lambda f, _: ratio(f.cov, np.sqrt(f.var_h)),
                lambda f, _: ratio(f.cov, np.sqrt(f.var_h * (f.m - 1) / f.m)),
                lambda f, _: ratio(f.var_h, f.cov),
                lambda f, _: ratio(f.var_g, f.var_h),
                lambda f, _: f.cov * f.m / (f.m - 1),
            ),
        ),
        known(
            "slope_not_centred",
            "Your slope uses g and h as they are, or deviations from h_mean. A sample covariance "
            "and variance use deviations from the means of the very draws that they are fitted on.",
            slope=(
                lambda f, _: ratio(f.cov + f.g * f.h, f.var_h + f.h**2) * (f.var_h > 0),
                lambda f, _: ratio(f.cov + f.g * f.h, f.var_h + f.h**2),
                lambda f, h_mean: ratio(f.cov, f.var_h + (f.h - h_mean) ** 2),
            ),
        ),
        known(
            "coefficient_not_fitted",
            "Your coefficient is always 1. It must be the fitted slope of g on h.",
            slope=[lambda f, _: 1.0 * (f.var_h > 0), lambda f, _: 1.0],
        ),
        known(
            "constant_control_mishandled",
            "You go wrong when h has one value on all the draws that a slope is fitted on. Its "
            "variance is then 0: look before you divide, and make the coefficient 0.",
            slope=(
                lambda f, _: f.cov / f.var_h,
                _python_division,
                lambda f, _: ratio(f.cov, f.var_h) + (f.var_h == 0),
            ),
        ),
    ]
