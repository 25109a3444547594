"""The known mistakes of `sampled_conditional`."""

import operator
from bisect import bisect
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import mistake
from course.core import Array

SECTION = "6.4 Conditionals, forward and backward"
SIMULATING = "6.2 Simulating a path"
Evidence = dict[int, int]


def agreement(paths: Array, evidence: Evidence) -> Array:
    return paths[:, list(evidence)] == list(evidence.values())


def _simulate(initial: Array, transition: Array, last: int, u: Array) -> Array:
    """Like `chains.path_from_uniforms`, but with no checks, so that a diagnosis is quick."""
    cdfs, states = transition.cumsum(axis=1), [initial.cumsum().searchsorted(u[0])]
    for t in range(1, last + 1):
        states.append((cdfs[states[-1]] < u[t, :, np.newaxis]).sum(axis=1))
    return np.array(states).T


def _paths(
    initial: Array, transition: Array, query: int, evidence: Evidence, n: int, rng: Generator
) -> Array:
    last = max(query, *evidence)
    return _simulate(initial, transition, last, rng.random((last + 1, n)))


def _shares(states: Array, k: int) -> tuple[Array, int]:
    return np.bincount(states, minlength=k) / max(len(states), 1), len(states)


def _count(paths: Array, query: int, evidence: Evidence, k: int) -> tuple[Array, int]:
    return _shares(paths[agreement(paths, evidence).all(axis=1), query], k)


def _answer(p: Array, a: Array, query: int, evidence: Evidence, n: int, rng: Generator) -> Any:
    return _count(_paths(p, a, query, evidence, n, rng), query, evidence, len(p))


@mistake(
    "divides_by_n",
    "You divide the counts by n, which estimates the joint probability of the state and the "
    "evidence. A conditional is a share of the paths that were kept.",
    SECTION,
)
def divides_by_n(*call: Any) -> Any:
    probs, kept = _answer(*call)
    return probs * kept / call[-2], kept


@mistake(
    "evidence_ignored",
    "You keep every path, and later evidence never changes the law at the query. Writing the "
    "evidence into a path does not help: the paths that disagree with it must be discarded.",
    SECTION,
    forced=("never", "at once", "afterwards"),
)
def evidence_ignored(
    p: Array, a: Array, query: int, evidence: Evidence, n: int, rng: Generator, forced: str
) -> Any:
    earlier = [t for t in evidence if t <= query and forced == "at once"]
    if query in evidence and forced == "afterwards":
        earlier = [query]
    start = max(earlier, default=0)
    law = np.eye(len(p))[evidence[start]] if earlier else p
    return rng.multinomial(n, law @ np.linalg.matrix_power(a, query - start)) / n, n


@mistake(
    "part_of_the_evidence",
    "You keep paths that match only part of the evidence. Look for a test that any one observation "
    "can satisfy, or a flag that each observation overwrites.",
    SECTION,
    which=(slice(None), slice(1), slice(-1, None)),
)
def part_of_the_evidence(
    p: Array, a: Array, query: int, evidence: Evidence, n: int, rng: Generator, which: slice
) -> Any:
    paths = _paths(p, a, query, evidence, n, rng)
    return _shares(paths[agreement(paths, evidence)[:, which].any(axis=1), query], len(p))


@mistake(
    "positions_one_late",
    "Your paths are one step ahead. Position 0 is the state drawn from `initial`, before any move.",
    SECTION,
)
def positions_one_late(
    p: Array, a: Array, query: int, evidence: Evidence, n: int, rng: Generator
) -> Any:
    return _answer(p @ a, a, query, evidence, n, rng)


@mistake(
    "paths_share_uniforms",
    "All the paths of a call use the same random numbers, so they are one path n times over.",
    SIMULATING,
)
def paths_share_uniforms(
    p: Array, a: Array, query: int, evidence: Evidence, n: int, rng: Generator
) -> Any:
    probs, kept = _answer(p, a, query, evidence, 1, rng)
    return probs, n * kept


@mistake(
    "counts_not_divided",
    "You return the counts themselves. Divide them by the number of paths kept.",
    SECTION,
)
def counts_not_divided(*call: Any) -> Any:
    probs, kept = _answer(*call)
    return probs * kept, kept


@mistake(
    "none_kept",
    "Your answer goes wrong when n is so small that no path may be kept. There is then nothing to "
    "divide by, and the contract asks for k zeros and a count of 0.",
    SECTION,
    answer=(
        lambda p: (np.full(len(p), np.nan), 0),
        lambda p: (np.full(len(p), 1 / len(p)), 0),
        lambda p: (p, 0),
        lambda p: (0 * p, 1),
    ),
)
def none_kept(p: Array, *call: Any, answer: Callable[[Array], Any]) -> Any:
    probs, kept = _answer(p, *call)
    return (probs, kept) if kept else answer(p)


@mistake(
    "unseen_states_dropped",
    "Your probs have no place for a state that no kept path was in. There must be k of them.",
    SECTION,
    anywhere=(False, True),
    empty_too=(False, True),
)
def unseen_states_dropped(*call: Any, anywhere: bool, empty_too: bool) -> Any:
    probs, kept = _answer(*call)
    if kept or empty_too:
        probs = probs[probs > 0] if anywhere else np.trim_zeros(probs, "b")
    return probs, kept


@mistake(
    "wrong_number_returned",
    "Your probs are right, but your second value is not the number of paths that were kept.",
    SECTION,
    number=(lambda kept, n: n, lambda kept, n: n if kept else 0, lambda kept, n: n - kept),
)
def wrong_number_returned(*call: Any, number: Callable[[int, int], int]) -> Any:
    probs, kept = _answer(*call)
    return probs, number(kept, call[-2])


@mistake("pair_reversed", "You return the two values in the wrong order: probs is first.", SECTION)
def pair_reversed(*call: Any) -> Any:
    return _answer(*call)[::-1]


@mistake(
    "runs_until_n_are_kept",
    "You go on until n paths have been kept. Here n is the number simulated, and fewer are kept.",
    SECTION,
)
def runs_until_n_are_kept(
    p: Array, a: Array, query: int, evidence: Evidence, n: int, rng: Generator
) -> Any:
    paths = _paths(p, a, query, evidence, 10 * n + 100, rng)
    return _shares(paths[agreement(paths, evidence).all(axis=1), query][:n], len(p))


@mistake(
    "number_of_paths_off_by_one",
    "You simulate one path too few or too many. Check the range of your loop.",
    SECTION,
    by=(-1, 1),
)
def number_of_paths_off_by_one(*call: Any, by: int) -> Any:
    p, a, query, evidence, n, rng = call
    return _answer(p, a, query, evidence, n + by, rng)


@mistake(
    "counts_smoothed",
    "Your counts start from 1, or have something added. A share is a plain count over `kept`.",
    SECTION,
    total_too=(False, True),
)
def counts_smoothed(*call: Any, total_too: bool) -> Any:
    probs, kept = _answer(*call)
    total = kept + total_too * len(probs)
    return (probs * kept + 1) / total if total else probs, kept


@mistake(
    "discarded_paths_counted",
    "Your number kept is right, but your counts take in every path. Only a path that matches the "
    "evidence adds to them.",
    SECTION,
    by_kept=(False, True),
    zeros=(False, True),
)
def discarded_paths_counted(
    p: Array, a: Array, query: int, evidence: Evidence, n: int, rng: Generator, **how: bool
) -> Any:
    paths = _paths(p, a, query, evidence, n, rng)
    kept = agreement(paths, evidence).all(axis=1).sum()
    probs = np.bincount(paths[:, query], minlength=len(p)) / (max(kept, 1) if how["by_kept"] else n)
    return probs * (kept > 0 or not how["zeros"]), kept


@mistake(
    "evidence_on_one_side_only",
    "You use an observation or skip it according to where it lies. Those before the query, at it "
    "and after it all count: a later state is evidence about an earlier one.",
    SECTION,
    used=(operator.le, operator.lt, operator.ge, operator.ne),
)
def evidence_on_one_side_only(
    p: Array, a: Array, query: int, evidence: Evidence, n: int, rng: Generator, used: Any
) -> Any:
    some = {t: state for t, state in evidence.items() if used(t, query)}
    return _count(_paths(p, a, query, evidence, n, rng), query, some, len(p))


@mistake(
    "state_0_not_observed",
    "An observation of state 0 is treated as no observation, since 0 counts as false. Ask whether "
    "the position is in the dict.",
    SECTION,
)
def state_0_not_observed(
    p: Array, a: Array, query: int, evidence: Evidence, n: int, rng: Generator
) -> Any:
    some = {t: state for t, state in evidence.items() if state}
    return _count(_paths(p, a, query, evidence, n, rng), query, some, len(p))


@mistake(
    "keeps_the_mismatches",
    "Your test is the wrong way round: you keep the paths that disagree with the evidence.",
    SECTION,
    agrees=(np.all, np.any),
)
def keeps_the_mismatches(
    p: Array, a: Array, query: int, evidence: Evidence, n: int, rng: Generator, agrees: Any
) -> Any:
    paths = _paths(p, a, query, evidence, n, rng)
    return _shares(paths[~agrees(agreement(paths, evidence), axis=1), query], len(p))


@mistake(
    "wrong_position_counted",
    "You keep the right paths, but count their states at another position than `query`. Positions "
    "count from 0, and the query need not be the last.",
    SECTION,
    place=(
        lambda query, evidence: -1,
        lambda query, evidence: query - 1,
        lambda query, evidence: query + 1,
        lambda query, evidence: list(evidence)[-1],
    ),
)
def wrong_position_counted(
    p: Array, a: Array, query: int, evidence: Evidence, n: int, rng: Generator, place: Any
) -> Any:
    at = place(query, evidence)
    return _count(_paths(p, a, max(query, at), evidence, n, rng), at, evidence, len(p))


@mistake(
    "positions_count_from_1",
    "You look for a position one place too early in the path. Positions count from 0, as indices "
    "do, so there is nothing to subtract.",
    SECTION,
    query_too=(False, True),
)
def positions_count_from_1(
    p: Array, a: Array, query: int, evidence: Evidence, n: int, rng: Generator, query_too: bool
) -> Any:
    earlier = {t - 1: state for t, state in evidence.items()}
    return _count(_paths(p, a, query, evidence, n, rng), query - query_too, earlier, len(p))


@mistake(
    "path_too_short",
    "You read beyond the end of a path. It must reach the query and every observed position, "
    "whichever is last, and the dict may list them in any order.",
    SECTION,
    last=(
        lambda query, evidence: query,
        lambda query, evidence: max(evidence),
        lambda query, evidence: max(query, list(evidence)[-1]),
    ),
)
def path_too_short(
    p: Array, a: Array, query: int, evidence: Evidence, n: int, rng: Generator, last: Any
) -> Any:
    paths = _paths(p, a, query, evidence, n, rng)[:, : last(query, evidence) + 1]
    return _count(paths, query, evidence, len(p))


@mistake(
    "start_not_drawn",
    "Your paths do not each begin with a draw of their own from `initial`.",
    SIMULATING,
    start=("shared", "zero", "likeliest", "uniform"),
)
def start_not_drawn(p: Array, *call: Any, start: str) -> Any:
    certain, drawn = np.eye(len(p)), p.cumsum().searchsorted(call[-1].random())
    state: Any = {"shared": drawn, "zero": 0, "likeliest": p.argmax()}.get(start)
    return _answer(certain.mean(axis=0) if state is None else certain[state], *call)


@mistake(
    "paths_not_restarted",
    "Each of your paths goes on from the end of the one before. Begin each from `initial`.",
    SIMULATING,
    overlap=(0, 1),
)
def paths_not_restarted(
    p: Array, a: Array, query: int, evidence: Evidence, n: int, rng: Generator, overlap: int
) -> Any:
    length, cdfs = max(query, *evidence) + 1, a.cumsum(axis=1).tolist()
    states = [int(p.cumsum().searchsorted(rng.random()))]
    for u in rng.random(n * length).tolist():
        states.append(bisect(cdfs[states[-1]], u))
    places = (length - overlap) * np.arange(n)[:, np.newaxis] + np.arange(length)
    return _count(np.array(states)[places], query, evidence, len(p))


@mistake(
    "columns_for_rows",
    "You draw the next state from a column of the matrix. The moves out of state i are in row i.",
    "6.1 A process with a short memory",
)
def columns_for_rows(p: Array, a: Array, *call: Any) -> Any:
    return _answer(p, (a / a.sum(axis=0)).T, *call)


@mistake(
    "moves_ignore_the_latest_state",
    "The states of your paths do not follow on from each other. Each comes from the row of the "
    "state just before it, not from that of the first state, nor from a marginal law.",
    SIMULATING,
    marginals=(False, True),
)
def moves_ignore_the_latest_state(
    p: Array, a: Array, query: int, evidence: Evidence, n: int, rng: Generator, marginals: bool
) -> Any:
    law, columns = p, [p.cumsum().searchsorted(rng.random(n))]
    for u in rng.random((max(query, *evidence), n, 1)):
        law = law @ a if marginals else a[columns[0]]
        columns.append((law.cumsum(axis=-1) < u).sum(axis=1))
    return _count(np.array(columns).T, query, evidence, len(p))


@mistake(
    "one_uniform_for_each_path",
    "One random number decides all the moves of a path. Each move needs a new one.",
    SIMULATING,
    first=(0, 1),
)
def one_uniform_for_each_path(
    p: Array, a: Array, query: int, evidence: Evidence, n: int, rng: Generator, first: int
) -> Any:
    u = rng.random((max(query, *evidence) + 1, n))
    u[first:] = u[first]
    return _count(_simulate(p, a, len(u) - 1, u), query, evidence, len(p))


#: All but those that cover an experiment, which the exercise adds.
MISTAKES = [
    divides_by_n,
    evidence_ignored,
    part_of_the_evidence,
    positions_one_late,
    paths_share_uniforms,
    counts_not_divided,
    unseen_states_dropped,
    wrong_number_returned,
    pair_reversed,
    runs_until_n_are_kept,
    number_of_paths_off_by_one,
    counts_smoothed,
    discarded_paths_counted,
    evidence_on_one_side_only,
    state_0_not_observed,
    keeps_the_mismatches,
    wrong_position_counted,
    positions_count_from_1,
    path_too_short,
    start_not_drawn,
    paths_not_restarted,
    columns_for_rows,
    moves_ignore_the_latest_state,
    one_uniform_for_each_path,
]
