"""The known mistakes of `metropolis_transition`."""

from typing import Any

import numpy as np

from autograder.exercises.ch09._problems import RULE, capped
from autograder.properties import Mistake, mistake
from course import mcmc
from course.core import Array

MATRIX = "9.4 The exact transition matrix"


def _filled(moves: Array) -> Array:
    return moves + np.diag(1 - moves.sum(axis=1))


def _off_diagonal(weights: Array, proposal: Array) -> Array:
    return mcmc.metropolis_transition(weights, proposal) * (1 - np.eye(len(weights)))


def _accepting(name: str, explanation: str, *rules: Any) -> Mistake:
    """``rule(weights here, weights there, proposal)`` gives the acceptance probabilities.

    Code may settle none, one or both of the cases with a flow of 0 before it applies its rule.
    """

    @mistake(name, explanation, RULE, rule=rules, settled=(0, 1, 2))
    def matrix(weights: Array, proposal: Array, rule: Any, settled: int) -> Any:
        here = weights[:, np.newaxis]
        alpha = np.where(proposal > 0, rule(here, weights, proposal), 0)
        if settled == 2:
            alpha = np.where(proposal.T * weights == 0, 0, alpha)
        return _filled(proposal * (np.where(here == 0, 1, alpha) if settled else alpha))

    return matrix


def _with_diagonal(name: str, explanation: str, *diagonals: Any) -> Mistake:
    """``diagonal(moves, proposal)`` completes moves that are right off the diagonal."""

    @mistake(name, explanation, MATRIX, diagonal=diagonals)
    def matrix(weights: Array, proposal: Array, diagonal: Any) -> Any:
        moves = _off_diagonal(weights, proposal)
        return moves + np.diag(diagonal(moves, proposal))

    return matrix


def _ratio(top: Array, bottom: Array) -> Array:
    return np.where(bottom > 0, top / bottom, 1)


@mistake(
    "rows_rescaled",
    "You make each row sum to 1 by dividing. The missing probability is that of a rejection, and "
    "all of it belongs to the move from i to i.",
    MATRIX,
    own=(1, 0),
)
def rows_rescaled(weights: Array, proposal: Array, own: int) -> Any:
    moves = _off_diagonal(weights, proposal) + own * np.diag(np.diag(proposal))
    return moves / moves.sum(axis=1, keepdims=True)


@mistake(
    "proposal_factor_wrong",
    "Your acceptance probability is not multiplied by the chance of proposing j from i. A move "
    "must first be proposed, and then accepted.",
    MATRIX,
    factor=(
        lambda p, q: 1,
        lambda p, q: q > 0,
        lambda p, q: q.T,
        lambda p, q: p[:, np.newaxis] * q,
    ),
)
def proposal_factor_wrong(weights: Array, proposal: Array, factor: Any) -> Any:
    return _filled(factor(weights, proposal) * mcmc.acceptance_probabilities(weights, proposal))


@mistake(
    "proposal_read_by_columns",
    "You read the proposal the wrong way round. Its first index is where the chain is, and its "
    "second is where it may go.",
    MATRIX,
)
def proposal_read_by_columns(weights: Array, proposal: Array) -> Any:
    return _filled(proposal.T * capped(weights * proposal, (weights * proposal).T))


@mistake("transposed", "Your columns sum to 1. The moves out of state i belong in row i.", MATRIX)
def transposed(weights: Array, proposal: Array) -> Any:
    return mcmc.metropolis_transition(weights, proposal).T


@mistake(
    "zero_over_zero",
    "Your matrix goes wrong where a flow is 0. A move that is never proposed has probability 0, "
    "and a state of weight 0 accepts everything: settle both cases before you divide.",
    MATRIX,
)
def zero_over_zero(weights: Array, proposal: Array) -> Any:
    flow = weights[:, np.newaxis] * proposal
    return _filled(proposal * np.minimum(1, flow.T / flow))


@mistake(
    "one_way_move_accepted",
    "Your matrix goes wrong where the proposal has zeros. A move that is never proposed has "
    "probability 0. One that cannot be undone has no flow back, so it is always rejected.",
    MATRIX,
)
def one_way_move_accepted(weights: Array, proposal: Array) -> Any:
    return _filled(np.where(proposal.T == 0, proposal, _off_diagonal(weights, proposal)))


@mistake(
    "weight_zero_mishandled",
    "Your matrix goes wrong only where a state has weight 0. From there every proposal is "
    "accepted, even if there is no flow back either. No state of positive weight moves there.",
    MATRIX,
    kept=(lambda p, q: p[:, np.newaxis] > 0, lambda p, q: p * q.T > 0),
)
def weight_zero_mishandled(weights: Array, proposal: Array, kept: Any) -> Any:
    return _filled(_off_diagonal(weights, proposal) * kept(weights, proposal))


MISTAKES = [
    _with_diagonal(
        "rejections_lost",
        "Your rows do not sum to 1. A rejected proposal leaves the chain where it is, so its "
        "probability belongs on the diagonal.",
        lambda moves, q: np.diag(q),
        lambda moves, q: np.zeros(len(q)),
    ),
    _with_diagonal(
        "own_proposal_lost",
        "Your diagonal holds only the rejections. The chain also stays put when it proposes the "
        "state that it is in.",
        lambda moves, q: 1 - moves.sum(axis=1) - np.diag(q),
    ),
    _with_diagonal(
        "own_proposal_counted_twice",
        "Your diagonal is too large by the chance of proposing i from i. What the other moves "
        "leave over already includes that.",
        lambda moves, q: 1 - moves.sum(axis=1) + np.diag(q),
    ),
    _with_diagonal(
        "diagonal_from_columns",
        "Your diagonal completes the columns. It is the moves out of a state, along its row, that "
        "must sum to 1.",
        lambda moves, q: 1 - moves.sum(axis=0),
    ),
    _with_diagonal(
        "diagonal_too_early",
        "You fill in the diagonal before the rest of its row is known. It takes what is left once "
        "all the other moves are counted.",
        lambda moves, q: 1 - np.tril(moves).sum(axis=1),
        lambda moves, q: np.ones(len(q)),
    ),
    _accepting(
        "hastings_ratio_omitted",
        "Your ratio has only the weights in it. The proposal cancels only when it is symmetric.",
        lambda here, there, q: capped(there, here),
    ),
    _accepting(
        "hastings_ratio_inverted",
        "Your ratio of proposal probabilities is upside down. The move back goes on top.",
        lambda here, there, q: capped(there * q, here * q.T),
    ),
    _accepting(
        "hastings_ratio_incomplete",
        "Your ratio has only one of the two proposal probabilities. Each flow is a weight times "
        "the chance of a proposal: the move back on top, and the move there underneath.",
        lambda here, there, q: capped(there * q.T, here),
        lambda here, there, q: capped(there, here * q),
    ),
    _accepting(
        "ratio_inverted",
        "Your chain prefers light states, because the weights are upside down in your ratio. The "
        "flow back, from the proposed state, goes on top.",
        lambda here, there, q: capped(here * q, there * q.T),
        lambda here, there, q: capped(here * q.T, there * q),
    ),
    _accepting(
        "weights_left_out",
        "Your matrix does not compare the two states' weights. Each flow is the weight of the "
        "state that it leaves, times the chance of the proposal.",
        lambda here, there, q: capped(q.T, q),
        lambda here, there, q: 1,
    ),
    _accepting(
        "weights_taken_for_logs",
        "You treat the weights as logarithms. They are the values of the target themselves.",
        lambda here, there, q: capped(np.exp(np.minimum(there - here, 700)) * q.T, q),
    ),
    _accepting(
        "ratio_not_capped",
        "Your acceptance probability can exceed 1. It is the smaller of 1 and the whole ratio.",
        lambda here, there, q: _ratio(there * q.T, here * q),
        lambda here, there, q: np.maximum(1, _ratio(there * q.T, here * q)),
        lambda here, there, q: capped(there, here) * q.T / q,
        lambda here, there, q: capped(there * q.T, here) / q,
    ),
    _accepting(
        "uphill_always_accepted",
        "You accept every move to a heavier state. That is right only for a symmetric proposal: "
        "compare the two flows, and not the two weights.",
        lambda here, there, q: np.where(there >= here, 1, capped(there * q.T, here * q)),
        lambda here, there, q: np.where(there > here, 1, capped(there * q.T, here * q)),
    ),
    _accepting(
        "accepts_too_seldom",
        "Your matrix keeps the target, but moves less often than it should. The acceptance "
        "probability is the smaller of 1 and the whole ratio.",
        lambda here, there, q: capped(there * q.T, there * q.T + here * q),
        lambda here, there, q: there * q.T / (there * q.T + here * q + 1e-300),
        lambda here, there, q: capped(there, here) * capped(q.T, q),
    ),
    rows_rescaled,
    proposal_factor_wrong,
    proposal_read_by_columns,
    transposed,
]
