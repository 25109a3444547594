"""The known mistakes of `responsibilities`."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

from autograder.properties import Mistake, mistake
from course.core import Array

SECTION = "11.3 EM for a Gaussian mixture"


def _exponents(y: Array, means: Array, sds: Array) -> Array:
    return -(((y[:, np.newaxis] - means) / sds) ** 2) / 2


def _normalised(log_joint: Array, in_logs: bool, axis: int = 1) -> Array:
    if in_logs:
        return special.softmax(log_joint, axis=axis)
    return np.exp(log_joint) / np.exp(log_joint).sum(axis=axis, keepdims=True)


@mistake(
    "weights_left_out",
    "You compare the densities alone. Bayes' rule also has the prior of each label, its weight.",
    SECTION,
    in_logs=(True, False),
)
def weights_left_out(y: Array, weights: Array, means: Array, sds: Array, in_logs: bool) -> Any:
    return _normalised(_exponents(y, means, sds) - np.log(sds), in_logs)


@mistake(
    "scale_left_out",
    "Your normal density lacks its factor 1/σ. That differs between components, and so does not "
    "cancel.",
    SECTION,
    in_logs=(True, False),
)
def scale_left_out(y: Array, weights: Array, means: Array, sds: Array, in_logs: bool) -> Any:
    return _normalised(_exponents(y, means, sds) + np.log(weights), in_logs)


@mistake(
    "sds_taken_for_variances",
    "You use `sds` where the normal density has the variance σ².",
    SECTION,
    in_logs=(True, False),
)
def sds_taken_for_variances(
    y: Array, weights: Array, means: Array, sds: Array, in_logs: bool
) -> Any:
    return _normalised(_exponents(y, means, sds**0.5) + np.log(weights / sds**0.5), in_logs)


@mistake(
    "normalised_over_points",
    "You divide by the sums of the columns. It is each point that is shared out, so each row must "
    "sum to 1.",
    SECTION,
    shift=("by columns", "by rows", "none"),
)
def normalised_over_points(*arguments: Any, shift: str) -> Any:
    logs = _log_joint(*arguments)
    if shift == "by rows":
        logs = logs - logs.max(axis=1, keepdims=True)
    return _normalised(logs, shift == "by columns", axis=0)


@mistake(
    "densities_underflow",
    "Only far points go wrong, where the densities round to 0. A small constant does not cure "
    "that. Work with logarithms, and subtract the largest of each row before you take "
    "exponentials.",
    SECTION,
    guard=(0.0, 1e-300),
)
def densities_underflow(y: Array, weights: Array, means: Array, sds: Array, guard: float) -> Any:
    joint = np.exp(_exponents(y, means, sds)) * weights / sds
    return joint / (joint.sum(axis=1, keepdims=True) + guard)


def _log_joint(y: Array, weights: Array, means: Array, sds: Array) -> Array:
    return _exponents(y, means, sds) + np.log(weights / sds)


def _formula(name: str, explanation: str, *log_joints: Callable[..., Array]) -> Mistake:
    """A mistake in the log of Bayes' numerator, a function of y − μ, the weights and σ."""

    def run(
        y: Array, weights: Array, means: Array, sds: Array, log_joint: Any, in_logs: bool
    ) -> Any:
        return _normalised(log_joint(y[:, np.newaxis] - means, weights, sds), in_logs)

    return mistake(name, explanation, SECTION, log_joint=log_joints, in_logs=(True, False))(run)


@mistake(
    "not_normalised",
    "Your rows do not sum to 1. Divide each point's numerators by their own sum.",
    SECTION,
    divisor=("the largest", "none", "the whole table's sum"),
)
def not_normalised(*arguments: Any, divisor: str) -> Any:
    logs = _log_joint(*arguments) - np.log(2 * np.pi) / 2
    if divisor == "none":
        return np.exp(logs)
    shifted = np.exp(logs - logs.max(axis=1, keepdims=True))
    return shifted if divisor == "the largest" else shifted / shifted.sum()


@mistake(
    "shifted_by_columns",
    "You subtract each column's largest logarithm, which changes the odds between components. Only "
    "a number that is the same along a row cancels.",
    SECTION,
)
def shifted_by_columns(*arguments: Any) -> Any:
    logs = _log_joint(*arguments)
    return _normalised(logs - logs.max(axis=0), False)


@mistake(
    "logarithms_returned",
    "Your result is made of logarithms. Take exponentials, so that it is probabilities that sum to "
    "1.",
    SECTION,
    divided=(False, True),
)
def logarithms_returned(*arguments: Any, divided: bool) -> Any:
    logs = _log_joint(*arguments) - np.log(2 * np.pi) / 2
    return logs / logs.sum(axis=1, keepdims=True) if divided else special.log_softmax(logs, axis=1)


@mistake(
    "hard_assignment",
    "You give each point wholly to its likeliest component, as k-means does. Share it out.",
    SECTION,
)
def hard_assignment(*arguments: Any) -> Any:
    logs = _log_joint(*arguments)
    return np.eye(logs.shape[1])[logs.argmax(axis=1)]


@mistake(
    "transposed",
    "Your table has a row for each component. It should have a row for each point.",
    SECTION,
)
def transposed(*arguments: Any) -> Any:
    return _normalised(_log_joint(*arguments), True).T


MISTAKES = [
    weights_left_out,
    scale_left_out,
    sds_taken_for_variances,
    normalised_over_points,
    not_normalised,
    shifted_by_columns,
    logarithms_returned,
    hard_assignment,
    transposed,
    _formula(
        "weights_not_logged",
        "You combine the weights themselves with log densities. A product becomes a sum of "
        "logarithms, so the weight needs its logarithm too.",
        lambda d, w, s: w - np.log(s) - (d / s) ** 2 / 2,
        lambda d, w, s: w * (-np.log(s * np.sqrt(2 * np.pi)) - (d / s) ** 2 / 2),
    ),
    _formula(
        "exponent_wrong",
        "The exponent of your normal density is wrong. It is minus half the square of the distance "
        "from the mean, measured in standard deviations: check the sign, the half and both "
        "squares.",
        lambda d, w, s: np.log(w / s) - (d / s) ** 2,
        lambda d, w, s: np.log(w / s) + (d / s) ** 2 / 2,
        lambda d, w, s: np.log(w / s) - d**2 / s / 2,
        lambda d, w, s: np.log(w / s) - d**2 / 2 * s**2,
        lambda d, w, s: np.log(w / s) - d**2 / 2,
        lambda d, w, s: np.log(w / s) - (d / (2 * s)) ** 2,
        lambda d, w, s: np.log(w / s) - d / s / 2,
        lambda d, w, s: np.log(w / s) - d / s**2 / 2,
        lambda d, w, s: np.log(w / s) - abs(d / s) / 2,
    ),
    _formula(
        "scale_factor_wrong",
        "The factor before the exponential of your normal density has the wrong power of σ. The "
        "density is divided by σ once, so its logarithm has −ln σ.",
        lambda d, w, s: np.log(w / s**2) - (d / s) ** 2 / 2,
        lambda d, w, s: np.log(w * s) - (d / s) ** 2 / 2,
        lambda d, w, s: np.log(w / s**0.5) - (d / s) ** 2 / 2,
    ),
    _formula(
        "sds_squared_twice",
        "You use σ² where the normal density has the standard deviation. `sds` needs no squaring "
        "for `scipy.stats.norm`.",
        lambda d, w, s: np.log(w / s**2) - (d / s**2) ** 2 / 2,
    ),
]
