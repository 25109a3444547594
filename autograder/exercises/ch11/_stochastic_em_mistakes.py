"""The known mistakes of `stochastic_em`."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import Mistake, mistake

SECTION = "11.6 Stochastic EM"
Step = Callable[..., Any]


def _shares(slip: str, gamma: float, t: int) -> tuple[float, float]:
    """What multiplies the past and the new statistics, after t earlier steps."""
    kept = {
        "swapped": 1 - gamma,
        "unsmoothed": 0,
        "running mean": t / (t + 1),
        "power": gamma**t,
        "power from 1": gamma ** (t + 1),
    }.get(slip, gamma)
    return {
        "new whole": (gamma, 1),
        "past whole": (1, 1 - gamma),
        "both whole": (1, 1),
        "both gamma": (gamma, gamma),
    }.get(slip, (kept, 1 - kept))


def _run(
    impute: Step,
    statistics: Step,
    maximise: Step,
    start: float,
    gamma: float,
    steps: int,
    rng: Generator,
    slip: str,
) -> Any:
    """The loop, with one named slip. It smooths what `before` gives, and θ is `after` of that."""
    before, after = statistics, maximise
    if slip.startswith("parameters"):
        before, after = lambda z: maximise(statistics(z)), float
    elif slip == "completions":
        before, after = float, lambda z: maximise(statistics(z))
    past: Any = None
    if slip in ("from zero", "from start", "parameters from start"):
        past = np.zeros_like(before(0.0)) + (0 if slip == "from zero" else start)
    elif slip in ("from an extra draw", "from the statistics of start"):
        past = before(impute(start, rng) if slip == "from an extra draw" else start)
    path, theta = [start], start
    for t in range(steps + (slip == "dropped")):
        if t == 0 or slip != "once":
            fresh = before(impute(theta, rng))
        kept, taken = _shares(slip, gamma, t)
        smoothed = fresh if past is None else kept * past + taken * fresh
        path.append(after(past if slip == "lags" and t else smoothed))
        theta = start if slip == "stale" else after(fresh) if slip == "raw theta" else path[-1]
        if t == 0 or slip != "first for ever":
            past = fresh if slip == "short memory" else smoothed
    ends = {"shifted": path[:-1], "one long": path, "dropped": path[2:], "one short": path[2:]}
    return ends.get(slip, path[1:])


def _slip(name: str, explanation: str, *slips: str) -> Mistake:
    return mistake(name, explanation, SECTION, slip=slips)(_run)


MISTAKES = [
    _slip(
        "gamma_on_the_new_draw",
        "You give the share gamma to the new statistics. It belongs to the past.",
        "swapped",
    ),
    _slip(
        "never_smoothed",
        "Your path is that of gamma = 0: the M-step sees only the newest statistics.",
        "unsmoothed",
    ),
    _slip(
        "smooths_the_parameters",
        "You average values of θ. It is Q that is smoothed, and so the statistics: average "
        "first, and maximise afterwards.",
        "parameters",
        "parameters from start",
    ),
    _slip(
        "past_starts_at_zero",
        "You smooth the first statistics with a past of zeros, which shrinks them. The first "
        "step takes its own whole.",
        "from zero",
    ),
    _slip(
        "remembers_one_step",
        "You mix with the last step's raw statistics. The past is the last smoothed value, "
        "which holds all the earlier steps.",
        "short memory",
    ),
    _slip(
        "imputes_at_the_start",
        "Every completion of yours is drawn at `start`. Draw each at the newest θ.",
        "stale",
    ),
    _slip(
        "path_includes_the_start",
        "Your path begins with `start`, or has a value too many. Record θ once a step, after the "
        "M-step.",
        "shifted",
        "one long",
    ),
    _slip(
        "shares_do_not_sum_to_one",
        "Your smoothing is not an average. The past and the new statistics need shares that sum to "
        "1.",
        "new whole",
        "past whole",
        "both whole",
        "both gamma",
    ),
    _slip(
        "share_changes_with_the_step",
        "The share that you keep of the past changes from step to step. After the first, it is "
        "always `gamma`.",
        "running mean",
        "power",
        "power from 1",
    ),
    _slip(
        "first_step_has_a_past",
        "You make up a past for the first step, from `start` or from an extra completion. The "
        "first step draws one completion, and takes its statistics whole.",
        "from start",
        "from an extra draw",
        "from the statistics of start",
    ),
    _slip(
        "past_never_updated",
        "You always mix with the first step's statistics. Keep the smoothed value as the next "
        "step's past.",
        "first for ever",
    ),
    _slip(
        "maximises_before_smoothing",
        "Your M-step sees the smoothed statistics of the step before. Smooth first, and then "
        "maximise.",
        "lags",
    ),
    _slip(
        "smooths_the_completions",
        "You average the completions, and take the statistics of that. Statistics need not be "
        "linear: take them first, and average them.",
        "completions",
    ),
    _slip(
        "imputes_at_the_unsmoothed",
        "You draw each completion at the θ of the last raw statistics. Draw it at the θ that you "
        "record.",
        "raw theta",
    ),
    _slip(
        "one_completion_for_all",
        "You draw one completion and use it in every step. Each step draws a new one.",
        "once",
    ),
    _slip(
        "first_step_not_recorded",
        "The θ of one step is missing from your path. Record that of every step, the first "
        "included.",
        "dropped",
        "one short",
    ),
]
