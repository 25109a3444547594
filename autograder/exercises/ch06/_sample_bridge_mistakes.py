"""The known mistakes of `sample_bridge`, and the right draws that they start from."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy.linalg import matrix_power as power
from numpy.random import Generator

from autograder.properties import mistake
from course import chains
from course.core import Array

SECTION = "6.4 Conditionals, forward and backward"
SIMULATING = "6.2 Simulating a path"


@cache
def _pinned_moves(rows: tuple[tuple[float, ...], ...], start: int, end: int, length: int) -> Array:
    """The law of each next state, asked of `chains.conditional` for each state that can occur."""
    stay = np.eye(len(rows))
    moves, law = np.tile(stay, (length - 1, 1, 1)), stay[start]
    for t, move in enumerate(moves):
        for i in np.flatnonzero(law):
            move[i] = chains.conditional(stay[i], rows, 1, {length - 1 - t: end})
        law = law @ move
    return moves


def _moves(transition: Array, start: int, end: int, length: int) -> Array:
    return _pinned_moves(tuple(map(tuple, transition.tolist())), start, end, length)


def reference(transition: Array, start: int, end: int, length: int, n: int, rng: Generator) -> Any:
    moves = _moves(transition, start, end, length)
    return chains.simulate_chain(np.eye(len(transition))[start], moves, length, rng, chains=n)


def _steered(
    a: Array, start: int, length: int, n: int, rng: Generator, pull: Callable[[int], Array]
) -> Array:
    """Paths whose moves are reweighted by ``pull(moves left)``, or not at all if that gives 0."""
    moves = [a * pull(left) for left in _left(length)]
    return _drawn(start, [np.where(w.any(axis=1, keepdims=True), w, a) for w in moves], n, rng)


def _left(length: int) -> range:
    """The number of moves that are left after each move."""
    return range(length - 2, -1, -1)


def _drawn(start: int, moves: Any, n: int, rng: Generator) -> Array:
    """Paths from one matrix of weights for each move."""
    paths = np.full((n, len(moves) + 1), start)
    for t, weights in enumerate(moves, start=1):
        cdfs = weights.cumsum(axis=1)[paths[:, t - 1]]
        paths[:, t] = (cdfs <= rng.random((n, 1)) * cdfs[:, -1:]).sum(axis=1)
    return paths


#: What a solution does when all the weights of a move are 0.
STUCK = ("pins the end", "moves freely", "takes state 0", "raises", "raises before the end")


def _risking(
    a: Array, start: int, end: int, length: int, n: int, rng: Generator, pull: Any, stuck: str
) -> Array:
    """Like `_steered`, for mistakes that can lead a path to where all the weights are 0."""
    moves = np.array([a * pull(left) for left in _left(length)])
    dead: Any = ~moves.any(axis=2)
    otherwise = np.eye(len(a))[0] if stuck == "takes state 0" else a
    paths = _drawn(start, np.where(dead[..., np.newaxis], otherwise, moves), n, rng)
    met = dead[np.arange(length - 1), paths[:, :-1]].any(axis=0)
    if {"raises": met, "raises before the end": met[:-1]}.get(stuck, met[:0]).any():
        raise ValueError("Probabilities contain NaN.")
    return _pinned(paths, end) if stuck in ("pins the end", "raises before the end") else paths


def _pinned(paths: Array, end: int) -> Array:
    paths[:, -1] = end
    return paths


@mistake(
    "end_pasted_on",
    "Your paths move freely, and only the last state knows about the end. Conditioning on the "
    "end changes every move, since it favours the states from which the end is likely.",
    SECTION,
)
def end_pasted_on(a: Array, start: int, end: int, length: int, n: int, rng: Generator) -> Any:
    return _pinned(_steered(a, start, length, n, rng, lambda left: np.ones(len(a))), end)


@mistake(
    "looks_one_move_ahead",
    "You weight each state by its chance of reaching the end in one move, however many are left.",
    SECTION,
    pinned=(True, False),
)
def looks_one_move_ahead(
    a: Array, start: int, end: int, size: int, n: int, rng: Generator, pinned: bool
) -> Any:
    paths = _steered(a, start, size, n, rng, lambda left: a[:, end])
    return _pinned(paths, end) if pinned else paths


@mistake(
    "one_move_too_many",
    "You look one move too far ahead. Count the moves that are left after the state being drawn.",
    SECTION,
    pinned=(True, False),
)
def one_move_too_many(
    a: Array, start: int, end: int, length: int, n: int, rng: Generator, pinned: bool
) -> Any:
    paths = _steered(a, start, length, n, rng, lambda left: power(a, left + 1)[:, end])
    return _pinned(paths, end) if pinned else paths


@mistake(
    "from_the_end",
    "You weight each state by the chance of going from the end to it. You need the chance of "
    "going from it to the end, which is a column of a power of the matrix, not a row.",
    SECTION,
    stuck=STUCK,
)
def from_the_end(
    a: Array, start: int, end: int, length: int, n: int, rng: Generator, stuck: str
) -> Any:
    return _risking(a, start, end, length, n, rng, lambda left: power(a, left)[end], stuck)


@mistake(
    "independent_positions",
    "Each position has the right law, but you draw them apart from one another. A state must "
    "also depend on the one that was drawn before it.",
    SECTION,
)
def independent_positions(a: Array, start: int, end: int, size: int, n: int, rng: Generator) -> Any:
    law, columns = np.eye(len(a))[start], [np.full(n, start)]
    for move in _moves(a, start, end, size):
        law = law @ move
        columns.append(law.cumsum().searchsorted(rng.random(n)))
    return np.column_stack(columns)


@mistake(
    "paths_share_uniforms",
    "All the rows of a call are one path. Each path needs random numbers of its own.",
    SIMULATING,
)
def paths_share_uniforms(a: Array, start: int, end: int, size: int, n: int, rng: Generator) -> Any:
    return reference(a, start, end, size, 1, rng).repeat(n, axis=0)


@mistake(
    "end_ignored",
    "Your paths are those of the free chain, and finish anywhere. Every move must also be weighted "
    "by the chance of going on to finish in `end`.",
    SECTION,
)
def end_ignored(a: Array, start: int, end: int, length: int, n: int, rng: Generator) -> Any:
    return _steered(a, start, length, n, rng, lambda left: np.ones(len(a)))


@mistake(
    "one_move_too_few",
    "You look one move too short, so your paths reach the end a step early. Count the moves that "
    "are left after the state being drawn.",
    SECTION,
    stuck=STUCK,
)
def one_move_too_few(
    a: Array, start: int, end: int, length: int, n: int, rng: Generator, stuck: str
) -> Any:
    def pull(left: int) -> Array:
        return power(a, max(left - 1, 0))[:, end]

    return _risking(a, start, end, length, n, rng, pull, stuck)


@mistake(
    "moves_left_miscounted",
    "You look ahead by the number of moves already made, or by the same number at every position. "
    "What matters is how many are left, which falls by one at each move.",
    SECTION,
    moves=(
        lambda made, length: made,
        lambda made, length: made - 1,
        lambda made, length: length - 1,
        lambda made, length: length - 2,
    ),
    pinned=(True, False),
)
def moves_left_miscounted(
    a: Array, start: int, end: int, length: int, n: int, rng: Generator, moves: Any, pinned: bool
) -> Any:
    def pull(left: int) -> Array:
        return power(a, moves(length - 1 - left, length))[:, end]

    paths = _steered(a, start, length, n, rng, pull)
    return _pinned(paths, end) if pinned else paths


@mistake(
    "entrywise_power",
    "You multiply entry by entry, as `*` and `**` do. The chance of reaching the end in several "
    "moves sums over the states in between, which takes a matrix product.",
    "6.3 Marginals",
    pinned=(True, False),
)
def entrywise_power(
    a: Array, start: int, end: int, length: int, n: int, rng: Generator, pinned: bool
) -> Any:
    paths = _steered(a, start, length, n, rng, lambda left: a[:, end] ** left)
    return _pinned(paths, end) if pinned else paths


@mistake(
    "move_left_out",
    "You weight each state by its chance of finishing in the end, and by nothing else. The chance "
    "of moving to it from the current state is a factor too.",
    SECTION,
)
def move_left_out(a: Array, start: int, end: int, length: int, n: int, rng: Generator) -> Any:
    return _steered(np.ones_like(a), start, length, n, rng, lambda left: power(a, left)[:, end])


@mistake(
    "factors_added",
    "You add the chance of the move to the chance of finishing in the end. Both must happen, so "
    "they multiply.",
    SECTION,
    pinned=(True, False),
)
def factors_added(
    a: Array, start: int, end: int, length: int, n: int, rng: Generator, pinned: bool
) -> Any:
    paths = _drawn(start, [a + power(a, left)[:, end] for left in _left(length)], n, rng)
    return _pinned(paths, end) if pinned else paths


@mistake(
    "columns_for_rows",
    "You take the chance of a move from a column of the matrix. The moves out of state i are in "
    "row i.",
    "6.1 A process with a short memory",
    message_too=(False, True),
    stuck=("pins the end", "takes state 0", "raises"),
)
def columns_for_rows(
    a: Array, start: int, end: int, length: int, n: int, rng: Generator, **how: Any
) -> Any:
    ahead = a.T if how["message_too"] else a
    return _risking(
        a.T, start, end, length, n, rng, lambda left: power(ahead, left)[:, end], how["stuck"]
    )


@mistake(
    "state_not_updated",
    "Every move uses the row of `start`. After a move, the new state is the current one.",
    SIMULATING,
    stuck=("pins the end", "takes state 0", "raises"),
)
def state_not_updated(
    a: Array, start: int, end: int, length: int, n: int, rng: Generator, stuck: str
) -> Any:
    rows = np.tile(a[start], (len(a), 1))
    return _risking(rows, start, end, length, n, rng, lambda left: power(a, left)[:, end], stuck)


@mistake(
    "steered_to_the_start",
    "Your backward message begins at `start`. It must begin at `end`, where the paths are going.",
    SECTION,
    pinned=(True, False),
)
def steered_to_the_start(
    a: Array, start: int, end: int, length: int, n: int, rng: Generator, pinned: bool
) -> Any:
    paths = reference(a, start, start, length, n, rng)
    return _pinned(paths, end) if pinned else paths


@mistake(
    "weights_not_normalised",
    "You draw from weights that do not sum to 1. Move times message is only proportional to the "
    "law of the next state: divide each row by its own total.",
    SECTION,
    beyond=(0, -1, None),
    pinned=(True, False),
)
def weights_not_normalised(
    a: Array, start: int, end: int, length: int, n: int, rng: Generator, **how: Any
) -> Any:
    moves = np.array([a * power(a, left)[:, end] for left in _left(length)])
    if how["beyond"] is None and length > 2:
        raise ValueError("Probabilities do not sum to 1.")
    moves[..., how["beyond"] or 0] += 1 - moves.sum(axis=2)
    paths = _drawn(start, moves, n, rng)
    return _pinned(paths, end) if how["pinned"] else paths


@mistake(
    "rare_end_lost",
    "You are right unless the end is rare. Its chance can be 10⁻⁸, and so can every weight in a "
    "row. An added epsilon, a threshold or rounding then swamps them, and trying whole paths "
    "until one arrives does not work.",
    SECTION,
    epsilon=(1e-8, 1e-6),
)
def rare_end_lost(
    a: Array, start: int, end: int, length: int, n: int, rng: Generator, epsilon: float
) -> Any:
    moves = [a * power(a, left)[:, end] + epsilon for left in _left(length)]
    return _pinned(_drawn(start, moves, n, rng), end)


@mistake(
    "likeliest_move",
    "You always make the likeliest move, so all your paths are the same. Draw each state.",
    SECTION,
)
def likeliest_move(a: Array, start: int, end: int, length: int, n: int, rng: Generator) -> Any:
    return _drawn(start, np.eye(len(a))[_moves(a, start, end, length).argmax(axis=2)], n, rng)


@mistake(
    "one_uniform_for_each_path",
    "One random number decides all the moves of a path. Each move needs a new one.",
    SIMULATING,
)
def one_uniform_for_each_path(
    a: Array, start: int, end: int, length: int, n: int, rng: Generator
) -> Any:
    u, columns = rng.random((n, 1)), [np.full(n, start)]
    for move in _moves(a, start, end, length):
        columns.append((move.cumsum(axis=1)[columns[-1], :-1] <= u).sum(axis=1))
    return np.column_stack(columns)


@mistake(
    "wrong_length",
    "Your paths have the wrong number of states. `length` counts the start and the end, so there "
    "are length − 1 moves.",
    SECTION,
    by=(-1, 1),
)
def wrong_length(
    a: Array, start: int, end: int, length: int, n: int, rng: Generator, by: int
) -> Any:
    return _steered(a, start, length + by, n, rng, lambda left: np.ones(len(a)))


@mistake("paths_in_columns", "Your paths run down the columns. Each must be a row.", SECTION)
def paths_in_columns(*call: Any) -> Any:
    return reference(*call).T


@mistake(
    "paths_reversed",
    "Your paths run from the end to the start. If you draw them backwards, turn them round.",
    SECTION,
)
def paths_reversed(*call: Any) -> Any:
    return reference(*call)[:, ::-1]


@mistake(
    "entry_not_filled",
    "The first or the last column of your paths is never written, and keeps the 0 that it began "
    "with. They must hold `start` and `end`.",
    SECTION,
    where=("first", "first and its move", "last"),
)
def entry_not_filled(a: Array, start: int, end: int, length: int, *call: Any, where: str) -> Any:
    paths = reference(a, 0 if where == "first and its move" else start, end, length, *call)
    paths[:, -1 if where == "last" else 0] = 0
    return paths


#: All but those that cover an experiment, which the exercise adds.
MISTAKES = [
    end_pasted_on,
    looks_one_move_ahead,
    one_move_too_many,
    from_the_end,
    independent_positions,
    paths_share_uniforms,
    end_ignored,
    one_move_too_few,
    moves_left_miscounted,
    entrywise_power,
    move_left_out,
    factors_added,
    columns_for_rows,
    state_not_updated,
    steered_to_the_start,
    weights_not_normalised,
    likeliest_move,
    one_uniform_for_each_path,
    wrong_length,
    paths_in_columns,
    paths_reversed,
    entry_not_filled,
]
