"""The panels of a report show what they are meant to compare."""

import numpy as np
import pytest
from matplotlib.figure import Figure

from autograder import grade
from autograder.properties import pictures
from autograder.report.figure import panels


@pytest.mark.parametrize("truth", [1e-9, -1e-4, 3.0])
def test_a_running_mean_of_zeros_stands_apart_from_the_truth(truth):
    ax = Figure().subplots()
    pictures.running_mean("estimate", np.zeros(40), truth, ax)
    low, high = ax.get_ylim()
    assert low < min(0, truth) < max(0, truth) < high
    assert high - low < 2 * abs(truth)


def test_a_chain_that_stands_still_is_shown_the_law_that_it_keeps(seed):
    verdict = grade("metropolis_hastings", lambda log_p, propose, log_q, x0, n, rng: [x0] * n, seed)
    (kept,) = (r for r in verdict.properties if any(f.always_drawn for f in r.findings))
    assert not verdict.passed
    assert kept.title in [title for title, _ in panels(verdict)]


@pytest.mark.parametrize(("shift", "legend"), [(0, "yours"), (0.5, "yours (50% out of view)")])
def test_a_density_says_how_much_lies_out_of_view(shift, legend):
    ax, x = Figure().subplots(), np.linspace(0.001, 0.999, 100) + shift
    pictures.density("draw", x, lambda t: t, np.linspace(0, 1, 21), ax)
    assert ax.get_legend_handles_labels()[1] == [legend, "reference"]
