"""The known mistakes in a Gibbs sampler for the Ising model."""

import math
from collections.abc import Callable
from functools import cache
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import Mistake, mistake
from course.core import Array

ISING, INVARIANCE = "10.3 The Ising model", "10.2 Why it works"
SCANS = ("in order", "at random")
CROSS = ((-1, 0), (1, 0), (0, -1), (0, 1))
OFFSETS = {
    "later only": ((1, 0), (0, 1)),
    "earlier only": ((-1, 0), (0, -1)),
    "diagonals": (*CROSS, (-1, -1), (-1, 1), (1, -1), (1, 1)),
    "itself": (*CROSS, (0, 0)),
}


def _along(index: int, step: int, size: int, edges: str) -> int | None:
    """Where a step along one axis leads, if anywhere."""
    to = index + step
    if edges == "clamped":
        return min(max(to, 0), size - 1)
    if edges == "both" or (edges == "back" and to < 0):
        return to % size
    if (edges == "not the first" and step < 0 and to == 0) or (
        edges == "not the last" and step > 0 and to == size - 1
    ):
        return None
    return to if 0 <= to < size else None


@cache
def _neighbours(rows: int, columns: int, edges: str) -> list[Callable[[list[int]], Any]]:
    """For each site, what picks its neighbours from the spins, which are followed by a 0."""
    pickers: list[Callable[[list[int]], Any]] = []
    for i, j in np.ndindex(rows, columns):
        ends = [
            (_along(i, down, rows, edges), _along(j, across, columns, edges))
            for down, across in OFFSETS.get(edges, CROSS)
        ]
        pickers.append(
            itemgetter(*(-1 if a is None or b is None else a * columns + b for a, b in ends))
        )
    return pickers


@cache
def _order(rows: int, columns: int, scan: str) -> list[int]:
    i, j = np.indices((rows, columns))
    visited = {
        "interior": (i % (rows - 1) > 0) & (j % (columns - 1) > 0),
        "short of the ends": (i < rows - 1) & (j < columns - 1),
        "short of a row": i < rows - 1,
        "a square": np.maximum(i, j) < min(rows, columns),
        "one colour": (i + j) % 2 == 0,
    }
    return np.flatnonzero(visited.get(scan, i >= 0)).tolist()


def _chance(log_odds: float) -> float:
    return 1 / (1 + math.exp(-log_odds))


# The chance of +1, from the conditional log odds and the old spin.
RULES: dict[str, Callable[[float, int], float]] = {
    "metropolis": lambda odds, s: min(1, math.exp(odds)) if s < 0 else 1 - min(1, math.exp(-odds)),
    "times the spin": lambda odds, s: _chance(s * odds),
    "against the spin": lambda odds, s: _chance(-s * odds),
    "only up": lambda odds, s: 1 if s > 0 else _chance(odds),
    "likelier": lambda odds, s: odds > 0,
}


@cache
def _chances(coupling: float, field: float, rule: str) -> dict[int, dict[int, float]]:
    """The chance of +1, by the old spin and the sum of the neighbours."""
    chance = RULES.get(rule, lambda odds, s: _chance(odds))
    return {
        s: {total: chance(2 * (coupling * total + field), s) for total in range(-8, 9)}
        for s in (-1, 0, 1)
    }


def _run(
    spins: Array,
    coupling: float,
    field: float,
    sweeps: int,
    rng: Generator,
    *,
    scan: str = "in order",
    edges: str = "",
    rule: str = "",
    stale: bool = False,
    shared: str = "",
) -> Array:
    """A plain sampler, with a switch for each slip."""
    s, size = [*spins.ravel().tolist(), 0], spins.size
    around, up = _neighbours(*spins.shape, edges), _chances(coupling, field, rule)
    uniforms, down = rng.random((sweeps, size)), 0 if rule == "zero" else -1
    if shared:
        uniforms[:] = uniforms[:, :1] if shared == "by sites" else uniforms[:1]
    orders = [_order(*spins.shape, scan)] * sweeps
    if scan in ("at random", "one site"):
        orders = (
            (size * rng.random((sweeps, 1 if scan == "one site" else size))).astype(int).tolist()
        )
    for order, row in zip(orders, uniforms.tolist(), strict=True):
        seen = s.copy() if stale else s
        for i, u in zip(order, row, strict=False):
            s[i] = 1 if u < up[s[i]][sum(around[i](seen))] else down
    return np.array(s[:-1]).reshape(spins.shape)


def _switched(name: str, explanation: str, section: str = ISING, **switches: Any) -> Mistake:
    return mistake(name, explanation, section, **switches)(_run)


def _scaled(name: str, explanation: str, *factors: tuple[float, float]) -> Mistake:
    """A mistake that multiplies the coupling and the field by these factors."""

    def run(spins: Array, coupling: float, field: float, *rest: Any, by: Any) -> Any:
        return _run(spins, by[0] * coupling, by[1] * field, *rest)

    return mistake(name, explanation, ISING, by=factors)(run)


@mistake(
    "stale_neighbours",
    "Your sites look at the grid as it was before the sweep, as happens when they are all updated "
    "at once. Each update must see the newest values. Only sites that are not neighbours can be "
    "drawn together.",
    INVARIANCE,
)
def stale_neighbours(*arguments: Any) -> Any:
    return _run(*arguments, stale=True)


@mistake(
    "wraps_round",
    "Your grid wraps round, so sites on opposite edges are neighbours. `np.roll` and `%` do that. "
    "Here a site on an edge has three neighbours, and one in a corner has two.",
    ISING,
    scan=SCANS,
)
def wraps_round(*arguments: Any, scan: str) -> Any:
    return _run(*arguments, scan=scan, edges="both")


@mistake(
    "missing_factor_two",
    "Your log odds are half of what they should be. Between −1 and +1 a spin changes by 2, not 1.",
    ISING,
    scan=SCANS,
)
def missing_factor_two(
    spins: Array, coupling: float, field: float, sweeps: int, rng: Generator, scan: str
) -> Any:
    return _run(spins, coupling / 2, field / 2, sweeps, rng, scan=scan)


@mistake(
    "field_misplaced",
    "The field enters your log odds with the wrong factor, so check your brackets. The coupling "
    "multiplies the sum of the neighbours alone, and the 2 multiplies the field as well.",
    ISING,
    slip=("not doubled", "times the coupling"),
)
def field_misplaced(
    spins: Array, coupling: float, field: float, sweeps: int, rng: Generator, slip: str
) -> Any:
    return _run(spins, coupling, field * (0.5 if slip == "not doubled" else coupling), sweeps, rng)


@mistake(
    "negative_index",
    "Your first row and column take the last ones for neighbours. An index of −1 raises no error "
    "in Python: it counts from the other end.",
    ISING,
)
def negative_index(*arguments: Any) -> Any:
    return _run(*arguments, edges="back")


@mistake(
    "metropolis_flips",
    "You propose a flip and accept it with probability min(1, ratio). That is Metropolis, another "
    "chain. A Gibbs update draws the new spin from its conditional, whatever the old one was.",
    ISING,
    scan=SCANS,
)
def metropolis_flips(*arguments: Any, scan: str) -> Any:
    return _run(*arguments, scan=scan, rule="metropolis")


@mistake(
    "one_site_a_sweep",
    "You update a single site in each sweep. A sweep is rows × columns updates.",
    INVARIANCE,
)
def one_site_a_sweep(
    spins: Array, coupling: float, field: float, sweeps: int, rng: Generator
) -> Any:
    return _run(spins, coupling, field, sweeps, rng, scan="one site")


@mistake(
    "ignores_sweeps",
    "Your result is that of one sweep, however large `sweeps` is. Repeat the sweep, each time from "
    "the grid that the last one left.",
    INVARIANCE,
    least=(1, 0),
)
def ignores_sweeps(
    spins: Array, coupling: float, field: float, sweeps: int, rng: Generator, least: int
) -> Any:
    return _run(spins, coupling, field, 1 if sweeps else least, rng)


@mistake(
    "sweeps_off_by_one",
    "You make one sweep too many or too few. Look at the range of your outer loop.",
    INVARIANCE,
    extra=(1, -1),
)
def sweeps_off_by_one(
    spins: Array, coupling: float, field: float, sweeps: int, rng: Generator, extra: int
) -> Any:
    return _run(spins, coupling, field, max(sweeps + extra, 0), rng)


@mistake(
    "zero_for_minus_one",
    "Some of your spins come back as 0. A comparison gives 0 or 1, and a spin is −1 or +1.",
    ISING,
)
def zero_for_minus_one(*arguments: Any) -> Any:
    return _run(*arguments, rule="zero")


@mistake(
    "never_moves",
    "Your grid comes back unchanged. Do you update one array and return another?",
    INVARIANCE,
)
def never_moves(spins: Array, *others: Any) -> Any:
    return spins


MISTAKES = [
    stale_neighbours,
    wraps_round,
    missing_factor_two,
    field_misplaced,
    negative_index,
    metropolis_flips,
    one_site_a_sweep,
    ignores_sweeps,
    never_moves,
    sweeps_off_by_one,
    zero_for_minus_one,
    _scaled(
        "field_left_out",
        "The field plays no part in your updates. It adds to the log odds of every site.",
        (1, 0),
    ),
    _scaled(
        "sign_reversed",
        "A sign in your log odds is reversed. A positive field must favour +1, and a positive "
        "coupling the spin that most neighbours have.",
        (-1, -1),
        (1, -1),
        (-1, 1),
    ),
    _scaled(
        "coupling_misweighted",
        "The neighbours enter your log odds with the wrong factor. Each pair counts once, and "
        "going from −1 to +1 changes its term by twice the coupling times the neighbour.",
        (2, 1),
        (2, 2),
    ),
    _switched(
        "neighbours_missed",
        "Some neighbours are missing from your sums. A site feels those on all four sides, and "
        "those in the first and last rows and columns too: look at your bounds.",
        edges=("later only", "earlier only", "not the first", "not the last"),
    ),
    _switched(
        "false_neighbours",
        "Your sums hold sites that are not neighbours: the diagonal ones, or the site itself, as "
        "when an index is clipped at the edge. Only the sites beside, above and below count.",
        edges=("diagonals", "itself", "clamped"),
    ),
    _switched(
        "old_spin_matters",
        "Your new spin depends on the old one. Work out the chance of +1 from the neighbours and "
        "the field alone, and then set the spin to +1 or to −1. Do not flip it, or leave it be.",
        rule=("times the spin", "against the spin", "only up"),
    ),
    _switched(
        "likelier_spin",
        "Each site takes its likelier spin, which climbs to a peak and stays there. Draw the spin.",
        rule=("likelier",),
    ),
    _switched(
        "sites_skipped",
        "Some sites are never updated. A sweep covers the whole grid, with its edges, and the "
        "numbers of rows and columns may differ.",
        INVARIANCE,
        scan=("interior", "short of the ends", "short of a row", "a square", "one colour"),
    ),
    _switched(
        "uniform_reused",
        "One uniform serves several updates, which ties them together. Each site needs a fresh one "
        "in every sweep.",
        shared=("by sites", "by sweeps"),
    ),
]
