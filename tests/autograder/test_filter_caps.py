"""The caps of the filter exercises are as their contracts say, with room for every choice."""

from functools import partial

import numpy as np
import pytest
from scipy import special

from autograder import EXERCISES
from autograder.engine.evidence import Evidence
from autograder.engine.judge import judge
from autograder.engine.probe import STUDENT, run_trusted
from autograder.exercises.ch08 import guided_filter
from autograder.exercises.ch08._switch import HIGH, LEVELS, LOW, log_likelihood
from autograder.exercises.ch08.bootstrap_filter import REFERENCE_ERRORS, SHORT, SLACK
from autograder.stats.means import mean_at_most_p
from course import filtering
from course.models import HiddenMarkovModel
from tests.statistical import FALSE_ALARM, assert_mean
from tests.variants.ch08.guided_filter import right_full_ratio_below_a_quarter

CASES = [(problem, n) for problem, sizes in REFERENCE_ERRORS.items() for n in sizes]


def binomial_rows(n, p):
    k, p = np.arange(n + 1), np.reshape(p, (-1, 1))
    log_choices = special.gammaln(n + 1) - special.gammaln(k + 1) - special.gammaln(n - k + 1)
    return np.exp(log_choices + k * np.log(p / (1 - p)) + n * np.log1p(-p))


def exact_errors(problem, n):
    """Under multinomial resampling the number k of HIGH particles is a Markov chain.

    The rows of `moments` are E[Lʲ; k] for j = 0, 1, 2, where L is the log-likelihood so far.
    """
    k, squares = np.arange(n + 1), []
    moments = np.vstack([binomial_rows(n, problem.first), np.zeros((2, n + 1))])
    for y, truth in zip(problem.observations, problem.means, strict=True):
        low, high = np.exp(log_likelihood(y, LEVELS))
        total = low * (n - k) + high * k
        share, gained = high * k / total, np.log(total / n)
        p, first, second = moments
        squares.append(p @ (LOW + (HIGH - LOW) * share - truth) ** 2)
        moments = np.array([p, first + p * gained, second + 2 * first * gained + p * gained**2])
        moments @= binomial_rows(n, (1 - share) * problem.after_low + share * problem.after_high)
    truth = problem.exact.log_likelihood
    return np.mean(squares), moments.sum(axis=1) @ [truth**2, -2 * truth, 1]


@pytest.mark.parametrize(("problem", "n"), CASES)
def test_stored_errors_are_the_exact_ones_rounded_up(problem, n):
    ratios = np.divide(REFERENCE_ERRORS[problem][n], exact_errors(problem, n))
    assert ((ratios >= 1) & (ratios < 1.001)).all()


def test_the_reference_has_the_computed_error(rng):
    arguments, reference = SHORT.experiment(2, 1).arguments, EXERCISES["bootstrap_filter"].reference
    errors = [np.mean((reference(*arguments, rng).means - SHORT.means) ** 2) for _ in range(1500)]
    largest = np.mean(np.maximum(HIGH - SHORT.means, SHORT.means - LOW) ** 2)
    assert_mean(errors, exact_errors(SHORT, 2)[0], 0, largest)


def noisiest_choice(problem, n, threshold, runs, rng):
    """Many filters at once, with multinomial resampling and the mean taken afterwards."""
    high, weights = rng.random((runs, n)) < problem.first, np.full((runs, n), 1 / n)
    means, total = [], 0
    for y in problem.observations:
        weights *= np.exp(log_likelihood(y, LEVELS))[high.astype(int)]
        total += np.log(weights.sum(axis=1))
        weights /= weights.sum(axis=1, keepdims=True)
        due = 1 / (weights**2).sum(axis=1) < threshold * n
        high[due] = rng.random((due.sum(), n)) < (weights * high).sum(axis=1, keepdims=True)[due]
        weights[due] = 1 / n
        means.append(LOW + (HIGH - LOW) * (weights * high).sum(axis=1))
        high = rng.random((runs, n)) < np.where(high, problem.after_high, problem.after_low)
    return np.transpose(means), total


@pytest.mark.parametrize("threshold", [0.25, 2])
@pytest.mark.parametrize(("problem", "n"), CASES)
def test_the_noisiest_choices_need_only_two_thirds_of_the_cap(problem, n, threshold, rng):
    means, totals = noisiest_choice(problem, n, threshold, 200, rng)
    errors = (
        ((means - problem.means) ** 2).mean(axis=1),
        (totals - problem.exact.log_likelihood) ** 2,
    )
    for squares, reference in zip(errors, REFERENCE_ERRORS[problem][n], strict=True):
        assert mean_at_most_p(squares, 2 / 3 * SLACK * reference) > FALSE_ALARM


def test_the_default_bootstrap_filter_passes(seed):
    exercise = EXERCISES["bootstrap_filter"]
    run = partial(run_trusted, exercise, function=filtering.bootstrap_filter, seed=seed)
    verdict = judge(exercise, Evidence([run(e, party=STUDENT) for e in exercise.experiments]), seed)
    assert verdict.passed, verdict.message


def test_the_guided_truth_agrees_with_a_grid():
    problem = guided_filter.SHORT
    model = guided_filter._BentWalk(problem.f, problem.z0, problem.state_var, problem.noise_var)
    grid = 0.5 + 0.04 * (np.arange(-250, 250) + 0.5)  # f jumps halfway between two points
    exact = filtering.forward_algorithm(
        HiddenMarkovModel.on_grid(model, grid), problem.observations
    )
    means, likelihood = guided_filter._exact(problem)
    assert means == pytest.approx(exact.beliefs @ grid, abs=1e-3)
    assert np.log(likelihood) == pytest.approx(exact.log_likelihood, abs=1e-3)


def always_multinomial(f, z0, q, r, observations, n, rng):
    z, means = np.full(n, z0), []
    for y in observations:
        centre = f(z)
        w = special.softmax(-((y - centre) ** 2) / (2 * (q + r)))
        z = rng.normal((r * centre + q * y) / (q + r), np.sqrt(q * r / (q + r)))
        means.append(w @ z)
        z = z.repeat(rng.multinomial(n, w))
    return (means,)


@pytest.mark.parametrize("solution", [right_full_ratio_below_a_quarter, always_multinomial])
@pytest.mark.parametrize(
    ("name", "n"), [("SHORT", 20), ("SHORT", 400), ("MEMORY", 400), ("LONG", 150)]
)
def test_the_noisiest_choices_need_only_two_thirds_of_the_guided_cap(name, n, solution, rng):
    problem = getattr(guided_filter, name)
    arguments, truth = problem.experiment(n, 1).arguments, guided_filter._exact(problem)[0]
    runs = [solution(*arguments, rng)[0] for _ in range(100)]
    squares = ((runs - truth) ** 2).mean(axis=1)
    assert mean_at_most_p(squares, 2 / 3 * 3 * problem.noise_var / n) > FALSE_ALARM
