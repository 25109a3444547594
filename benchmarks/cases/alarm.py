"""Forward sampling, likelihood weighting and Gibbs on ALARM, against pyAgrum and pgmpy.

Each side reads the file for itself. Its answer is the marginal of every variable, which is held
against elimination. pyAgrum's inference engines count those as they go, so our side counts them
inside the time too. pgmpy's are counted outside it.
"""

import math
from collections.abc import Callable, Mapping
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from benchmarks.harness import Case, Peer, Run, agreement

ALARM = Path(__file__).resolve().parents[2] / "course" / "examples" / "data" / "alarm.bif"
EVIDENCE = {"HRBP": "HIGH", "PRESS": "HIGH", "PAP": "NORMAL"}  # Of probability 0.34.
DRAWS, SWEEPS = 10**5, 10**4
EXAMINED = 10**4  # Of the forward draws. pyAgrum hands its own over one entry at a time.

Marginals: TypeAlias = Mapping[str, Mapping[str, float]]


def our_forward(size: int, data: Path) -> Run:
    from course.core import WeightedSample
    from course.graphical import estimate_marginals, forward_sample
    from course.models import read_bif

    model = read_bif(ALARM)

    def counted(x: np.ndarray) -> dict:
        return answer(len(x), estimate_marginals(model, WeightedSample(x, np.zeros(len(x)))))

    def run(seed: int) -> Callable[[], dict]:
        x = forward_sample(model, size, np.random.default_rng(seed))[-EXAMINED:]
        return partial(counted, x)

    return run


def our_weighting(size: int, data: Path) -> Run:
    from course.graphical import estimate_marginals, likelihood_weighted_sample
    from course.models import read_bif

    model = read_bif(ALARM)

    def run(seed: int) -> dict:
        sample = likelihood_weighted_sample(model, size, np.random.default_rng(seed), EVIDENCE)
        return answer(size, estimate_marginals(model, sample))

    return run


def our_gibbs(chains: int, size: int, data: Path) -> Run:
    """The chains share the sweeps. They start from exact draws, so that none needs a burn-in."""
    from course.gibbs import histogram_marginals, single_site_gibbs
    from course.graphical import eliminate
    from course.models import read_bif

    model = read_bif(ALARM)
    exact = eliminate(model, EVIDENCE)

    def run(seed: int) -> dict:
        rng = np.random.default_rng(seed)
        start = exact.sample(chains, rng)
        chain = single_site_gibbs(model, size // chains, rng, EVIDENCE, start=start)
        return answer(size, histogram_marginals(chain))

    return run


def agrum_forward(size: int, data: Path) -> Run:
    import pyagrum

    network = pyagrum.loadBN(str(ALARM))

    def counted(generator: Any) -> dict:
        rows, found = range(size)[-EXAMINED:], {}
        for column, name in enumerate(generator.varOrderNames()):
            drawn = np.array([generator.samplesAt(row, column) for row in rows])
            found[name] = {s: np.mean(drawn == i) for i, s in enumerate(network[name].labels())}
        return answer(len(rows), found)

    def run(seed: int) -> Callable[[], dict]:
        pyagrum.initRandom(seed)
        generator = pyagrum.BNDatabaseGenerator(network)
        generator.drawSamples(size)
        return partial(counted, generator)

    return run


def agrum_inference(method: str, size: int, data: Path) -> Run:
    import pyagrum

    pyagrum.setNumberOfThreads(1)
    network = pyagrum.loadBN(str(ALARM))

    def run(seed: int) -> dict:
        pyagrum.initRandom(seed)
        engine = getattr(pyagrum, method)(network)
        engine.setEvidence(EVIDENCE)
        # Only the number of iterations may stop it.
        engine.setMaxIter(size)
        engine.setPeriodSize(size)
        engine.setEpsilon(0)
        engine.setMinEpsilonRate(0)
        if method == "GibbsSampling":  # An iteration is then one sweep in order, as ours is.
            engine.setNbrDrawnVar(network.size() - len(EVIDENCE))
            engine.setDrawnAtRandom(False)
            engine.setBurnIn(0)
        engine.makeInference()
        agreement.require(engine.nbrIterations() == size, engine.messageApproximationScheme())
        found = {
            v: dict(zip(network[v].labels(), engine.posterior(v).tolist(), strict=True))
            for v in network.names()
        }
        return answer(size, found)

    return run


def pgmpy_weighting(size: int, data: Path) -> Run:
    import warnings

    with warnings.catch_warnings(action="ignore", category=FutureWarning):
        from pgmpy.factors.discrete import State
        from pgmpy.readwrite import BIFReader
        from pgmpy.sampling import BayesianModelSampling

    network = BIFReader(str(ALARM)).get_model()
    sampler, evidence = BayesianModelSampling(network), [State(*e) for e in EVIDENCE.items()]

    def counted(frame: Any) -> dict:
        weights = frame["_weight"] / frame["_weight"].sum()
        return answer(size, {v: weights.groupby(frame[v]).sum().to_dict() for v in network})

    def run(seed: int) -> Callable[[], dict]:
        options = {"seed": seed, "show_progress": False, "n_jobs": 1}
        return partial(counted, sampler.likelihood_weighted_sample(evidence, size, **options))

    return run


def answer(draws: int, marginals: Marginals) -> dict:
    return {"draws": draws, "marginals": marginals}


def check_forward(ours: list, theirs: list) -> None:
    """An indicator's variance is at most 1/4."""
    require_exact(ours, theirs, {}, lambda variable, n: 6.5 * math.sqrt(1 / 4 / n))


def check_weighting(ours: list, theirs: list) -> None:
    """No weight is above 1, so the weights raise that variance by at most 1/P(evidence)."""
    require_exact(ours, theirs, EVIDENCE, lambda variable, n: 6.5 * math.sqrt(1 / 4 / 0.34 / n))


def check_gibbs(ours: list, theirs: list) -> None:
    """Some variables mix hundreds of times more slowly than others, so each has its own error.

    A chain can stay long in a rare state, and such an error is far from normal: hence the 0.02.
    """
    variances = gibbs_variances()
    require_exact(ours, theirs, EVIDENCE, lambda v, n: 6.5 * math.sqrt(variances[v] / n) + 0.02)


@cache
def gibbs_variances() -> dict[str, float]:
    """For each variable, n times the largest variance of a state's share of n sweeps."""
    run = our_gibbs(1, SWEEPS, Path())
    pilots = [run(seed)["marginals"] for seed in range(100)]
    return {
        v: SWEEPS * np.var([list(pilot[v].values()) for pilot in pilots], axis=0).max()
        for v in pilots[0]
    }


def require_exact(
    ours: list, theirs: list, evidence: dict[str, str], allowed: Callable[[str, int], float]
) -> None:
    """On both sides, the mean of the repeats is within ``allowed(variable, draws)`` of the truth.

    A normal error passes 6.5 standard deviations less than once in 10¹⁰, and there are 210 of them.
    """
    from course.graphical import marginals
    from course.models import read_bif

    exact = marginals(read_bif(ALARM), evidence)
    for side, answers in (("our", ours), ("their", theirs)):
        draws = sum(each["draws"] for each in answers)
        for v, law in exact.items():
            for state, p in law.items():
                found = np.mean([each["marginals"][v].get(state, 0) for each in answers])
                complaint = f"{side} P({v} = {state}) is {found:.4f}, and should be {p:.4f}"
                agreement.require(abs(found - p) <= allowed(v, draws), complaint)


AGRUM_GIBBS = Peer("pyAgrum", "graphical", partial(agrum_inference, "GibbsSampling"))

CASES = [
    Case(
        "alarm-forward",
        "Forward sampling, ALARM, 10⁵ draws",
        DRAWS,
        our_forward,
        [Peer("pyAgrum", "graphical", agrum_forward)],
        check_forward,
        target=5,
    ),
    Case(
        "alarm-weighting",
        "Likelihood weighting, ALARM, 10⁵ draws",
        DRAWS,
        our_weighting,
        [
            Peer("pgmpy", "graphical", pgmpy_weighting),
            Peer("pyAgrum", "graphical", partial(agrum_inference, "WeightedSampling"), DRAWS // 10),
        ],
        check_weighting,
        target=50,
    ),
    Case(
        "alarm-gibbs-one",
        "Gibbs, ALARM, one chain of 10⁴ sweeps",
        SWEEPS,
        partial(our_gibbs, 1),
        [AGRUM_GIBBS],
        check_gibbs,
        target=10,
    ),
    Case(
        "alarm-gibbs-hundred",
        "Gibbs, ALARM, 100 chains of 100 sweeps",
        SWEEPS,
        partial(our_gibbs, 100),
        [AGRUM_GIBBS],
        check_gibbs,
        target=50,
    ),
]
