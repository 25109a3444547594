"""The known mistakes of `simulate_chain`."""

from bisect import bisect
from collections.abc import Callable
from itertools import accumulate, repeat
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import mistake
from course.core import Array

MEMORY = "6.1 A process with a short memory"
SECTION = "6.2 Simulating a path"


def _walk(initial: Array, transition: Array, u: Array) -> list[int]:
    """Like `chains.path_from_uniforms`, but with no checks, so that a diagnosis is quick."""
    cdfs, path = transition.cumsum(axis=1)[:, :-1].tolist(), [_draw(initial, u[0])]
    for each in u[1:].tolist():
        path.append(bisect(cdfs[path[-1]], each))
    return path


def _follow(initial: Array, n: int, rng: Generator, law: Callable[[list[int]], Array]) -> list[int]:
    """A path whose next state is drawn from ``law(the path so far)``."""
    path: list[int] = []
    for u in rng.random(n).tolist():
        path.append(_draw(law(path) if path else initial, u))
    return path


def _draw(probs: Array, u: float) -> int:
    return bisect(list(accumulate(probs.tolist()[:-1])), u)


def _normalised(rows: Array) -> Array:
    return rows / rows.sum(axis=1, keepdims=True)


@mistake(
    "columns_for_rows",
    "You draw the next state from a column of the matrix. The moves out of state i are in row i.",
    MEMORY,
    rescaled=(True, False),
)
def columns_for_rows(
    initial: Array, transition: Array, n: int, rng: Generator, rescaled: bool
) -> Any:
    return _walk(initial, _normalised(transition.T) if rescaled else transition.T, rng.random(n))


@mistake(
    "first_state_dropped",
    "Your path begins one step late. The state drawn from `initial` is the first of the n.",
    SECTION,
)
def first_state_dropped(initial: Array, transition: Array, n: int, rng: Generator) -> Any:
    return _walk(initial, transition, rng.random(n + 1))[1:]


@mistake(
    "one_move_too_many",
    "You make n moves and return n + 1 states. A path of n states has n − 1 moves.",
    SECTION,
)
def one_move_too_many(initial: Array, transition: Array, n: int, rng: Generator) -> Any:
    return _walk(initial, transition, rng.random(n + 1))


@mistake(
    "start_not_drawn",
    "Your moves are right, but the first state is not a draw from `initial`.",
    SECTION,
    start=("zero", "likeliest", "uniform"),
)
def start_not_drawn(initial: Array, transition: Array, n: int, rng: Generator, start: str) -> Any:
    k = len(initial)
    state: Any = {"zero": 0, "likeliest": initial.argmax(), "uniform": rng.integers(k)}[start]
    return _walk(np.eye(k)[state], transition, rng.random(n))


@mistake(
    "independent_marginals",
    "You draw each state from its marginal law, apart from the rest. Every position then has the "
    "right law, but the path does not: a move depends on the state that was actually drawn.",
    "6.3 Marginals",
)
def independent_marginals(initial: Array, transition: Array, n: int, rng: Generator) -> Any:
    laws = accumulate(repeat(transition), np.matmul, initial=initial)
    return [_draw(next(laws), u) for u in rng.random(n).tolist()]


@mistake(
    "state_not_updated",
    "Every move uses the row of the first state. After a move, the new state is the current one.",
    SECTION,
)
def state_not_updated(initial: Array, transition: Array, n: int, rng: Generator) -> Any:
    first = initial.cumsum().searchsorted(rng.random())
    return [first, *transition[first].cumsum().searchsorted(rng.random(n - 1))]


@mistake(
    "one_uniform_reused",
    "One random number decides all the moves of a path. Each move needs a new one.",
    SECTION,
    start_too=(False, True),
)
def one_uniform_reused(
    initial: Array, transition: Array, n: int, rng: Generator, start_too: bool
) -> Any:
    u = np.full(n, rng.random())
    u[0] = u[0] if start_too else rng.random()
    return _walk(initial, transition, u)


@mistake(
    "never_moves",
    "Your path repeats its first state. Store each new state that you draw.",
    SECTION,
)
def never_moves(initial: Array, transition: Array, n: int, rng: Generator) -> Any:
    return np.full(n, initial.cumsum().searchsorted(rng.random()))


@mistake(
    "not_given_a_row",
    "Your code raises a ValueError once it has to make a move. A draw needs one row of the matrix, "
    "which sums to 1. A column does not, and nor does the whole matrix.",
    MEMORY,
)
def not_given_a_row(initial: Array, transition: Array, n: int, rng: Generator) -> Any:
    first = _draw(initial, rng.random())
    return [first] + [rng.choice(len(initial), p=transition[:, first]) for _ in range(n - 1)]


@mistake(
    "one_state_short",
    "Your path is too short. It needs the first state, and then the result of each of n − 1 moves.",
    SECTION,
    least=(0, 1),
)
def one_state_short(initial: Array, transition: Array, n: int, rng: Generator, least: int) -> Any:
    return _walk(initial, transition, rng.random(n))[: max(n - 1, least)]


@mistake(
    "first_state_repeated",
    "Your path holds its first state twice, and is one move behind from then on. Inside the loop, "
    "move first and store the state afterwards.",
    SECTION,
)
def first_state_repeated(initial: Array, transition: Array, n: int, rng: Generator) -> Any:
    path = _walk(initial, transition, rng.random(n))
    return path[:1] + path[:-1]


@mistake(
    "entry_not_filled",
    "The first or the last entry of your path is never written, and keeps the 0 that it began "
    "with. Check that the first state is stored, and where your loop starts and stops.",
    SECTION,
    place=(0, -1),
    alone_too=(False, True),
)
def entry_not_filled(
    initial: Array, transition: Array, n: int, rng: Generator, place: int, alone_too: bool
) -> Any:
    path = _walk(initial, transition, rng.random(n))
    if n > 1 or alone_too:
        path[place] = 0
    return path


@mistake(
    "row_of_an_older_state",
    "You move by the row of the state two places back. The row is that of the latest state.",
    SECTION,
    at_first=(None, 0),
)
def row_of_an_older_state(
    initial: Array, transition: Array, n: int, rng: Generator, at_first: int | None
) -> Any:
    def row(path: list[int]) -> Any:
        return transition[path[-2:][0] if len(path) > 1 or at_first is None else at_first]

    return _follow(initial, n, rng, row)


@mistake(
    "row_not_chosen_by_the_state",
    "You choose the row by the number of the step, or always take the same one. It is the current "
    "state that chooses the row.",
    SECTION,
    row=(lambda t: 0, lambda t: t, lambda t: t - 1),
)
def row_not_chosen_by_the_state(
    initial: Array, transition: Array, n: int, rng: Generator, row: Callable[[int], int]
) -> Any:
    return _follow(initial, n, rng, lambda path: transition[row(len(path)) % len(initial)])


@mistake(
    "initial_law_at_every_step",
    "You draw from `initial` again at every step. It gives the first state alone, and each later "
    "one comes from the row of the state before it.",
    SECTION,
    then_moves=(False, True),
)
def initial_law_at_every_step(
    initial: Array, transition: Array, n: int, rng: Generator, then_moves: bool
) -> Any:
    law = initial @ transition if then_moves else initial
    return _walk(initial, np.tile(law, (len(law), 1)), rng.random(n))


@mistake(
    "likeliest_move",
    "You always make the likeliest move. Draw the next state, with the probabilities of the row.",
    SECTION,
    start_too=(False, True),
)
def likeliest_move(
    initial: Array, transition: Array, n: int, rng: Generator, start_too: bool
) -> Any:
    certain = np.eye(len(initial))
    start = certain[initial.argmax()] if start_too else initial
    return _walk(start, certain[transition.argmax(axis=1)], rng.random(n))


@mistake(
    "moves_equally_likely",
    "You choose the next state with equal chances. The draw must be given the row's probabilities.",
    SECTION,
    above=(-1, 0),
)
def moves_equally_likely(
    initial: Array, transition: Array, n: int, rng: Generator, above: int
) -> Any:
    return _walk(initial, _normalised(transition > above), rng.random(n))


@mistake(
    "no_cumulative_sum",
    "You compare a uniform with each probability by itself. To draw from a row, compare it with "
    "the running totals.",
    SECTION,
    how=((0, True), (-1, True), (-1, False)),
)
def no_cumulative_sum(
    initial: Array, transition: Array, n: int, rng: Generator, how: tuple[int, bool]
) -> Any:
    otherwise, start_too = how
    laws = np.diff(np.maximum.accumulate(np.vstack([transition, initial]), axis=1), prepend=0)
    laws[:, otherwise] += 1 - laws.sum(axis=1)
    return _walk(laws[-1] if start_too else initial, laws[:-1], rng.random(n))


@mistake(
    "drawn_state_off_by_one",
    "You move to the state just before or just after the one that the uniform picks. It picks the "
    "first state whose running total exceeds it, and states count from 0.",
    SECTION,
    by=(-1, 1),
    start_too=(False, True),
)
def drawn_state_off_by_one(
    initial: Array, transition: Array, n: int, rng: Generator, by: int, start_too: bool
) -> Any:
    k = len(initial)
    shift = np.eye(k)[np.clip(np.arange(k) + by, 0, k - 1)]
    return _walk(initial @ shift if start_too else initial, transition @ shift, rng.random(n))


@mistake(
    "never_stays",
    "Your chain leaves its state whenever it can. Staying is a move like any other, with the "
    "probability on the diagonal, and takes a place in the path.",
    MEMORY,
)
def never_stays(initial: Array, transition: Array, n: int, rng: Generator) -> Any:
    leaving = transition - np.diag(np.diag(transition) % 1)
    return _walk(initial, _normalised(leaving), rng.random(n))


@mistake(
    "powers_of_the_matrix",
    "You draw from a power of the matrix, which spans several moves. From one state of a path to "
    "the next is a single move, however late in the path.",
    "6.3 Marginals",
    origin=(0, -1),
)
def powers_of_the_matrix(
    initial: Array, transition: Array, n: int, rng: Generator, origin: int
) -> Any:
    powers = accumulate(repeat(transition), np.matmul)
    return _follow(initial, n, rng, lambda path: next(powers)[path[origin]])


MISTAKES = [
    columns_for_rows,
    first_state_dropped,
    one_move_too_many,
    start_not_drawn,
    independent_marginals,
    state_not_updated,
    one_uniform_reused,
    never_moves,
    not_given_a_row,
    one_state_short,
    first_state_repeated,
    entry_not_filled,
    row_of_an_older_state,
    row_not_chosen_by_the_state,
    initial_law_at_every_step,
    likeliest_move,
    moves_equally_likely,
    no_cumulative_sum,
    drawn_state_off_by_one,
    never_stays,
    powers_of_the_matrix,
]
