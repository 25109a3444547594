"""The known mistakes of `linkage_augmentation`."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.exercises.ch11._linkage import SECTION
from autograder.properties import Mistake, mistake
from course.core import Array

MIXTURE = "11.9 The posterior as a mixture"


PRIORS: dict[str, Callable[[float, float], tuple[float, float]]] = {
    "flat": lambda a, b: (1, 1),
    "plus one": lambda a, b: (a + 1, b + 1),
    "minus one": lambda a, b: (a - 1, b - 1),
    "minus one, clipped": lambda a, b: (max(a - 1, 1e-3), max(b - 1, 1e-3)),
    "exchanged": lambda a, b: (b, a),
}
SHARES: dict[str, Callable[[float], float]] = {
    "other part": lambda theta: 2 / (2 + theta),
    "quarter": lambda theta: theta / 4,
    "theta": lambda theta: theta,
}


def _parents(z: list[int], rng: Generator, slip: str) -> Sequence[float]:
    m = len(z)
    if slip == "apart":
        return z
    if slip in ("one pick", "average"):
        return [z[int(m * rng.random())] if slip == "one pick" else sum(z) / m] * m
    return [z[int((m - (slip == "short")) * rng.random())] for _ in z]


def _summary(shapes: list[tuple[float, float]], slip: str) -> tuple[float, float]:
    m, means = len(shapes), [a / (a + b) for a, b in shapes]
    mean = sum(means) / m
    variances = [
        a * b / (a + b) ** (1 if slip == "no square" else 2) / (a + b + (slip != "no one"))
        for a, b in shapes
    ]
    within, between = sum(variances) / m, sum((each - mean) ** 2 for each in means) / m
    variance = {
        "within": within,
        "mean of the sds": (sum(abs(v) ** 0.5 for v in variances) / m) ** 2,
        "between": between,
        "variance": (within + between) ** 2,
        "m - 1": within + between * m / (m - 1) if m > 1 else np.nan,
        "m - 1, guarded": within + between * m / max(m - 1, 1),
        "sds added": (abs(within) ** 0.5 + between**0.5) ** 2,
        "second moment": within + between + mean**2,
        "over m": (within + between) / m,
        "sum within": m * within + between,
    }.get(slip, within + between)
    return mean, np.sqrt(variance)


def _run(
    counts: Array,
    prior: tuple[float, float],
    start: float,
    m: int,
    steps: int,
    rng: Generator,
    slip: str,
) -> Any:
    """The algorithm with one named slip, in lists because m is small."""
    y1, y2, y3, y4 = counts.tolist()
    share = SHARES.get(slip, lambda theta: theta / (2 + theta))

    def shapes(z: Sequence[float], prior: tuple[float, float]) -> list[tuple[float, float]]:
        a, b = prior[0] + y4 * (slip != "no y4"), prior[1] + y2 + y3 * (slip != "no y3")
        return [(b, a + k) if slip == "shapes exchanged" else (a + k, b) for k in z]

    def draws(z: list[int]) -> list[float]:
        picked = shapes(_parents(z, rng, slip), prior)
        if slip == "shared":
            return [rng.beta(*picked[0])] * m
        return [a / (a + b) if slip == "component's mean" else rng.beta(a, b) for a, b in picked]

    prior = PRIORS[slip](*prior) if slip in PRIORS else prior
    thetas = [start] * m
    before = z = [rng.binomial(y1, share(start)) for _ in thetas]
    z = z[:1] * m if slip == "copies" else z
    for _ in range(steps - 1 + {"extra": 1, "fewer": -1, "stale": -steps}.get(slip, 0)):
        thetas = draws(z)
        before, z = z, [rng.binomial(y1, share(theta)) for theta in thetas]
    if slip.endswith("draws"):
        drawn = np.array(thetas if slip == "last draws" else draws(z))
        if slip == "many draws":
            drawn = rng.beta(*np.array(shapes(z, prior))[rng.integers(m, size=200)].T)
        return z, drawn.mean(), drawn.std()
    components = (
        before
        if slip == "summary before"
        else _parents(z, rng, "")
        if slip == "resampled summary"
        else z
    )
    return z, *_summary(shapes(components, (1, 1) if slip == "flat summary" else prior), slip)


def _slip(name: str, explanation: str, *slips: str, section: str = SECTION) -> Mistake:
    return mistake(name, explanation, section, slip=slips)(_run)


MISTAKES = [
    _slip(
        "one_theta_for_all",
        "All the imputations of a round share one θ. They then cluster around it, and their "
        "mixture is too narrow however large m is. Draw a θ for each.",
        "shared",
    ),
    _slip(
        "separate_chains",
        "Each imputation of yours has exactly one descendant, so you run m separate Gibbs "
        "chains. That is a sound sampler, but here each θ must pick its component at random, "
        "with replacement.",
        "apart",
    ),
    _slip(
        "one_never_picked",
        "One of the m imputations is never picked as a component. Look at the range of your "
        "random index: `rng.integers` already leaves out its upper end.",
        "short",
    ),
    _slip(
        "prior_ignored",
        "You use the flat prior. Multiply the complete-data likelihood by the Beta(a, b) "
        "density, and read off the shapes again.",
        "flat",
    ),
    _slip(
        "one_round_too_many",
        "You make one round too many. The imputations at `start` are the first round.",
        "extra",
    ),
    _slip(
        "spread_within_only",
        "You average the spreads of the components. The mixture's variance is their mean variance "
        "and also the variance of their means.",
        "within",
        "mean of the sds",
        section=MIXTURE,
    ),
    _slip(
        "spread_between_only",
        "Your variance is only that of the components' means. Each component also has a "
        "variance of its own.",
        "between",
        section=MIXTURE,
    ),
    _slip(
        "one_round_too_few",
        "You make one round too few. The first is at `start`, and `steps` − 1 more follow.",
        "fewer",
    ),
    _slip(
        "prior_misplaced",
        "The prior enters your shapes wrongly. Its density has the powers a − 1 of θ and b − 1 of "
        "1 − θ, and a shape is 1 more than the total power. With a = b = 1 you must get the flat "
        "prior's shapes.",
        "plus one",
        "minus one",
        "minus one, clipped",
        "exchanged",
    ),
    _slip(
        "wrong_counts_in_the_shapes",
        "Your Beta shapes hold the wrong counts, or are the wrong way round. Apart from the prior "
        "they are those of `linkage_gibbs`.",
        "no y4",
        "no y3",
        "shapes exchanged",
    ),
    _slip(
        "wrong_share",
        "You impute z with the wrong probability. It is the share of the first cell's probability "
        "that depends on θ.",
        *SHARES,
    ),
    _slip(
        "one_component_for_all",
        "All the θ of a round come from one Beta law, that of a single imputation or of their "
        "average. Each θ must make its own pick among the m components.",
        "one pick",
        "average",
    ),
    _slip(
        "theta_not_drawn",
        "You take the mean of a component as θ. That makes the next imputations too alike: draw θ "
        "from it.",
        "component's mean",
    ),
    _slip(
        "imputes_at_the_start",
        "Every round of yours imputes at `start`. After the first, each imputation has a new θ.",
        "stale",
    ),
    _slip(
        "one_imputation_repeated",
        "The imputations of your first round are copies of one draw. Make m draws at `start`.",
        "copies",
    ),
    _slip(
        "variance_for_sd",
        "You return the mixture's variance. Take its square root.",
        "variance",
        section=MIXTURE,
    ),
    _slip(
        "divides_by_m_less_one",
        "Your variance of the components' means divides by m − 1. They are the whole mixture, and "
        "no sample from it, so divide by m.",
        "m - 1",
        "m - 1, guarded",
        section=MIXTURE,
    ),
    _slip(
        "spreads_combined_wrongly",
        "You combine the two parts of the spread wrongly. Add the mean of the components' "
        "variances to the variance of their means, and take one square root at the end.",
        "sds added",
        "second moment",
        "over m",
        "sum within",
        section=MIXTURE,
    ),
    _slip(
        "beta_variance_wrong",
        "Your variance of a single Beta component is wrong. Try your formula on Beta(1, 1), the "
        "uniform law, whose variance is 1/12.",
        "no one",
        "no square",
        section=MIXTURE,
    ),
    _slip(
        "moments_from_draws",
        "Your mean and s.d. are those of drawn values of θ, and so are noisy. The mixture's own "
        "follow exactly from the shapes of its components.",
        "new draws",
        "last draws",
        "many draws",
        section=MIXTURE,
    ),
    _slip(
        "moments_of_another_mixture",
        "Your imputations are right, but the mean and s.d. belong to another mixture. Use the very "
        "imputations that you return, each once, and the given prior.",
        "flat summary",
        "summary before",
        "resampled summary",
        section=MIXTURE,
    ),
]
