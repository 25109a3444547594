"""The mistakes that the two weighting exercises share: in how factors become weights."""

from collections.abc import Callable
from typing import Any

import numpy as np

from autograder.exercises.ch07._networks import FORWARD, WEIGHTING
from autograder.properties import Mistake, mistake
from course.core import Array

#: Makes right passes. Returns their rows, and the factors of the evidence's variables, in order.
Passes = Callable[..., tuple[Array, Array]]


def no_evidence(passes: Passes) -> Mistake:
    @mistake(
        "no_evidence",
        "You are right except when the dict is empty. Every variable is then drawn as usual, and "
        "every weight is 1, the product of no factors.",
        WEIGHTING,
    )
    def weight_0(*call: Any) -> Any:
        x, f = passes(*call)
        return x, f.prod(axis=0) * (len(f) > 0)

    return weight_0


def weight_mistakes(passes: Passes) -> list[Mistake]:
    def known(name: str, explanation: str, *results: Any, section: str = WEIGHTING) -> Mistake:
        """Each of `results` makes what one form returns, from the rows and their factors."""

        def function(*call: Any, result: Callable[[Array, Array], Any]) -> Any:
            return result(*passes(*call))

        return mistake(name, explanation, section, result=results)(function)

    def weighing(*rules: Callable[[Array], Array]) -> list[Any]:
        return [lambda x, f, rule=rule: (x, rule(f)) for rule in rules]

    def sparing_zeros(*rules: Callable[[Array], Array]) -> list[Any]:
        """Also the forms of a solution that leaves a pass, with weight 0, at a factor of 0."""
        spared = (lambda f, rule=rule: np.where(f.all(axis=0), rule(f), 0) for rule in rules)
        return weighing(*rules, *spared)

    @mistake(
        "weight_overwritten",
        "Your weight holds the factor of one variable alone. Each variable in the evidence "
        "multiplies it.",
        WEIGHTING,
        order=(sorted, list),
        place=(slice(-1, None), slice(1)),
        spares_zeros=(False, True),
    )
    def weight_overwritten(*call: Any, order: Any, place: slice, spares_zeros: bool) -> Any:
        (x, f), evidence = passes(*call), call[2]
        weights = f[np.isin(sorted(evidence), order(evidence)[place])].prod(axis=0)
        return x, weights * f.all(axis=0) if spares_zeros else weights

    return [
        weight_overwritten,
        known(
            "weights_normalised",
            "You rescale the weights, by their sum or by some other number. That loses their "
            "mean, which estimates P(evidence).",
            *weighing(
                lambda f: f.prod(axis=0) / f.prod(axis=0).sum(),
                lambda f: f.prod(axis=0) / f.prod(axis=0).mean(),
                lambda f: f.prod(axis=0) / f.prod(axis=0).max(),
                lambda f: f.prod(axis=0) / f.shape[1],
            ),
        ),
        known(
            "factors_added",
            "You add up the factors of a weight. It starts at 1, and each factor multiplies it.",
            *sparing_zeros(
                lambda f: f.sum(axis=0),
                lambda f: 1 + f.sum(axis=0),
                lambda f: f.sum(axis=0) if len(f) else f.prod(axis=0),
                lambda f: f.mean(axis=0) if len(f) else f.prod(axis=0),
            ),
        ),
        known(
            "weight_inverted",
            "Your weight is q/p. It must be p/q, so each factor multiplies it and none divides.",
            *sparing_zeros(lambda f: 1 / f.prod(axis=0)),
        ),
        known(
            "log_weights",
            "You return the logarithms of the weights. The contract asks for the weights.",
            *sparing_zeros(lambda f: np.log(f).sum(axis=0)),
            *weighing(lambda f: np.log(f + 1e-300).sum(axis=0)),
        ),
        known(
            "logs_and_factors_mixed",
            "You take the exponential of factors that are not logarithms. Either multiply the "
            "factors, or add their logarithms and take the exponential of the sum.",
            *sparing_zeros(lambda f: np.exp(f.sum(axis=0)), lambda f: np.exp(f.prod(axis=0))),
        ),
        known(
            "weight_not_reset",
            "Each pass goes on from the weight of the one before, so the weights dwindle to 0. "
            "Every pass starts at 1.",
            *weighing(lambda f: f.prod(axis=0).cumprod()),
        ),
        known(
            "weights_all_zero",
            "Your weights are all 0. Do they start at 0 and not at 1, or go into an array of "
            "integers, which rounds them down?",
            *weighing(lambda f: 0 * f.prod(axis=0), lambda f: np.floor(f.prod(axis=0))),
        ),
        known(
            "weights_of_other_rows",
            "Your weights have the right values, but not beside the rows that they belong to. Each "
            "comes from the states of its own pass.",
            *weighing(lambda f: np.roll(f.prod(axis=0), 1), lambda f: np.sort(f.prod(axis=0))),
        ),
        known(
            "zero_weights_dropped",
            "You leave out the passes of weight 0. They stay among the n: the mean weight is too "
            "high without them.",
            lambda x, f: (x[f.all(axis=0)], f.prod(axis=0)[f.all(axis=0)]),
        ),
        known(
            "rows_all_the_same",
            "A call returns n copies of one row. Do the passes share their random numbers, or do "
            "you store the same list each time, and then go on changing it?",
            lambda x, f: (x[[-1] * len(x)], f.prod(axis=0)),
            section=FORWARD,
        ),
        known(
            "pair_reversed",
            "You return the two arrays in the wrong order: samples is first.",
            lambda x, f: (f.prod(axis=0), x),
        ),
    ]
