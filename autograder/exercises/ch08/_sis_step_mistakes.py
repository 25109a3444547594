"""The known mistakes of `sis_step`."""

from types import SimpleNamespace
from typing import Any

import numpy as np
from scipy import special

from autograder.exercises.ch08._filters import SIS
from autograder.exercises.ch08._sis_model import log_likelihood, log_q, log_transition, sample_q
from autograder.properties import Mistake, mistake
from course.core import Array


def _step(
    previous: Array,
    old: Array,
    y: float,
    *rest: Any,
    draw: Any = sample_q,
    weight: Any = lambda s: s.old + s.increment,
    returned: Any = lambda s, rng: s.z,
) -> Any:
    """`weight` and `returned` make the two results from the parts of the step `s`."""
    s = SimpleNamespace(previous=previous, old=old, y=y, z=(z := draw(previous, y, rest[-1])))
    s.fit, s.prior, s.q = log_likelihood(y, z), log_transition(z, previous), log_q(z, previous, y)
    s.increment = s.fit + s.prior - s.q
    return returned(s, rest[-1]), weight(s)


def _misweighted(name: str, explanation: str, *weights: Any) -> Mistake:
    return mistake(name, explanation, SIS, weight=weights)(_step)


def _signs(fit: int, prior: int, q: int) -> Any:
    return lambda s: s.old + fit * s.fit + prior * s.prior + q * s.q


def _shares(weights: Array) -> Array:
    return weights / weights.sum()


weights_underflow = _misweighted(
    "weights_underflow",
    "Your step is right until the log weights are near −1000, where np.exp gives 0. Stay with "
    "logarithms: add them, and if you normalise, subtract the largest first.",
    lambda s: np.log(np.exp(s.old + s.increment)),
)

MISTAKES = [
    _misweighted(
        "old_weights_dropped",
        "Your weights forget all earlier observations. The new factor multiplies the old weight.",
        lambda s: s.increment,
        lambda s: s.fit,
    ),
    _misweighted(
        "proposal_not_corrected",
        "You weight by the likelihood alone. That is right only if the proposal is the transition.",
        _signs(1, 0, 0),
    ),
    _misweighted(
        "ratio_wrong",
        "The transition belongs on top of the ratio, and the proposal underneath. One of them is "
        "missing, or on the wrong side.",
        *(_signs(1, *pair) for pair in [(-1, 1), (1, 0), (0, -1), (1, 1), (-1, -1)]),
    ),
    _misweighted(
        "likelihood_misplaced",
        "The likelihood is missing from your incremental weight, or is underneath. It goes on top "
        "with the transition, so that a particle which fits y gains weight.",
        _signs(0, 1, -1),
        _signs(-1, 1, -1),
        _signs(-1, -1, 1),
    ),
    _misweighted(
        "likelihood_of_old_state",
        "You test the old particle against the observation. y is a reading of the new state.",
        lambda s: s.old + log_likelihood(s.y, s.previous) + s.prior - s.q,
    ),
    _misweighted(
        "previous_overwritten",
        "The new particles replace the old ones before the weights are computed. The transition "
        "and the proposal need both.",
        lambda s: s.old + s.fit + log_transition(s.z, s.z) - log_q(s.z, s.z, s.y),
        lambda s: s.old + s.fit + log_transition(s.z, s.z) - s.q,
        lambda s: s.old + s.fit + s.prior - log_q(s.z, s.z, s.y),
    ),
    _misweighted(
        "arguments_swapped",
        "You give a density its arguments in the wrong order. Each takes first the value whose "
        "density it is, and then what is given, as the contract lists them.",
        lambda s: s.old + s.fit + log_transition(s.previous, s.z) - s.q,
        lambda s: s.old + s.fit + s.prior - log_q(s.previous, s.z, s.y),
        lambda s: s.old + s.fit + s.prior - log_q(s.z, s.y, s.previous),
        lambda s: s.old + s.fit + log_transition(s.previous, s.z) - log_q(s.previous, s.z, s.y),
        lambda s: s.old + log_likelihood(s.z, s.y) + s.prior - s.q,
    ),
    _misweighted(
        "plain_weights_returned",
        "You return the weights themselves. The contract asks for their logarithms.",
        lambda s: np.exp(s.old + s.increment),
        lambda s: _shares(np.exp(s.old + s.increment)),
        lambda s: special.softmax(s.old + s.increment),
    ),
    _misweighted(
        "logs_not_added",
        "The logarithm of the incremental weight is not added to your old log weight. Everything "
        "that you are given is a logarithm, so a product becomes a sum and a ratio a difference.",
        lambda s: s.old,
        lambda s: s.old * s.increment,
        lambda s: s.old * np.exp(s.increment),
        lambda s: s.old + np.exp(s.increment),
        lambda s: np.exp(s.old) + s.increment,
        lambda s: s.old + s.fit * s.prior / s.q,
        lambda s: s.old * s.fit * s.prior / s.q,
        lambda s: s.old + (s.fit + s.prior) / s.q,
        lambda s: np.logaddexp(s.old, s.increment),
    ),
    _misweighted(
        "logs_normalised_by_dividing",
        "You divide the log weights by their total. Dividing weights means subtracting from their "
        "logarithms, and you need not normalise at all.",
        lambda s: _shares(s.old + s.increment),
        lambda s: (s.old + s.increment) / np.logaddexp.reduce(s.old + s.increment),
    ),
    mistake(
        "old_particles_returned",
        "You return the particles that you were given. Return the ones that you drew.",
        SIS,
        returned=[lambda s, rng: s.previous],
    )(_step),
    mistake(
        "drawn_twice",
        "Your weights belong to other draws than those that you return. Call sample_q once for "
        "each particle, and keep the result.",
        SIS,
        returned=[lambda s, rng: sample_q(s.previous, s.y, rng)],
    )(_step),
    mistake(
        "wrong_ancestor",
        "New particle i is not drawn from old particle i. Give sample_q each particle's own "
        "previous state, and do not resample or reorder.",
        SIS,
        draw=(
            lambda x, y, rng: np.full(len(x), sample_q(x[0], y, rng)),
            lambda x, y, rng: sample_q(np.full(len(x), x[0]), y, rng),
            lambda x, y, rng: sample_q(np.full(len(x), x.mean()), y, rng),
        ),
    )(_step),
    mistake(
        "draw_added_to_particle",
        "You add the proposal's draw to the old particle. sample_q returns the new state itself.",
        SIS,
        draw=[lambda x, y, rng: x + sample_q(x, y, rng)],
    )(_step),
]
