"""The known mistakes of `gibbs_gaussian`."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import Mistake, mistake
from course.core import Array

SECTION, INVARIANCE = "10.1 One coordinate at a time", "10.2 Why it works"


# For each coordinate: which mean is added, and which is taken from the other coordinate.
CENTRES: dict[str, Callable[[float, float], tuple[float, float]]] = {
    "not centred": lambda own, other: (own, 0),
    "not added": lambda own, other: (0, other),
    "neither": lambda own, other: (0, 0),
    "own twice": lambda own, other: (own, own),
    "means exchanged": lambda own, other: (other, own),
}


def _slope(c: float, own: float, other: float, first: bool, slip: str) -> float:
    return {
        "slopes": c / own,
        "first variance": c / (own if first else other),
        "second variance": c / (other if first else own),
        "correlation": c / (own * other) ** 0.5,
        "covariance as slope": c,
        "slope over sd": c / other**0.5,
        "negative slope": -c / other,
        "no slope": 0,
        "marginals": 0,
    }.get(slip, c / other)


def _variance(c: float, own: float, other: float, first: bool, slip: str) -> float:
    share = 1 - c * c / (own * other)
    return {
        "variance": (own * share) ** 2,
        "marginal": own,
        "marginals": own,
        "plus": own * (2 - share),
        "unit": share,
        "not squared": own - c / other,
        "no root of the share": own * share**2,
        "first for both": (own if first else other) * share,
        "exchanged": other * share,
        "no noise": 0,
    }.get(slip, own * share)


def _path(
    mean: Array, cov: Array, x0: Array, n: int, rng: Generator, *, slip: str = ""
) -> list[list[float]]:
    """A plain sampler, with a switch for each slip."""
    if slip == "reversed":
        return [state[::-1] for state in _path(mean[::-1], cov[::-1, ::-1], x0[::-1], n, rng)]
    (v, c), (_, w) = cov.tolist()
    sides = (c, v, w, True, slip), (c, w, v, False, slip)
    a, b = (_slope(*side) for side in sides)
    centres = CENTRES.get(slip, lambda own, other: (own, other))
    (m, from_y), (k, from_x) = centres(*mean.tolist()), centres(*mean[::-1].tolist())
    shape = {"one for both": (n, 1), "one for all sweeps": (1, 2)}.get(slip, (n, 2))
    noise = rng.standard_normal(shape) * np.sqrt([_variance(*side) for side in sides])
    (x, y), states = x0.tolist(), []
    for t, (e, f) in enumerate(noise.tolist() * (n if slip == "one for all sweeps" else 1)):
        only = (
            t % 2 if slip == "in turn" else int(2 * rng.random()) if slip == "at random" else None
        )
        old = x
        if only != 1:
            x = m + a * ((x0[1] if slip == "restarts" else y) - from_y) + e
        if only != 0:
            y = k + b * ((old if slip == "stale" else x) - from_x) + f
        states.append([x, y])
    return states


def _slip(name: str, explanation: str, *slips: str) -> Mistake:
    return mistake(name, explanation, SECTION, slip=slips)(_path)


@mistake(
    "stale_value",
    "Your second coordinate is drawn given the first one's old value. Each coordinate alone then "
    "looks right, but their correlation is lost. An update must see the newest values.",
    INVARIANCE,
)
def stale_value(*arguments: Any) -> Any:
    return _path(*arguments, slip="stale")


@mistake(
    "variance_as_scale",
    "You scale the noise by the conditional variance. `rng.normal` takes a standard deviation.",
    SECTION,
)
def variance_as_scale(*arguments: Any) -> Any:
    return _path(*arguments, slip="variance")


@mistake(
    "marginal_variance",
    "Your draws have the variance of the marginal. Knowing the other coordinate makes it smaller.",
    SECTION,
)
def marginal_variance(*arguments: Any) -> Any:
    return _path(*arguments, slip="marginal")


@mistake(
    "slopes_swapped",
    "In a conditional mean, you divide the covariance by the wrong variance. It should be that of "
    "the coordinate that is given, so the two slopes differ.",
    SECTION,
    slip=("slopes", "first variance", "second variance"),
)
def slopes_swapped(*arguments: Any, slip: str) -> Any:
    return _path(*arguments, slip=slip)


@mistake(
    "correlation_as_slope",
    "Your conditional means have the correlation as their slope. That is right only when the two "
    "variances are equal. Use the formula for a general covariance.",
    SECTION,
)
def correlation_as_slope(*arguments: Any) -> Any:
    return _path(*arguments, slip="correlation")


@mistake(
    "includes_the_start",
    "Your first row is `x0` itself, or you return a row too many. There should be `n`, and the "
    "first should be the state after the first sweep.",
    SECTION,
    extra=(0, 1),
)
def includes_the_start(
    mean: Array, cov: Array, x0: Array, n: int, rng: Generator, extra: int
) -> Any:
    return [x0.tolist(), *_path(mean, cov, x0, n - 1 + extra, rng)]


@mistake(
    "start_forgotten",
    "Your sweeps are right, but the first row is not one sweep away from `x0`. Set out from `x0` "
    "itself, and discard nothing.",
    SECTION,
    start=("mean", "zeros", "one sweep on", "burnt in"),
)
def start_forgotten(mean: Array, cov: Array, x0: Array, n: int, rng: Generator, start: str) -> Any:
    discarded = {"one sweep on": 1, "burnt in": 15}.get(start, 0)
    x0 = {"mean": mean, "zeros": np.zeros(2)}.get(start, x0)
    return _path(mean, cov, x0, n + discarded, rng)[discarded:]


@mistake(
    "one_array_in_every_row",
    "Every row holds the last state. A list keeps the array itself, which later sweeps overwrite: "
    "store a copy.",
    SECTION,
)
def one_array_in_every_row(*arguments: Any) -> Any:
    states = _path(*arguments)
    return states[-1:] * len(states)


@mistake(
    "independent_draws",
    "Your rows are independent draws of the whole Gaussian. In a Gibbs chain each coordinate is "
    "drawn given the current value of the other, so a row depends on the one before.",
    SECTION,
)
def independent_draws(mean: Array, cov: Array, x0: Array, n: int, rng: Generator) -> Any:
    return mean + rng.standard_normal((n, 2)) @ np.linalg.cholesky(cov).T


MISTAKES = [
    stale_value,
    variance_as_scale,
    marginal_variance,
    slopes_swapped,
    correlation_as_slope,
    includes_the_start,
    _slip(
        "slope_not_divided_by_variance",
        "The slope of a conditional mean is the covariance over the variance of the coordinate "
        "that is given. Yours lacks that divisor, or has a standard deviation in its place.",
        "covariance as slope",
        "slope over sd",
    ),
    _slip(
        "slope_sign",
        "Your conditional means move the wrong way. With a positive covariance, a coordinate above "
        "its mean pulls the other one up.",
        "negative slope",
    ),
    _slip(
        "means_misplaced",
        "The entries of `mean` are missing or misplaced in your conditional means. Start from the "
        "coordinate's own mean, and move by how far the other one is from *its* mean.",
        *CENTRES,
    ),
    _slip(
        "conditional_variance_wrong",
        "Your conditional means are right, but the spread about them is not. Each coordinate has "
        "its own conditional variance, smaller than its marginal one. Try yours where the "
        "covariance is 0, where the correlation is 1, and with one coordinate rescaled.",
        "plus",
        "unit",
        "not squared",
        "no root of the share",
        "first for both",
        "exchanged",
    ),
    _slip(
        "other_coordinate_ignored",
        "You draw each coordinate about its own mean, whatever the other one is. The conditional "
        "mean must move with the other coordinate.",
        "no slope",
        "marginals",
    ),
    _slip(
        "no_noise",
        "You set each coordinate to its conditional mean, so the path slides to the peak and stays "
        "there. Draw from the conditional law.",
        "no noise",
    ),
    _slip(
        "noise_reused",
        "One normal draw serves several updates. Each coordinate needs a fresh one in every sweep.",
        "one for both",
        "one for all sweeps",
    ),
    _slip(
        "second_coordinate_first",
        "You update the second coordinate first. That is a sound sampler, but here a sweep begins "
        "with the first.",
        "reversed",
    ),
    _slip(
        "every_sweep_from_x0",
        "Every sweep of yours sets out from `x0`. Each must go on from where the one before ended.",
        "restarts",
    ),
    _slip(
        "one_coordinate_a_row",
        "You update only one coordinate between rows. A sweep updates both, and then gives one "
        "row.",
        "in turn",
        "at random",
    ),
    start_forgotten,
    one_array_in_every_row,
    independent_draws,
]
