"""Adaptive rejection against SciPy's transformed density rejection, on Gamma(3), with set-up."""

import math
from pathlib import Path

import numpy as np

from benchmarks.harness import Case, Peer, Run, agreement


def ours(size: int, data: Path) -> Run:
    from course.rejection import adaptive_rejection_sample

    target = (lambda x: 2 * np.log(x) - x, lambda x: 2 / x - 1, [1, 5], 0, np.inf)
    return lambda seed: adaptive_rejection_sample(*target, size, np.random.default_rng(seed)).draws


class Gamma:
    """SciPy asks for one point at a time, and `math` is then quicker than numpy."""

    def pdf(self, x: float) -> float:
        return x * x * math.exp(-x)

    def dpdf(self, x: float) -> float:
        return x * (2 - x) * math.exp(-x)


def theirs(size: int, data: Path) -> Run:
    from scipy.stats.sampling import TransformedDensityRejection

    def run(seed: int) -> np.ndarray:
        rng = np.random.default_rng(seed)
        sampler = TransformedDensityRejection(Gamma(), mode=2, domain=(0, np.inf), random_state=rng)
        return sampler.rvs(size)

    return run


def check(ours: list, theirs: list) -> None:
    agreement.same_law(np.concatenate(ours), np.concatenate(theirs))


CASES = [
    Case(
        "rejection",
        "Adaptive rejection, 10⁵ draws with set-up",
        10**5,
        ours,
        [Peer("scipy", "samplers", theirs)],
        check,
        target=1,
    )
]
