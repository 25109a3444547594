"""Checks that two sides agree. A random one fails sides that do with probability FALSE_ALARM."""

import numpy as np
from numpy.typing import ArrayLike

FALSE_ALARM = 1e-6


class Disagreement(Exception):
    """The two sides did not do the same job."""


def require(holds: bool, complaint: str) -> None:
    if not holds:
        raise Disagreement(complaint)


def same_law(ours: ArrayLike, theirs: ArrayLike, what: str = "the draws") -> None:
    """Two vectors of independent draws have one law, which may be discrete.

    The Dvoretzky-Kiefer-Wolfowitz inequality keeps each side's CDF close to the true one.
    """
    a, b = np.sort(ours), np.sort(theirs)
    points = np.concatenate([a, b])
    require(np.isfinite(points).all(), f"{what} are not all finite")
    cdf_a, cdf_b = (np.searchsorted(x, points, "right") / len(x) for x in (a, b))
    gap = np.abs(cdf_a - cdf_b).max()
    allowed = sum(np.sqrt(np.log(4 / FALSE_ALARM) / (2 * len(x))) for x in (a, b))
    require(gap <= allowed, f"the CDFs of {what} differ by {gap:.3g}, over {allowed:.3g}")


def same_mean(ours: ArrayLike, theirs: ArrayLike, what: str = "the estimates") -> None:
    """Two sets of independent estimates, one in each row, have the same mean in every column.

    This is Welch's test, so the false-alarm rate holds as far as the estimates are normal. The
    columns share that rate.
    """
    from scipy import stats  # A peer's environment may lack it.

    a, b = (np.asarray(x, dtype=float).reshape(len(np.asarray(x)), -1) for x in (ours, theirs))
    require(a.shape[1] == b.shape[1], f"{what} number {a.shape[1]} against {b.shape[1]}")
    var_a, var_b = (x.var(axis=0, ddof=1) / len(x) + 1e-24 for x in (a, b))
    freedom = (var_a + var_b) ** 2 / (var_a**2 / (len(a) - 1) + var_b**2 / (len(b) - 1))
    allowed = stats.t.isf(FALSE_ALARM / (2 * a.shape[1]), freedom) * np.sqrt(var_a + var_b)
    for mine, other, limit in zip(a.mean(axis=0), b.mean(axis=0), allowed, strict=True):
        complaint = f"{what} are {mine:.6g} against {other:.6g}, more than {limit:.3g} apart"
        require(abs(mine - other) <= limit, complaint)
