"""Mini-buckets and the other proposals, held against enumeration on random small models."""

import itertools
import json

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import logsumexp

from course.core import WeightedSample
from course.examples.networks import burglary, ising_grid, random_model
from course.graphical import (
    Proposal,
    Step,
    TooWideError,
    adapt_proposal,
    belief_propagation,
    eliminate,
    estimate_log_partition,
    estimate_marginals,
    guided_sample,
    induced_width,
    join_graph_propagation,
    log_bernstein_interval,
    log_partition,
    marginals,
    mean_field,
    starting_proposal,
    weighted_mini_buckets,
)
from course.graphical.clusters import split_buckets
from course.models import Factor, GraphicalModel, ImpossibleEvidenceError, read_bif, read_uai
from tests.statistical import FALSE_ALARM, assert_categorical, assert_mean

CALLS = {"JohnCalls": "yes", "MaryCalls": "yes"}

PROPOSALS = {
    "mini-buckets": lambda m, e, rng: weighted_mini_buckets(m, 1, e).proposal(),
    "loopy": lambda m, e, rng: belief_propagation(m, e, sweeps=5).proposal(),
    "join graph": lambda m, e, rng: join_graph_propagation(m, 2, e, sweeps=5).proposal(0),
    "mean field": lambda m, e, rng: mean_field(m, e, sweeps=5).proposal(),
    "starting": lambda m, e, rng: starting_proposal(m, e),
    "adaptive": lambda m, e, rng: adapt_proposal(starting_proposal(m, e), 4, 9, rng).proposal,
}
each_proposal = pytest.mark.parametrize("make", PROPOSALS.values(), ids=PROPOSALS)


def problems(count, rng):
    """Models with zeros and up to three states, possible evidence, and ln p~ everywhere."""
    for k in range(count):
        model = random_model(int(rng.integers(4, 8)), rng, directed=k % 3 == 0)
        x = model.configurations()
        log_p = model.log_p(x)
        row = rng.choice(x[np.isfinite(log_p)])
        evidence = {v: int(row[v]) for v in range(k % 2)}
        agrees = (x[:, list(evidence)] == list(evidence.values())).all(axis=1)
        yield model, evidence, x, np.where(agrees, log_p, -np.inf)


def random_tree(rng):
    """Each factor joins one old variable to one or two new ones."""
    scopes, count = [[0]], 1
    for new in rng.integers(1, 3, size=4).tolist():
        scopes.append([*range(count, count + new), int(rng.integers(count))])
        count += new
    sizes, factors = rng.integers(2, 4, count), []
    for scope in scopes:
        table = rng.lognormal(size=sizes[scope]) * (rng.random(sizes[scope]) > 0.2)
        table.flat[0] = 1
        factors.append(Factor.from_table(scope, table))
    return GraphicalModel({v: range(size) for v, size in enumerate(sizes)}, factors)


def assert_same_marginals(found, exact):
    assert list(found) == list(exact)
    for v in exact:
        assert found[v] == pytest.approx(exact[v], abs=1e-7)


@pytest.mark.parametrize("match", [False, True])
def test_the_bound_is_above_z_and_above_every_weight(match, rng):
    loose = 0
    for model, evidence, x, log_p in problems(30, rng):
        order = rng.permutation(len(model.variables)).tolist()
        for i in range(3):
            record = weighted_mini_buckets(model, i, evidence, order, match=match)
            assert record.log_bound >= logsumexp(log_p) - 1e-9
            possible = np.isfinite(log_p)
            log_weights = log_p[possible] - record.proposal().log_q(x[possible])
            assert log_weights.max() <= record.log_bound + 1e-9
            loose += record.log_bound > logsumexp(log_p) + 0.01
    assert loose > 10


def test_at_full_width_every_weight_is_z(rng):
    for model, evidence, _, log_p in problems(30, rng):
        order = [v for v in rng.permutation(len(model.variables)).tolist() if v not in evidence]
        width = induced_width(model.condition(evidence), order)
        record = weighted_mini_buckets(model, width, evidence, order)
        assert record.is_exact
        assert record.log_bound == pytest.approx(logsumexp(log_p))
        assert_allclose(record.proposal().log_weights(50, rng), logsumexp(log_p), atol=1e-9)


def test_mini_buckets_keep_to_their_size_and_use_everything_once(rng):
    grid = ising_grid(5, 5, 0.5, rng.normal(size=(5, 5)))
    for i in range(1, 5):
        record = weighted_mini_buckets(grid, i)
        minis = [mini for bucket in record.buckets.values() for mini in bucket]
        assert max(len(mini.scope) for mini in minis) == i + 1
        assert sorted(id(f) for m in minis for f in m.factors) == sorted(map(id, grid.factors))
        arrived = [(id(message), m.variable) for m in minis for message in m.incoming]
        assert sorted(arrived) == sorted((id(m), m.destination) for m in record.messages if m.scope)


def test_splitting_by_size_fills_the_largest_part_first():
    scopes = [(0, 1, 2), (0, 1, 3), (0, 4, 5, 6), (0, 4, 5, 7), (0, 8, 9, 10, 11), (0, 12)]
    factors = [Factor(scope, np.zeros([2] * len(scope))) for scope in scopes]
    model = GraphicalModel({v: range(2) for v in range(13)}, factors)

    def first_bucket(i_bound, **rule):
        return {
            c.scope for c in split_buckets(model, range(13), i_bound, **rule) if c.variable == 0
        }

    assert (0, 8, 9, 10, 11, 12) in first_bucket(5, by_size=True)
    assert (0, 8, 9, 10, 11) in first_bucket(5, by_overlap=True)


def test_the_tightest_way_of_splitting_is_kept(rng, monkeypatch):
    rules = [{}, {"by_overlap": True}, {"by_size": True}]
    for _ in range(4):
        grid, order = ising_grid(5, 5, -1.0, rng.normal(size=(5, 5))), rng.permutation(25).tolist()
        bounds = []
        for rule in rules:
            with monkeypatch.context() as patch:
                plan = split_buckets(grid, order, 3, **rule)
                patch.setattr("course.graphical.minibucket._plans", lambda *_, plan=plan: [plan])
                bounds.append(weighted_mini_buckets(grid, 3, order=order).log_bound)
        assert weighted_mini_buckets(grid, 3, order=order).log_bound == pytest.approx(min(bounds))


def test_matched_parts_agree_on_every_shared_variable(rng):
    widest = 0
    grid = ising_grid(6, 6, -0.7, rng.normal(size=(6, 6)))
    for bucket in weighted_mini_buckets(
        grid, 4, order=rng.permutation(36).tolist()
    ).buckets.values():
        shared = [v for v in bucket[0].scope if all(v in mini.scope for mini in bucket)]
        moments = [(m.product() ** (1 / m.weight)).sum_to(*shared).log_table for m in bucket]
        for other in moments[1:]:
            assert_allclose(other, moments[0], atol=1e-9)
            widest = max(widest, len(shared))
    assert widest > 1


def test_the_messages_that_leave_the_first_buckets_bound_their_sum(rng):
    for model, *_ in problems(15, rng):
        record = weighted_mini_buckets(model, 1, order=model.variables)
        for k in range(1, len(model.variables) + 1):
            first = record.order[:k]
            own = [f for v in first for mini in record.buckets[v] for f in mini.factors]
            mass = Factor.product(own).sum_out(*first)
            heuristic = Factor.product(m.factor for m in record.messages_leaving(first))
            assert (heuristic.aligned(mass.scope) >= mass.log_table - 1e-9).all()


@each_proposal
def test_the_mean_weight_is_exactly_unbiased(make, rng):
    for model, evidence, x, log_p in problems(12, rng):
        log_q = make(model, evidence, rng).log_q(x)
        assert logsumexp(log_q) == pytest.approx(0, abs=1e-9)
        reached = np.isfinite(log_q)
        log_weights = log_p[reached] - log_q[reached]
        assert logsumexp(log_q[reached] + log_weights) == pytest.approx(logsumexp(log_p), abs=1e-9)
        assert reached[np.isfinite(log_p)].all()


@each_proposal
def test_draws_follow_q_and_carry_their_weights(make, rng):
    for model, evidence, x, log_p in problems(2, rng):
        proposal = make(model, evidence, rng)
        draws, log_weights = proposal.draw(20_001, rng)
        rows = np.ravel_multi_index(draws.T, list(model.sizes.values()))
        assert_categorical(rows, np.exp(proposal.log_q(x)))
        assert_allclose(log_weights, log_p[rows] - proposal.log_q(draws), atol=1e-9)


def test_marginals_are_shares_of_the_weight_for_few_states_and_for_many(rng):
    model = GraphicalModel({size: range(size) for size in range(1, 8)}, [])
    sample = WeightedSample(rng.integers(model.variables, size=(30, 7)), rng.normal(size=30))
    found = estimate_marginals(model, sample)
    for size, column in zip(model.variables, sample.points.T, strict=True):
        assert found[size] == pytest.approx(
            {state: sample.weights[column == state].sum() for state in range(size)}
        )


def test_belief_propagation_is_exact_on_trees(rng):
    for k in range(20):
        tree, evidence = random_tree(rng), {1: 0} if k % 2 else {}
        beliefs = belief_propagation(tree, evidence)
        assert beliefs.converged
        assert_same_marginals(beliefs.marginals(), marginals(tree, evidence))
        log_weights = beliefs.proposal(smoothing=0).log_weights(20, rng)
        assert_allclose(log_weights, log_partition(tree, evidence), atol=1e-7)


def test_join_graph_propagation_is_exact_at_full_width(rng):
    for model, evidence, _, log_p in problems(15, rng):
        exact = eliminate(model, evidence)
        beliefs = join_graph_propagation(model, exact.width, evidence, exact.order)
        assert_same_marginals(beliefs.marginals(), exact.marginals())
        assert_allclose(beliefs.proposal(0).log_weights(20, rng), logsumexp(log_p), atol=1e-7)


def test_on_a_loop_beliefs_settle_at_the_known_wrong_answer():
    # Round one loop, the belief is the product of the leading left and right eigenvectors.
    loop = ising_grid(2, 2, 0.9, [[0.3, 0], [0, 0]])
    spins = np.array([-1, 1])
    bonds = np.linalg.matrix_power(np.exp(0.9 * np.outer(spins, spins)), 4)
    root = np.exp(0.15 * spins)
    expected = np.linalg.eigh(root[:, None] * bonds * root)[1][:, -1] ** 2
    for damping in (0, 0.3):
        beliefs = belief_propagation(loop, damping=damping, tolerance=1e-10, sweeps=500)
        assert beliefs.marginals()[0][1] == pytest.approx(expected[1])
    assert expected[1] > marginals(loop)[0][1] + 0.05
    assert not belief_propagation(loop, sweeps=1).converged


def test_mean_field_climbs_to_a_lower_bound(rng):
    finite = 0
    for model, evidence, x, log_p in problems(30, rng):
        fit = mean_field(model, evidence, sweeps=8, rng=rng)
        assert all(b >= a - 1e-9 for a, b in itertools.pairwise(fit.log_lower_bounds))
        assert fit.log_lower_bound <= logsumexp(log_p) + 1e-9
        q = np.prod(
            [np.array(list(law.values()))[x[:, v]] for v, law in fit.marginals().items()], 0
        )
        held = q > 0
        assert fit.log_lower_bound == pytest.approx(q[held] @ (log_p[held] - np.log(q[held])))
        finite += np.isfinite(fit.log_lower_bound)
    assert finite > 15


def test_mean_field_is_exact_for_independent_variables(rng):
    model = ising_grid(2, 3, 0.0, rng.normal(size=(2, 3)))
    assert mean_field(model).log_lower_bound == pytest.approx(log_partition(model))


def test_adaptation_lowers_the_variance(rng):
    model = burglary()
    x = model.configurations()
    x = x[(x[:, 3:] == 0).all(axis=1)]

    def second_moment(proposal):
        return np.exp(2 * (model.log_p(x) - log_partition(model, CALLS)) - proposal.log_q(x)).sum()

    start = starting_proposal(model, CALLS)
    assert second_moment(start) > 100
    assert second_moment(adapt_proposal(start, 15, 5000, rng).proposal) < 1.5


def test_adapted_batches_stay_unbiased(rng):
    model = ising_grid(1, 2, 0.8, [[0.5, 0]])
    start = starting_proposal(model)
    runs = (adapt_proposal(start, 2, 2, rng, rates=(0.5, 0.5)) for _ in range(800))
    # After one step of a half, no probability is below a quarter.
    estimates = [np.exp(run.log_z(skip=1)) for run in runs]
    assert_mean(estimates, np.exp(log_partition(model)), 0, 16 * np.exp(1.3))


def test_the_interval_holds_ln_z_and_improves_on_the_bound(rng):
    grid = ising_grid(5, 5, 0.4)
    grid = GraphicalModel(grid.states, [*grid.factors, Factor((), 5000.0)])
    proposal = weighted_mini_buckets(grid, 2).proposal()
    estimate = estimate_log_partition(proposal, 30_000, rng, delta=FALSE_ALARM)
    assert log_partition(grid) in estimate.interval
    assert estimate.interval.width < 0.2 < proposal.log_bound - estimate.interval.high


def test_without_a_bound_the_interval_is_markovs(rng):
    estimate = estimate_log_partition(starting_proposal(burglary(), CALLS), 100, rng, delta=0.1)
    assert tuple(estimate.interval) == pytest.approx((estimate.log_z - np.log(10), np.inf))


def test_weights_of_zero_still_lower_the_upper_end():
    expected = (-np.inf, 3 + np.log(7 * np.log(80) / (3 * 999)))
    assert tuple(log_bernstein_interval([-np.inf] * 1000, 3.0)) == pytest.approx(expected)


def test_weighted_marginals(rng):
    grid = ising_grid(3, 3, 0.5, rng.normal(size=(3, 3)))
    proposal = weighted_mini_buckets(grid, 1, {4: 1}).proposal()
    sample, exact = guided_sample(proposal, 200_000, rng), marginals(grid, {4: 1})
    # By Hoeffding, no mean of w/U times an indicator is further than this from its expectation.
    radius = np.sqrt(np.log(20 / FALSE_ALARM) / (2 * len(sample)))
    allowed = 2 * radius * np.exp(proposal.log_bound - sample.log_mean_weight)
    for v, law in estimate_marginals(grid, sample).items():
        assert law == pytest.approx(exact[v], abs=allowed)


@each_proposal
def test_odd_models(make, rng):
    lone = GraphicalModel({"a": [0], "b": [0, 1, 2]}, [Factor((), -2000.0)])
    assert_allclose(make(lone, {}, rng).log_weights(1, rng), -2000 + np.log(3), atol=1)
    everything = dict.fromkeys(burglary().variables, "yes")
    estimate = estimate_log_partition(make(burglary(), everything, rng), 2, rng)
    assert estimate.log_z == pytest.approx(log_partition(burglary(), everything))


@each_proposal
def test_impossible_evidence_is_reported(make, rng):
    equal = Factor.from_table(["a", "b"], np.eye(2))
    model = GraphicalModel({"a": [0, 1], "b": [0, 1]}, [equal])
    with pytest.raises(ValueError, match=r"impossible|weights are zero"):
        estimate_log_partition(make(model, {"a": 0, "b": 1}, rng), 10, rng)


def test_propagation_finds_a_contradiction_along_a_chain():
    factors = [Factor.from_table([v, v + 1], np.eye(2)) for v in range(4)]
    chain = GraphicalModel(dict.fromkeys(range(5), (0, 1)), factors)
    with pytest.raises(ImpossibleEvidenceError):
        belief_propagation(chain, {0: 0, 4: 1})


def test_a_large_i_bound_is_refused_before_the_memory_is_taken():
    with pytest.raises(TooWideError, match="Lower i_bound"):
        weighted_mini_buckets(ising_grid(30, 3, 0.1), 40, order=np.arange(90).reshape(30, 3).T.flat)


GRID = ising_grid(2, 2, 0.4)
RNG = np.random.default_rng(0)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: weighted_mini_buckets(GRID, -1), "i_bound"),
        (lambda: weighted_mini_buckets(GRID, 1.5), "whole number"),
        (lambda: weighted_mini_buckets(GRID, 1, order=[0, 1]), "each of the model's 4"),
        (lambda: weighted_mini_buckets(GRID, 1).messages_leaving([7]), "no bucket"),
        (lambda: belief_propagation(GRID, damping=1), "damping"),
        (lambda: belief_propagation(GRID).proposal(2), "smoothing"),
        (lambda: mean_field(GRID).proposal(0), "smoothing"),
        (lambda: starting_proposal(GRID).sample(5, 1), "Generator"),
        (lambda: adapt_proposal(starting_proposal(GRID), 2, 5, RNG, rates=(1, 0.1)), "rates"),
        (lambda: adapt_proposal(starting_proposal(GRID), 2, 5, RNG).log_z(2), "skip"),
        (lambda: log_bernstein_interval([0, 2], 1), "at most log_bound"),
        (lambda: log_bernstein_interval([0, np.nan], 1), "NaN"),
        (lambda: Proposal(GRID, {}, ()), "one step for each"),
        (lambda: Proposal(GRID, {}, (Step.mixing(0, GRID.factors[:1]),)), "drawn earlier"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_tiny_probabilities(data, rng):
    model = read_bif(data / "cases" / "underflow.bif")
    evidence = {v: "yes" for v in model.variables if v != "H"}
    record = weighted_mini_buckets(model, 1, evidence)
    assert_allclose(record.proposal().log_weights(5, rng), -918.893971)
    for fit in (belief_propagation(model, evidence), mean_field(model, evidence)):
        assert fit.marginals()["H"]["yes"] == pytest.approx(16 / 17)


def test_a_real_grid(data, rng):
    log_z = json.loads((data / "answers.json").read_text())["uai"]["Grids_12"]["ln_Z"]
    proposal = weighted_mini_buckets(read_uai(data / "uai" / "Grids_12.uai"), 10).proposal()
    interval = estimate_log_partition(proposal, 20_000, rng, FALSE_ALARM).interval
    assert log_z in interval
    assert interval.high < proposal.log_bound
