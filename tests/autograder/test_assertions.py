"""The properties as plain assertions."""

import re
from functools import partial

import numpy as np
import pytest
from scipy import stats

from autograder.properties import Continuous, Experiment, FollowsLaw, LikeReference, Returns
from autograder.testing import assert_holds
from course.core import checks
from tests.own_example import PYTEST_FILE

# For each documented test, the function that it is about and a wrong one.
WRONG = {
    "test_draws_are_independent_and_follow_the_law": (
        {"sample": lambda n, rng: np.sort(rng.gamma(2.5, size=n))},
        "Independent",
    ),
    "test_estimate_is_unbiased_and_its_variance_falls_as_one_over_n": (
        {"estimate": lambda n, rng: np.mean(rng.random(min(n, 20)) ** 2)},
        "VarianceAtMost",
    ),
    "test_interval_covers": (
        {"interval": lambda n, rng: rng.normal(size=n).mean() + np.array([-0.5, 0.5])},
        "RateAtLeast",
    ),
    "test_step_leaves_the_normal_invariant": (
        {"step": lambda x, rng: 0.8 * x + rng.normal()},
        "LeavesInvariant",
    ),
}
DRAWS = Experiment("n = 500", (500,), Returns("draw", (500,)))["draw"]


def normal(n, rng):
    return rng.normal(size=n)


@pytest.mark.parametrize("name", re.findall(r"def (test_\w+)", PYTEST_FILE))
def test_documented_tests_pass_and_fail_as_they_should(name, seed):
    module = {}
    exec(PYTEST_FILE, module)
    module["assert_holds"] = partial(assert_holds, seed=seed)
    module[name]()
    wrong, test = WRONG[name]
    module.update(wrong)
    with pytest.raises(AssertionError, match=rf"(?s)^{test} fails.*seed={seed}"):
        module[name]()


def test_a_failure_repeats_with_its_seed_even_from_the_global_generator():
    def shifted(n, rng):
        return np.random.normal(3, size=n)  # noqa: NPY002

    with pytest.raises(AssertionError) as first:
        assert_holds(shifted, LikeReference(DRAWS), reference=normal)
    seed = int(re.search(r"seed=(\d+)", str(first.value))[1])
    with pytest.raises(AssertionError) as again:
        assert_holds(shifted, LikeReference(DRAWS), reference=normal, seed=seed)
    assert str(again.value) == str(first.value)


def test_nothing_is_ruled_out(seed):
    def with_the_course(n, rng):
        return normal(checks.count(n, "n"), rng)

    assert_holds(with_the_course, LikeReference(DRAWS), reference=normal, seed=seed)


@pytest.mark.parametrize(
    ("function", "message"), [(lambda n, rng: 1 / 0, "ZeroDivision"), (lambda n, rng: 0, "shape")]
)
def test_a_sampler_that_gives_no_results_fails(function, message, seed):
    with pytest.raises(AssertionError, match=message):
        assert_holds(function, LikeReference(DRAWS), reference=normal, seed=seed)


def test_bad_input_is_refused():
    with pytest.raises(ValueError, match="one or more tests"):
        assert_holds(normal)
    with pytest.raises(ValueError, match="reference="):
        assert_holds(normal, LikeReference(DRAWS))


@pytest.mark.parametrize(
    "cdf", [lambda x: np.where(np.abs(x) < 50, stats.norm.cdf(x), 0), stats.bernoulli(0.5).cdf]
)
def test_a_cdf_that_falls_or_jumps_is_refused(cdf):
    draws = Experiment("n = 9", (9,), Returns("draw", (9,)))["draw"]
    with pytest.raises(ValueError, match="does not rise continuously"):
        assert_holds(lambda n, rng: rng.normal(size=n), FollowsLaw(draws, Continuous(cdf)))
