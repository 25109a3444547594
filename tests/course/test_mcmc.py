import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy import integrate, stats

from course import chains, mcmc
from course.core import Chain
from course.examples.importance import Normal
from course.examples.mcmc import Beads, OneReading, gamma_log_density
from course.transforms.categorical import sample_rows
from tests.statistical import assert_categorical, assert_continuous, assert_mean

normal = Normal().log_density


def flat(x):
    return np.zeros(len(x))


def jitter(x, rng):
    return x + rng.standard_normal(x.shape)


@given(arrays(int, 4, elements=st.integers(0, 9)), arrays(int, (4, 4), elements=st.integers(0, 5)))
def test_the_matrix_keeps_the_smaller_flow_of_each_pair(weights, counts):
    weights[0] += 1
    counts[:, 1] += 1
    proposal = counts / counts.sum(axis=1, keepdims=True)
    matrix = mcmc.metropolis_transition(weights, proposal)
    assert chains.satisfies_detailed_balance(weights / weights.sum(), matrix)
    flow, off = weights[:, None] * proposal, ~np.eye(4, dtype=bool)
    assert (weights[:, None] * matrix)[off] == pytest.approx(np.minimum(flow, flow.T)[off])
    assert matrix[weights == 0] == pytest.approx(proposal[weights == 0])


@pytest.mark.parametrize("offset", [-1000, 1000])
@pytest.mark.parametrize("start", [0, 1, 3])
def test_short_paths_have_the_exact_law(start, offset, rng):
    weights = np.array([3, 5, 0, 2])
    q = np.array([[1, 4, 2, 3], [3, 0, 0, 7], [5, 0, 0, 5], [0, 6, 3, 1]]) / 10
    with np.errstate(divide="ignore"):
        log_p, log_q = np.log(weights) + offset, np.log(q)
    run = mcmc.metropolis_hastings(
        lambda x: log_p[x],
        lambda x, rng: sample_rows(q[x], rng),
        lambda to, origin: log_q[origin, to],
        start,
        3,
        rng,
        chains=50_000,
    )
    a = mcmc.metropolis_transition(weights, q)
    assert_categorical(run.states @ [16, 4, 1], np.einsum("i,ij,jk->ijk", a[start], a, a))


def test_both_proposals_converge_from_a_whole_number(rng):
    walk = mcmc.random_walk_metropolis(gamma_log_density, 1, 150, rng, 5000, step=3)
    assert_continuous(walk.states[:, -1], stats.gamma(3).cdf)
    q = Normal(1, 2)
    free = mcmc.independence_metropolis(normal, q.sample, q.log_density, 1, 40, rng, 5000)
    assert_continuous(free.states[:, -1], stats.norm.cdf)


def test_acceptance_rate_has_its_closed_form(rng):
    run = mcmc.random_walk_metropolis(normal, rng.normal(size=50_000), 1, rng, 50_000, step=2.4)
    assert_mean(run.moves.accepted.ravel(), 2 / np.pi * np.arctan(2 / 2.4), 0, 1)


def test_parallel_chains_take_their_own_steps(rng):
    cov = np.array([[1, 0.5], [0.5, 1]])
    run = mcmc.random_walk_metropolis(flat, np.zeros((8, 2)), 2000, rng, 8, cov=cov)
    assert len(np.unique(run.states[:, 0], axis=0)) == 8
    steps = run.moves.proposals - run.moves.origins
    for direction in np.array([[1, 0], [0, 1], [1, -1]]):
        law = stats.norm(0, np.sqrt(8 * direction @ cov @ direction))
        assert_continuous(steps.sum(axis=0) @ direction, law.cdf)


def test_parallel_chains_make_their_own_decisions(rng):
    log_p = np.log([2, 1])
    run = mcmc.metropolis_hastings(lambda x: log_p[x], lambda x, rng: 1 - x, None, 0, 1, rng, 2000)
    assert_categorical(run.states, [0.5, 0.5])


def test_a_proposal_that_shares_its_draw_is_refused(rng):
    with pytest.raises(ValueError, match="same steps"):
        mcmc.metropolis_hastings(normal, lambda x, rng: x + rng.normal(), None, 0, 100, rng, 3)


def test_the_record_replays_the_chain_even_if_propose_works_in_place(rng):
    def propose(x, rng):
        x += rng.standard_normal(x.shape)
        return x

    log_p = Normal(np.zeros(3)).log_density
    whole = mcmc.metropolis_hastings(log_p, propose, None, np.ones((2, 3)), 60, rng, 2)
    assert (whole.moves.origins[:, 0] == 1).all()
    assert (whole.moves.origins[:, 1:] == whole.states[:, :-1]).all()
    for run in (whole, whole.discard(7), whole.thin(4)):
        moves = run.moves
        chosen = np.where(moves.accepted[..., None], moves.proposals, moves.origins)
        assert (run.states == chosen).all()
        assert moves.log_ratios == pytest.approx(log_p(moves.proposals) - log_p(moves.origins))
    assert 0 < whole.acceptance_rate < 1


def test_whole_states_stay_whole_until_a_proposal_is_not(rng):
    assert sample(rng, flat, lambda x, rng: x + 1, x0=0, n=3).states.dtype.kind == "i"
    run = sample(rng, flat, lambda x, rng: x + (1 if x[0] < 2 else 0.5), x0=0, n=4)
    assert run.states.tolist() == run.moves.proposals.tolist() == [[1, 2, 2.5, 3]]


def test_q_need_not_be_defined_outside_the_target(rng):
    run = mcmc.metropolis_hastings(
        gamma_log_density,
        lambda x, rng: x + 3 * np.sqrt(x) * rng.standard_normal(x.shape),
        lambda to, origin: -((to - origin) ** 2) / (18 * origin) - np.log(origin) / 2,
        rng.gamma(3, size=10_000),
        5,
        rng,
        chains=10_000,
    )
    assert_continuous(run.states[:, -1], stats.gamma(3).cdf)


def test_reverse_importance_is_unbiased_for_the_reciprocal(rng):
    model, p0 = OneReading(), Normal(2, 0.8)
    starts = rng.normal(200 / 101, np.sqrt(100 / 101), 3000)
    run = mcmc.random_walk_metropolis(model.log_density, starts, 3, rng, 3000, step=2)
    estimates = [
        mcmc.reverse_importance_estimate(model.log_density, p0.log_density, path).value
        for path in run.states
    ]
    assert_mean(np.multiply(estimates, model.normaliser), 1, 0, 1.3)


def test_reverse_importance_allows_for_correlation(rng):
    p0 = Normal(0, 0.7).log_density
    run = mcmc.random_walk_metropolis(normal, 0, 3000, rng, 4, step=0.7)
    terms = run.values(lambda x: np.exp(p0(x) - normal(x)))
    found = mcmc.reverse_importance_estimate(normal, p0, run)
    assert tuple(found) == pytest.approx(tuple(mcmc.chain_estimate(terms)))
    assert tuple(mcmc.reverse_importance_estimate(normal, normal, run)) == (1, 0)


def test_harmonic_mean_is_right_for_exact_shares():
    # A flat prior on two states, and likelihoods 1 and 3 times exp(−2000).
    found = mcmc.log_harmonic_mean(lambda x: np.log(x) - 2000, [1, 3, 3, 3])
    assert found == pytest.approx(np.log(2) - 2000, abs=1e-9)


def test_the_beads_answer_agrees_with_quadrature():
    grid = np.linspace(-4, 4, 61)
    x = np.stack(np.meshgrid(grid, grid, grid), axis=-1).reshape(-1, 3)
    mean = np.average((x**2).mean(axis=1), weights=np.exp(Beads(3).log_density(x)))
    assert Beads(3).mean_square == pytest.approx(mean)
    z, _ = integrate.quad(lambda x: np.exp(OneReading().log_density(x)), -10, 14)
    assert OneReading().normaliser == pytest.approx(z)


def sample(rng, log_p=normal, propose=jitter, log_q=None, x0=0.0, n=50, chains=None):
    return mcmc.metropolis_hastings(log_p, propose, log_q, x0, n, rng, chains)


def walk(rng, **size):
    return mcmc.random_walk_metropolis(flat, [0, 0], 5, rng, **size)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda r: sample(r, log_p=gamma_log_density, x0=-1), "start where"),
        (lambda r: sample(r, x0=np.nan), "x0 is NaN"),
        (lambda r: sample(r, n=0), "at least 1"),
        (lambda r: sample(7), "Generator"),
        (lambda r: sample(r, x0=[0, 1], chains=3), "each of the 3 chains"),
        (lambda r: sample(r, x0=[0, 1]), "one number for each"),
        (lambda r: sample(r, propose=lambda x, r: r.normal()), "keep the shape"),
        (lambda r: sample(r, propose=lambda x, r: x * np.nan), "proposals.* is NaN"),
        (lambda r: sample(r, log_p=lambda x: np.where(x == 0, 0, np.nan)), "step 1 .* nan"),
        (lambda r: sample(r, log_p=lambda x: np.where(x == 0, 0, np.inf)), "step 1 .* inf"),
        (lambda r: sample(r, log_q=lambda a, b: np.where(a == 0, 0, -np.inf)), "log_q must be"),
        (lambda r: sample(r, log_q=lambda a, b: (a - b).sum()), "one number for each row"),
        (lambda r: walk(r), "either step or cov"),
        (lambda r: walk(r, step=0), "above zero"),
        (lambda r: walk(r, step=[1, 2, 3]), "state's shape"),
        (lambda r: walk(r, cov=np.eye(3)), "vectors of 3"),
        (lambda r: walk(r, cov=np.ones((2, 2))), "singular"),
        (
            lambda r: mcmc.independence_metropolis(normal, None, gamma_log_density, -1, 5, r),
            "leave",
        ),
        (lambda r: mcmc.chain_from_proposals(normal, [1, 2], None, 0, [0.5]), "one uniform"),
        (lambda r: mcmc.metropolis_transition([-1, 2], np.eye(2)), "logarithms"),
        (lambda r: mcmc.metropolis_transition([0, 0], np.eye(2)), "zero"),
        (lambda r: mcmc.metropolis_transition([1, 2, 3], np.eye(2)), "k × k"),
        (lambda r: mcmc.reverse_importance_estimate(gamma_log_density, flat, [-1]), "own draw"),
        (lambda r: mcmc.reverse_importance_estimate(flat, gamma_log_density, [-1]), "every state"),
        (lambda r: mcmc.reverse_importance_estimate(normal, flat, [99]), "cannot hold"),
        (lambda r: mcmc.reverse_importance_estimate(normal, flat, [1] * 20), "never moved"),
        (lambda r: mcmc.reverse_importance_estimate(normal, flat, []), "one or more"),
        (lambda r: Chain(np.arange(5)), "single path"),
        (lambda r: Chain(np.eye(3), sample(r).moves), "one entry for each"),
        (lambda r: Chain(np.eye(3)).acceptance_rate, "no record"),
        (lambda r: Chain(np.eye(3)).discard(3), "below the length"),
        (lambda r: Chain(np.eye(3)).thin(4), "at most the length"),
    ],
)
def test_bad_arguments(call, cause, rng):
    with pytest.raises(ValueError, match=cause):
        call(rng)
