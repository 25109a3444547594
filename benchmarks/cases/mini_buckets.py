"""Mini-bucket draws against pyGMs, the bound that they come with, and ln Z on the UAI models."""

from pathlib import Path

import numpy as np

from benchmarks.harness import Case, Peer, Run, Script, agreement

GRID, I_BOUND = "uai/Grids_12.uai", 8
EXAMINED = 2000  # Of a run's weights.


def ours(size: int, data: Path) -> Run:
    from course.graphical import min_fill_order, weighted_mini_buckets
    from course.models import read_uai

    model = read_uai(data / GRID)
    proposal = weighted_mini_buckets(model, I_BOUND, order=min_fill_order(model)).proposal()
    return lambda seed: proposal.draw(size, np.random.default_rng(seed))[1][-EXAMINED:]


def theirs(size: int, data: Path) -> Run:
    from benchmarks.grids_against_pygms import peer_buckets
    from course.graphical import min_fill_order
    from course.models import read_uai

    buckets, _ = peer_buckets(data / GRID, min_fill_order(read_uai(data / GRID)), I_BOUND)

    def run(seed: int) -> list[float]:
        np.random.seed(seed)  # noqa: NPY002 (pyGMs draws from the global generator.)
        draws = (buckets.sample() for _ in range(size))
        return [buckets.model.logValue(x) - log_q for x, log_q in draws]

    return run


def check(ours: list, theirs: list) -> None:
    """The two proposals differ, but the weights of both have the mean Z."""
    mine, other = np.concatenate(ours), np.concatenate(theirs)
    unit = np.logaddexp.reduce(mine) - np.log(len(mine))
    agreement.same_mean(np.exp(mine - unit), np.exp(other - unit), "the mean weights")


CASES = [
    Case(
        "mini-bucket-draws",
        "Mini-bucket draws, `Grids_12`, 10⁴ with their weights",
        10**4,
        ours,
        [Peer("pyGMs", "graphical", theirs, size=40)],
        check,
        target=5000,
        needs=[GRID],
    ),
    Script("mini-bucket-bounds", "benchmarks.grids_against_pygms", needs=[GRID]),
    Script("uai", "benchmarks.uai", needs=["uai", "answers.json"]),
]
