"""The bootstrap filter against `particles`, for stochastic volatility in GBP/USD returns.

Both resample systematically when the effective size falls below half, and record the mean and the
variance at every step.
"""

from pathlib import Path

import numpy as np

from benchmarks.harness import Case, Peer, Run, agreement

RATES = "series/gbp_usd.csv"
PARAMETERS = {"mu": -1.02, "rho": 0.9702, "sigma": 0.178}


def returns(data: Path) -> np.ndarray:
    return 100 * np.diff(np.log(np.loadtxt(data / RATES, delimiter=",", skiprows=1, usecols=1)))


def ours(size: int, data: Path) -> Run:
    from course.examples.filtering import StochasticVolatility
    from course.filtering import bootstrap_filter

    model, y = StochasticVolatility(**PARAMETERS), returns(data)
    parts = model.sample_initial, model.sample_transition, model.log_likelihood

    def run(seed: int) -> list[float]:
        result = bootstrap_filter(*parts, y, size, np.random.default_rng(seed))
        return [result.log_likelihood, result.means.mean(), result.variances.mean()]

    return run


def theirs(size: int, data: Path) -> Run:
    import particles
    from particles.collectors import Moments
    from particles.state_space_models import Bootstrap, StochVol

    model = Bootstrap(ssm=StochVol(**PARAMETERS), data=returns(data))

    def run(seed: int) -> list[float]:
        np.random.seed(seed)  # noqa: NPY002 (it draws from numpy's global stream)
        smc = particles.SMC(model, size, resampling="systematic", ESSrmin=0.5, collect=[Moments()])
        smc.run()
        moments = [[step["mean"], step["var"]] for step in smc.summaries.moments]
        return [smc.logLt, *np.mean(moments, axis=0)]

    return run


def check(ours: list, theirs: list) -> None:
    agreement.same_mean(ours, theirs, "the log-likelihoods or the filtered moments")


CASES = [
    Case(
        f"filter-1e{power}",
        f"Bootstrap filter, GBP/USD, {shown} particles",
        10**power,
        ours,
        [Peer("particles", "particles", theirs)],
        check,
        target=3,
        needs=[RATES],
    )
    for power, shown in [(3, "10³"), (5, "10⁵")]
]
