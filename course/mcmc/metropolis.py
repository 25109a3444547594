"""Propose y from q(· | x), and accept with probability min(1, p~(y)·q(x | y) ÷ p~(x)·q(y | x))."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from course.core import Array, Chain, LogDensity, Moves, checks
from course.transforms.uniforms import as_uniforms

#: ``propose(x, rng)``: an independent proposal for each row of the batch x.
Proposer: TypeAlias = Callable[[Array, Generator], Array]

#: ``log_q(x_to, x_from)``: for each row, the log density of proposing x_to from x_from.
LogProposal: TypeAlias = Callable[[Array, Array], Array]

# Independent chains do not take this many different steps in unison by chance.
SHARED_STEPS = 16


def metropolis_hastings(
    log_p: LogDensity,
    propose: Proposer,
    log_q: LogProposal | None,
    x0: ArrayLike,
    n: int,
    rng: Generator,
    chains: int | None = None,
) -> Chain:
    """The n states after x0 of a chain whose stationary law is p.

    Parameters
    ----------
    log_p
        ln p~, which need not be normalised.
    propose, log_q
        The proposal. If it is symmetric, q cancels, and `log_q` may be None.
    x0
        The start, where p > 0: a number or an array. With `chains`, one start in each row.
    chains
        The number of independent chains to run side by side.

    Examples
    --------
    >>> flat, turn = lambda x: np.zeros(len(x)), lambda x, rng: 1 - x
    >>> metropolis_hastings(flat, turn, None, [0, 1], 3, np.random.default_rng(), chains=2).states
    array([[1, 0, 1],
           [0, 1, 0]])
    """
    x = as_starts(x0, chains)
    u = checks.generator(rng).random((checks.count(n), len(x)))
    return _run(log_p, lambda x: propose(x, rng), log_q, x, u)


def chain_from_proposals(
    log_p: LogDensity, proposals: ArrayLike, log_q: LogProposal | None, x0: ArrayLike, u: ArrayLike
) -> Chain:
    """The one chain that these proposals and uniforms make, for following the algorithm by hand.

    Examples
    --------
    >>> chain_from_proposals(np.log, [4, 1, 2], None, 2, [0.9, 0.3, 0.3]).states
    array([[4, 4, 2]])
    """
    proposals, u = np.asarray(proposals), as_uniforms(u)
    if u.ndim != 1 or u.size == 0 or proposals.shape[:1] != u.shape:
        raise ValueError("Give one or more proposals, and a vector with one uniform for each.")
    queue = iter(proposals[:, np.newaxis])
    return _run(log_p, lambda x: next(queue), log_q, as_starts(x0, None), u[:, np.newaxis])


def as_starts(x0: ArrayLike, chains: int | None) -> Array:
    """One start in each row. Whole numbers stay whole, so that they can index a table."""
    checks.finite(x0, "x0")
    x = np.asarray(x0)
    if chains is None:
        return x[np.newaxis]
    chains = checks.count(chains, "chains")
    if x.ndim and len(x) != chains:
        raise ValueError(
            f"x0 must hold a start for each of the {chains} chains, but has shape {x.shape}. "
            f"To start them all at one point, give [x0] * {chains}."
        )
    return x if x.ndim else np.full(chains, x)


def _run(
    log_p: LogDensity,
    propose: Callable[[Array], Array],
    log_q: LogProposal | None,
    x: Array,
    u: Array,
) -> Chain:
    log_p_x = checks.log_density(log_p, x).copy()
    checks.refuse(log_p_x == -np.inf, log_p_x, "log_p(x0)", "start where the target is positive.")
    if log_q is not None:
        with np.errstate(all="ignore"):
            if np.shape(log_q(x, x)) != (len(x),):
                raise ValueError("log_q(x_to, x_from) must return one number for each row.")
    with np.errstate(divide="ignore"):
        log_u = np.log(u)
    states, log_ratios = np.empty((len(u) + 1, *x.shape), x.dtype), np.empty(u.shape)
    states[0], proposals = x, np.empty_like(states[1:])
    whole_state = (len(x),) + (1,) * (x.ndim - 1)

    with np.errstate(invalid="ignore"):  # a NaN is reported below, with its step
        for t in range(len(u)):
            y = np.array(propose(x.copy()))
            if y.shape != x.shape:
                raise ValueError(
                    f"propose(x, rng) must keep the shape of x, {x.shape}, with one row for each "
                    f"chain, but gave {y.shape}."
                )
            log_p_y = log_p(y)
            log_ratio = log_p_y - log_p_x
            if log_q is not None:
                # Where p(y) = 0 the move is refused, and q need not be defined from there.
                log_ratio += np.where(log_ratio == -np.inf, 0, log_q(x, y) - log_q(y, x))
            accept = log_u[t] < log_ratio
            x = np.where(accept.reshape(whole_state), y, x)
            np.putmask(log_p_x, accept, log_p_y)
            states, proposals = _store(states, t + 1, x), _store(proposals, t, y)
            log_ratios[t] = log_ratio

    path, proposed = states.swapaxes(0, 1), proposals.swapaxes(0, 1)
    moves = Moves(path[:, :-1], proposed, log_ratios.T, (log_u < log_ratios).T)
    _check_moves(moves)
    return Chain(path[:, 1:], moves)


def _store(record: Array, t: int, row: Array) -> Array:
    """The record with this row, in a wider type if need be: a walk from 0 leaves the integers."""
    if row.dtype != record.dtype:
        record = record.astype(np.result_type(record, row), copy=False)
    record[t] = row
    return record


def _check_moves(moves: Moves) -> None:
    """Checking once at the end keeps the loop quick."""
    checks.finite(moves.proposals, "proposals")
    if (undefined := np.argwhere(~(moves.log_ratios < np.inf).T)).size:
        t, c = undefined[0]
        raise ValueError(
            f"At step {t + 1} the log ratio for the proposal {moves.proposals[c, t]} was "
            f"{moves.log_ratios[c, t]}. log_p must be finite, or -inf where the target is zero, "
            "and log_q must be finite for every move that propose can make."
        )
    early = moves.of_steps(slice(4 * SHARED_STEPS))
    steps = np.subtract(early.proposals[:2], early.origins[:2], dtype=float)
    in_unison = len(steps) == 2 and np.abs(steps[0] - steps[1]).max() < 1e-6 * np.ptp(steps[0])
    if in_unison and len(np.unique((steps[0] / np.ptp(steps)).round(4), axis=0)) >= SHARED_STEPS:
        raise ValueError(
            "The chains all proposed the same steps, so they are not independent. propose(x, rng) "
            "must draw afresh for each row of x: use rng.normal(size=x.shape), not rng.normal()."
        )
