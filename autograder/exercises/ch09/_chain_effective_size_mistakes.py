"""The known mistakes of `chain_effective_size`, each in one stage of the estimator."""

from typing import Any

import numpy as np

from autograder.properties import Mistake, mistake
from course import mcmc
from course.core import Array

SECTION = "9.7 What is a chain worth?"


def _pairs(rho: Array) -> Array:
    return rho[:-1:2] + rho[1::2]


def _before_first_drop(terms: Array) -> Array:
    return terms[~np.logical_or.accumulate(terms <= 0)]


def _lowered(terms: Array) -> Array:
    return np.minimum.accumulate(_before_first_drop(terms))


def _estimator(name: str, explanation: str, **stage: Any) -> Mistake:
    """The stages: `rho` from the values, `kept` pairs from rho, and `size` from their sum and n."""

    @mistake(name, explanation, SECTION, **stage)
    def estimate(
        values: Array,
        rho: Any = mcmc.autocorrelation,
        kept: Any = lambda rho: _lowered(_pairs(rho)),
        size: Any = lambda total, n: n / (2 * total - 1),
    ) -> Any:
        return size(kept(rho(values)).sum(), len(values))

    return estimate


def _uncentred(values: Array) -> Array:
    return np.correlate(values, values, "full")[len(values) - 1 :] / len(values)


def _covariances(values: Array) -> Array:
    return mcmc.autocorrelation(values) * values.var()


def _terms(values: Array) -> Array:
    return np.arange(len(values), 0, -1)


def _wrapped(values: Array) -> Array:
    rho = mcmc.autocorrelation(values)
    return rho + np.append(0, rho[:0:-1])


def _of_slices(values: Array, own_spread: bool) -> Array:
    """The two slices at each lag are centred on their own means, and perhaps scaled too."""
    x, m = values - values.mean(), _terms(values)
    heads, tails = (each.cumsum()[::-1] for each in (x, x[::-1]))
    products = len(x) * _uncentred(x) - heads * tails / m
    if not own_spread:
        return products / products[0]
    first, second = ((each**2).cumsum()[::-1] for each in (x, x[::-1]))
    spreads = np.array([first - heads**2 / m, second - tails**2 / m])
    return np.where(spreads.min(axis=0) > 1e-6, products / np.sqrt(spreads.prod(axis=0)), np.nan)


def _one_too_many(rho: Array) -> Array:
    kept = _lowered(_pairs(rho))
    return np.append(kept, _pairs(rho)[len(kept) :][:1])


def _by_neighbour(rho: Array) -> Array:
    pairs = _before_first_drop(_pairs(rho))
    return np.minimum(pairs, np.append(np.inf, pairs[:-1]))


def _before_first_rise(rho: Array) -> Array:
    pairs = _before_first_drop(_pairs(rho))
    return pairs[np.logical_and.accumulate(np.diff(pairs, prepend=np.inf) <= 0)]


MISTAKES = [
    _estimator(
        "mean_not_subtracted",
        "You multiply the values themselves. A covariance is made of deviations from the mean.",
        rho=(lambda x: _uncentred(x) / np.mean(x**2), lambda x: _uncentred(x) / x.var()),
    ),
    _estimator(
        "divisor_shrinks",
        "You average the n − k products at lag k. Divide their sum by n, which damps the noisy "
        "lags.",
        rho=[lambda x: mcmc.autocorrelation(x) * len(x) / _terms(x)],
    ),
    _estimator(
        "slices_centred_apart",
        "You centre the two slices at each lag on their own means, as np.corrcoef and np.cov do. "
        "Every lag uses the mean and the variance of the whole chain, and the divisor n.",
        rho=(
            # A constant slice has no correlation, which may end the sum, spoil it or be ignored.
            *(lambda x, v=v: np.nan_to_num(_of_slices(x, True), nan=v) for v in (-9, np.nan, 9)),
            lambda x: _of_slices(x, False),
            lambda x: _of_slices(x, False) * len(x) / _terms(x),
            lambda x: _of_slices(x, False) * (len(x) - 1) / (_terms(x) - 1),
        ),
    ),
    _estimator(
        "lags_wrap_round",
        "Your lags pair the end of the chain with its start, as np.roll does, or a Fourier "
        "transform without padding. Lag k has only n − k products.",
        rho=[_wrapped],
    ),
    _estimator(
        "not_divided_by_variance",
        "Your autocorrelation at lag 0 is not 1. Divide each autocovariance by that at lag 0, "
        "which is the variance, with the same divisor n.",
        rho=(
            _covariances,
            lambda x: _covariances(x) / x.std(),
            lambda x: _covariances(x) / x.var(ddof=1),
            lambda x: _covariances(x) * len(x) / x.var(),
            lambda x: _covariances(x) * len(x) / (len(x) - 1) / x.var(),
        ),
    ),
    _estimator(
        "lags_cut_short",
        "You look at a limited number of lags. A slow chain needs more: go on until a pair is not "
        "positive.",
        kept=[lambda rho, k=k: _lowered(_pairs(rho[:k])) for k in (10, 20, 50, 100, 200)]
        + [lambda rho: _lowered(_pairs(rho[: len(rho) // 4]))],
    ),
    _estimator(
        "lags_not_paired",
        "You judge the autocorrelations one at a time. A single one may truly be negative: it is "
        "the sums of neighbouring pairs that must be positive.",
        kept=(_before_first_drop, _lowered),
    ),
    _estimator(
        "pairs_start_at_lag_one",
        "Your pairs begin with lags 1 and 2. The first pair is lags 0 and 1.",
        kept=(
            lambda rho: np.append(1, _lowered(_pairs(rho[1:]))),
            lambda rho: _lowered(_pairs(rho[1:])),
        ),
    ),
    _estimator(
        "pairs_overlap",
        "Your pairs overlap, so most lags count twice. After lags 0 and 1 come lags 2 and 3.",
        kept=[lambda rho: _lowered(rho[:-1] + rho[1:])],
    ),
    _estimator(
        "pairs_not_lowered",
        "You stop in the right place, but let a pair exceed an earlier one. The true pairs "
        "decrease, so a rise is noise: lower each to the least of all so far.",
        kept=(lambda rho: _before_first_drop(_pairs(rho)), _by_neighbour),
    ),
    _estimator(
        "stops_at_a_rise",
        "You stop when a pair rises. Lower that pair and go on: only one that is not positive "
        "ends the sum.",
        kept=[_before_first_rise],
    ),
    _estimator(
        "stops_too_late",
        "Your sum goes beyond the last of the first run of positive pairs. Leave out the first "
        "pair that is not positive, and all that come after it.",
        kept=(
            _one_too_many,
            lambda rho: _lowered(_pairs(rho)[_pairs(rho) > 0]),
            lambda rho: _pairs(rho)[_pairs(rho) > 0],
            lambda rho: np.minimum.accumulate(_pairs(rho)),
        ),
    ),
    _estimator(
        "stops_too_early",
        "You leave out the last positive pair. Keep all those before the first that is not.",
        kept=[lambda rho: _lowered(_pairs(rho))[:-1]],
    ),
    _estimator(
        "lag_zero_miscounted",
        "Your τ is off by a constant. Doubling the pairs counts ρ₀ = 1 twice, and it belongs in τ "
        "once.",
        size=[lambda total, n, k=k: n / (2 * total + k) for k in (0, 1, -2)],
    ),
    _estimator(
        "pairs_not_doubled",
        "You count each lag once. A value is correlated with those before it and those after it, "
        "so every lag but 0 enters τ twice.",
        size=[lambda total, n, k=k: n / (total + k) for k in (0, -1, 1)],
    ),
    _estimator(
        "time_for_size",
        "Your result grows with τ, the number of steps for each effective draw. The size is the "
        "number of those draws, so it falls as τ grows.",
        size=[lambda total, n, k=k: (2 * total - 1) * n**k for k in (0, 1, -1)],
    ),
    _estimator(
        "share_for_size",
        "You return what one step is worth. The effective size is the worth of all n.",
        size=[lambda total, n: 1 / (2 * total - 1)],
    ),
    _estimator(
        "capped_at_n",
        "You never return more than n. A chain that tends to alternate has τ below 1, and is worth "
        "more than independent draws.",
        size=[lambda total, n: min(n, n / (2 * total - 1))],
    ),
    _estimator(
        "size_rounded",
        "You round the effective size. Return it as it is: it need not be a whole number.",
        size=[
            lambda total, n, how=how: how(n / (2 * total - 1))
            for how in (np.round, np.floor, np.ceil)
        ],
    ),
]
