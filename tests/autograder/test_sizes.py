"""The sizes and catch rates that the audit computes, against enumeration of every outcome."""

import itertools

import numpy as np
import pytest
from scipy import stats

from autograder.engine.exercise import Data
from autograder.properties import (
    Equals,
    Experiment,
    Finite,
    FollowsLaw,
    Holds,
    LikeReference,
    RateAtLeast,
    Returns,
    TailsMatch,
    VarianceScales,
)
from autograder.properties.distribution import SINGLE_SHARE
from autograder.stats import sizes, two_sample

N, LEVEL = 24, 0.02
VALUES = Experiment("n = 1", (), Returns("value"), calls=N)["value"]
PROBS = np.array([0.15, 0.35, 0.5])
TABLES = np.array([(a, b, N - a - b) for a in range(N + 1) for b in range(N + 1 - a)])


def data_of(values):
    return Data(lambda _: (np.asarray(values, dtype=float),), None)


def rejection_rate(test, probs=PROBS, level=LEVEL):
    samples = (np.repeat([0, 1, 2], table) for table in TABLES)
    rejected = [test.run(data_of(x), level).p_value <= level for x in samples]
    return stats.multinomial.pmf(TABLES, N, probs)[rejected].sum()


@pytest.mark.parametrize("probs", [(0.2, 0.3, 0.1, 0.4), (0.0, 0.9, 0.1, 0.0)])
def test_the_chance_of_leaving_the_ranges(probs):
    n, cells = 9, (np.array([0, 1, 0, 0]), np.array([4, 8, 2, 6]))
    totals = (np.array([0, 3, 4]), np.array([3, 8, 9]))
    tables = np.array([x for x in itertools.product(range(n + 1), repeat=4) if sum(x) == n])
    running = tables.cumsum(axis=1)[:, :-1]
    stays = ((cells[0] <= tables) & (tables <= cells[1])).all(axis=1)
    stays &= ((totals[0] <= running) & (running <= totals[1])).all(axis=1)
    expected = stats.multinomial.pmf(tables[~stays], n, probs).sum()
    assert 0 < expected < 1
    assert sizes.multinomial_exit(n, probs, cells, totals) == pytest.approx(expected)


def test_tiny_sizes_keep_their_digits():
    n, p = 600_000, 0.01
    low, high = sizes.accepted_counts(n, p, 1e-9)
    expected = stats.binom.cdf(low - 1, n, p) + stats.binom.sf(high, n, p)
    assert sizes.nested_exit(n, [p], 1e-9) == pytest.approx(expected, rel=1e-6, abs=0)


@pytest.mark.parametrize(
    "test",
    [
        TailsMatch(VALUES, {0.5: 0.85, 1.5: 0.5}),
        RateAtLeast(VALUES.experiment.values("value is 2", lambda x: x == 2), 0.5),
        VarianceScales({1: (VALUES, Finite.categorical(PROBS))}, truth=1.35),
    ],
    ids=lambda test: type(test).__name__,
)
def test_the_size_is_exact(test):
    size = test.size(data_of(np.zeros(N)), LEVEL)
    assert 0 < size == pytest.approx(rejection_rate(test))


@pytest.mark.parametrize("labels", [None, "abc"])
def test_the_size_of_a_law_is_exact_but_for_the_test_of_all_cells(labels):
    test = FollowsLaw(VALUES, Finite.categorical(PROBS, labels))
    size = test.size(data_of(np.zeros(N)), LEVEL)
    assert size - (1 - SINGLE_SHARE) * LEVEL - 1e-12 <= rejection_rate(test) <= size <= LEVEL


def test_the_size_of_the_two_sample_test_is_exact():
    n, level = 7, 0.3
    rejected = []
    for first in itertools.combinations(range(1, 2 * n + 1), n):
        gap, _ = two_sample.largest_gap(np.array(first), np.setdiff1d(range(1, 2 * n + 1), first))
        rejected.append(two_sample.gap_p(gap, n) <= level)
    size = LikeReference(VALUES).size(data_of(np.zeros(n)), level)
    assert 0 < size == pytest.approx(np.mean(rejected))


def test_the_bound_on_a_miss_holds_and_is_not_idle(rng):
    """It is wrong at most once in a million."""
    test, wrong = FollowsLaw(VALUES, Finite.categorical(PROBS)), [0.7, 0.2, 0.1]
    tallies = [test.tally(data_of(rng.choice(3, N, p=wrong)), LEVEL) for _ in range(200)]
    assert 1 - rejection_rate(test, wrong) <= sum(tallies[1:], tallies[0]).miss_rate < 0.05


@pytest.mark.parametrize("test", [Holds(VALUES), Equals(VALUES, 1)])
def test_an_exact_test_is_missed_only_if_no_call_breaks_it(test):
    every_call = test.tally(data_of(np.zeros(N)), LEVEL)
    # The lower Clopper–Pearson limit of N in N is the N-th root of the doubt.
    assert every_call.miss_rate == pytest.approx((1 - 5e-7 ** (1 / N)) ** N, abs=0)
    assert test.tally(data_of(np.ones(N)), LEVEL).miss_rate == 1


def test_draws_of_one_call_give_no_tally():
    draws = Experiment("n = 5", (), Returns("draw", (5,)), calls=2)["draw"]
    assert FollowsLaw(draws, Finite.categorical(PROBS)).tally(data_of(np.ones((2, 5))), 0.1) is None
