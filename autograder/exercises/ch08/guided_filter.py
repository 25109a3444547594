"""A guided filter for nonlinear dynamics. With one particle the means give away the whole path."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from scipy import special

from autograder.exercises.ch08._filters import (
    GUIDED,
    LIKELIHOOD,
    MANY_PARTICLES,
    RESAMPLING,
    faulty_filter,
    filter_returns,
    likelihood,
    wavy_series,
)
from autograder.properties import (
    Continuous,
    Equals,
    Exercise,
    Experiment,
    FollowsLaw,
    Property,
    Unbiased,
    VarianceAtMost,
    mistake,
)
from course import filtering
from course.core import Array
from course.models import LinearGaussianModel

CONTRACT = r"""
- The model is $z_t = f(z_{t-1}) + N(0, Q)$ and $y_t = z_t + N(0, R)$, where $Q$ is `state_var` and
  $R$ is `noise_var`. The state *before* the first observation is the known number `z0`. `f` takes
  one particle or an array of them. `observations` is an array, and `n` may be 1.
- Draw each new particle independently from the locally optimal proposal, and weight it to match.
- Return the pair `(means, log_likelihood)`. Each mean is the weighted mean of that step's new
  particles, before they are resampled. The second is the logarithm of the unbiased estimate of
  $p(y_{1:T})$, with all its constants.
- Resample by any of the four schemes, at every step or below an effective size of $n/4$ or more.
  `rng.choice` is allowed. The means' mean squared error must be at most $3R/n$, which on the
  check's problems all these choices achieve.
"""


class _BentWalk(LinearGaussianModel):
    """A random walk whose every step starts from f(z) in place of z."""

    def __init__(self, f: Any, z0: float, state_var: float, noise_var: float) -> None:
        super().__init__(f(z0), state_var, 1, state_var, 1, noise_var)
        self.f = f

    def predict(self, previous: Array) -> Array:
        return self.as_rows(self.f(previous))


def reference(f: Any, z0: float, state_var: float, noise_var: float, *rest: Any) -> Any:
    model = _BentWalk(f, z0, state_var, noise_var)
    return filtering.guided_filter(model, filtering.OptimalProposal(model), *rest)


@cache
def _update(state_var: float, noise_var: float) -> tuple[float, float]:
    """How far the Kalman filter moves towards an observation, and its variance afterwards."""
    step = filtering.kalman_filter(LinearGaussianModel(0, state_var, 1, 0, 1, noise_var), [1.0])
    return step.means[0], step.covariances[0]


def _log_normal(deviation: Any, variance: float) -> Any:
    return -0.5 * (deviation**2 / variance + np.log(2 * np.pi * variance))


@dataclass(frozen=True, eq=False)
class Problem:
    description: str
    f: Callable[[Any], Any]
    z0: float
    state_var: float
    noise_var: float
    observations: Array

    def experiment(self, n: int, calls: int) -> Experiment:
        return Experiment(
            f"n = {n:,}, Q = {self.state_var}, R = {self.noise_var} and {self.description}",
            (self.f, self.z0, self.state_var, self.noise_var, self.observations, n),
            filter_returns(len(self.observations)),
            calls,
            diagnostic=n >= MANY_PARTICLES or len(self.observations) == 1,
        )

    def posterior(self, centre: Any, y: Any) -> tuple[Any, float, Any]:
        """From z ~ N(centre, Q): the mean and variance of z given y, and ln p(y)."""
        gain, variance = _update(self.state_var, self.noise_var)
        mean = centre + gain * (y - centre)
        # Bayes' rule holds at any z, so take the mean.
        log_joint = _log_normal(mean - centre, self.state_var) + _log_normal(
            y - mean, self.noise_var
        )
        return mean, variance, log_joint - _log_normal(0, variance)

    def path_tests(self, n: int, calls: int) -> tuple[FollowsLaw, Equals]:
        """For n = 1 or a constant f, the last mean settles the law of the next, and its weight."""
        run = self.experiment(n, calls)

        def steps(means: Array) -> tuple[Any, float, Any]:
            previous = np.insert(np.clip(means[:, :-1], -1e6, 1e6), 0, self.z0, axis=1)
            return self.posterior(self.f(previous), self.observations)

        def standardised(means: Array, _: Array) -> Array:
            mean, variance, _ = steps(means)
            return (means - mean) / np.sqrt(variance / n)

        total = run.values("log-likelihood", lambda means, _: steps(means)[2].sum(axis=1))
        noise = run.values("mean's z-score under the optimal proposal", standardised)
        return FollowsLaw(noise, NORMAL), Equals(run["log-likelihood"], total, atol=1e-3)


NORMAL = Continuous(special.ndtr)
WELLS = np.array([-0.75, 1.75])


def _well(z: Any) -> Any:
    if isinstance(z, float):
        return WELLS[1] if z > 0.5 else WELLS[0]
    return np.where(np.greater(z, 0.5), WELLS[1], WELLS[0])[()]


def _ridge(z: Any) -> Any:
    """The two wells, and a ridge between them on which only the start lies."""
    return 0.5 + 1.25 * np.sign(np.subtract(z, 0.5))


def _two_wells(observations: Array) -> Problem:
    return Problem("an f with two values", _well, 0.25, 1.5, 1.0, observations)


def _exact(problem: Problem) -> tuple[Array, float]:
    """The means and likelihood when f has two values: each belief is a mixture of two normals."""
    starts, chances = np.array([problem.f(problem.z0)]), np.ones(1)
    means, total = [], 1.0
    for y in problem.observations:
        centres, variance, log_fit = problem.posterior(starts, y)
        shares = chances * np.exp(log_fit)
        total, shares = total * shares.sum(), shares / shares.sum()
        means.append(shares @ centres)
        upper = shares @ special.ndtr((centres - 0.5) / np.sqrt(variance))
        starts, chances = WELLS, np.array([1 - upper, upper])
    return np.array(means), total


def _unbiased(problem: Problem, n: int, calls: int) -> Unbiased:
    first = problem.posterior(problem.f(problem.z0), problem.observations[0])[2]
    later = [problem.posterior(WELLS, y)[2] for y in problem.observations[1:]]
    low, high = np.exp(first + np.sort(later).sum(axis=0))
    estimates = problem.experiment(n, calls).values("likelihood estimate", likelihood)
    return Unbiased(estimates, _exact(problem)[1], bounds=(low, high))


def _small_error(problem: Problem, calls: dict[int, int]) -> VarianceAtMost:
    sizes = {
        n: (problem.experiment(n, count)["filtering means"], 3 * problem.noise_var / n)
        for n, count in calls.items()
    }
    return VarianceAtMost(sizes, _exact(problem)[0])


WAVY = Problem(
    "f(z) = 2·sin z", lambda z: 2 * np.sin(z), 0.5, 0.5, 0.125, np.array([1.5, 1.0, 2.25, 0.5])
)
FLAT = Problem("f(z) = 1", lambda z: np.multiply(0, z) + 1, -2.0, 0.25, 2.0, 2 * wavy_series(20))
SHORT = _two_wells(np.array([1.0, 2.5, -0.5, 2.0, -1.5]))
LONG = _two_wells(1.5 * wavy_series(80) - 0.25)
# Each particle falls into a well and stays there, and the readings all favour one well. Two
# particles never cross a threshold of n/2, so their unequal weights must be carried along.
FORK = Problem(
    "an f that holds a particle in one of two wells",
    _ridge,
    0.5,
    0.1,
    1.5,
    np.array([0.5, 2.5, 2.5, 2.5]),
)
ONE_PARTICLE, EQUAL_WEIGHTS = WAVY.path_tests(n=1, calls=300), FLAT.path_tests(n=7, calls=60)


def _run(
    f: Any, z0: float, q: float, r: float, *rest: Any, change: Any = None, **options: Any
) -> Any:
    """`change` may replace the proposal's gain and spread, and the weight."""
    _, n, rng = rest
    gain, variance = _update(q, r)
    how = {"gain": gain, "sd": np.sqrt(variance), "weight": None}
    how |= change(q=q, r=r, gain=gain, variance=variance) if change else {}

    def move(previous: Array | None, y: float) -> tuple[Array, Array]:
        centre = f(np.full(n, z0) if previous is None else previous)
        z = centre + how["gain"] * (y - centre) + how["sd"] * rng.standard_normal(n)
        if how["weight"]:
            return z, how["weight"](y, z, centre)
        return z, _log_normal(y - centre, q / gain)

    return faulty_filter(move, *rest, **options)


def _changed(name: str, explanation: str, *changes: Any) -> Any:
    return mistake(name, explanation, GUIDED, change=changes)(_run)


def _by_likelihood(r: float) -> Any:
    return lambda y, z, centre: _log_normal(y - z, r)


MISTAKES = [
    _changed(
        "not_guided",
        "Your particles move by the transition, without a look at y. That is the bootstrap filter.",
        lambda q, r, **_: {"gain": 0, "sd": np.sqrt(q), "weight": _by_likelihood(r)},
    ),
    _changed(
        "observation_counted_twice",
        "You steer by y and then weight by p(y | z) as well. Work out the whole ratio: the new "
        "particle cancels from it.",
        lambda r, **_: {"weight": _by_likelihood(r)},
    ),
    _changed(
        "wrong_proposal_spread",
        "Your proposal has the right centre and the wrong spread. Its variance is that after a "
        "Kalman update, and rng.normal takes a standard deviation.",
        lambda variance, **_: {"sd": variance},
        lambda q, **_: {"sd": np.sqrt(q)},
    ),
    _changed(
        "gain_reversed",
        "The prediction and the observation have each other's shares in the proposal's mean. The "
        "one with the smaller variance should count for more.",
        lambda gain, **_: {"gain": 1 - gain},
    ),
    _changed(
        "weight_lacks_state_noise",
        "Your weight compares y with f(z) as if only the sensor were noisy. Two noises lie between "
        "the old state and the new observation.",
        lambda r, **_: {"weight": lambda y, z, centre: _log_normal(y - centre, r)},
    ),
    _changed(
        "constant_dropped",
        "Your weights lack the normal density's constant. The means do not mind, but the "
        "likelihood does.",
        lambda q, gain, **_: {"weight": lambda y, z, centre: -0.5 * (y - centre) ** 2 * gain / q},
    ),
    mistake(
        "weights_dropped",
        "On a step without resampling you lose the old weights, from the belief or from the "
        "likelihood's factor. They must multiply the new increments in both.",
        LIKELIHOOD,
        slip=("weights dropped", "plain mean"),
        threshold=(0.5,),
    )(_run),
    mistake(
        "never_resamples",
        "Your weights degenerate as they do with no resampling. Even the best proposal only "
        "delays that.",
        RESAMPLING,
        threshold=(0,),
    )(_run),
]

EXERCISE = Exercise(
    name="guided_filter",
    chapter=8,
    parameters="f, z0, state_var, noise_var, observations, n, rng",
    contract=CONTRACT,
    reference=reference,
    properties=[
        Property("Particles come from the optimal proposal", [ONE_PARTICLE[0], EQUAL_WEIGHTS[0]]),
        Property("The weights match that proposal", [ONE_PARTICLE[1], EQUAL_WEIGHTS[1]]),
        Property(
            "The likelihood estimate is unbiased",
            [
                _unbiased(FORK, n=2, calls=800),
                _unbiased(_two_wells(np.array([1.25, 3.0, -1.0])), n=3, calls=500),
            ],
        ),
        Property(
            "The means' squared error falls as 1/n", [_small_error(SHORT, {20: 30, 1000: 20})]
        ),
        Property("The means' error stays bounded over 80 steps", [_small_error(LONG, {150: 22})]),
    ],
    mistakes=MISTAKES,
    time_limit=120,
)
